package method

import (
	"testing"

	"github.com/greenfront/greenfront/epsilon"
	"github.com/greenfront/greenfront/internal/testkit"
	"github.com/greenfront/greenfront/internal/testkit/solvertest"
	"github.com/greenfront/greenfront/model"
	"github.com/greenfront/greenfront/problem"
	"github.com/greenfront/greenfront/scalar"
)

func TestSessionSolvesOnlyTheOpenMakespanCap(t *testing.T) {
	in := testkit.Must(problem.New(problem.Data{
		Processing: [][]float64{{3, 2}, {2, 3}}, Power: []float64{60, 120}, Horizon: 10,
		Price: &problem.Profile{From: []float64{0, 4}, Value: []float64{2, -1}},
	}))
	pair, truth := in.DefaultPair(), testkit.EnumerateClock(in)
	f := formulatePair(in, model.TimeIndexed, pair, problem.Goal{})
	s := scalar.NewSession(f, solvertest.Require(t, "highs"), scalar.Settings{})
	for _, known := range truth {
		testkit.Must(s.Offer(known.Schedule, Search))
	}
	known := pointsOf(s.Known())
	if s.RuleOut(known[0]) == nil {
		t.Error("a box with a known schedule was ruled out")
	}
	const open = 2
	above := scalar.NoCaps()[1]
	for at, p := range append(known, scalar.NoCaps()) {
		if at != open {
			if err := s.RuleOut(scalar.Point{p[0] - 1, above - 1}); err != nil {
				t.Fatal(err)
			}
		}
		above = p[1]
	}
	if s.Complete(known) {
		t.Error("the front is complete with an open box")
	}
	front := testkit.Must(epsilon.Front(t.Context(), s, epsilon.Settings{Points: epsilon.All, CapFirst: true}))
	want := truth.Front(pair, problem.Goal{})
	if len(front) != len(want) || !s.Complete(known) || s.Report().Solves != 1 {
		t.Errorf("got %d of %d points; %+v", len(front), len(want), s.Report())
	}
}
