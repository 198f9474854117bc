//go:build conformance

package conformance

import (
	"slices"
	"testing"

	"github.com/greenfront/greenfront"
	"github.com/greenfront/greenfront/internal/testkit"
	"github.com/greenfront/greenfront/internal/testkit/refdata"
	"github.com/greenfront/greenfront/internal/testkit/solvertest"
	"github.com/greenfront/greenfront/pareto"
	"github.com/greenfront/greenfront/problem"
)

func TestClockFronts(t *testing.T) {
	for _, c := range slices.Concat(refdata.ClockFronts(t), refdata.KeyedCosts(t)) {
		t.Run(c.Name, func(t *testing.T) {
			o := greenfront.Options{Method: greenfront.Exact, Objectives: c.Objectives}
			res, err := greenfront.Front(t.Context(), c.Instance, o)
			checkComplete(t, res, err, c.Front)
		})
	}
}

func TestNoClockPointBeatsTheLowerBoundCurve(t *testing.T) {
	for _, c := range sample(refdata.ClockFronts(t), 3) {
		o := greenfront.Options{Method: greenfront.Search, Objectives: c.Objectives, Iterations: 20_000}
		res := testkit.Must(greenfront.Front(t.Context(), c.Instance, o))
		var corners []pareto.Point[float64]
		for _, corner := range res.LowerBoundCurve {
			corners = append(corners, pareto.Point[float64]{
				X: float64(corner.Of(c.Objectives[0])),
				Y: float64(corner.Of(c.Objectives[1])),
			})
		}
		if res.Complete {
			corners = res.Coordinates()
		}
		if _, missed := refdata.Compare(corners, c.Front); missed > 0 {
			t.Errorf("%s: %d points of the front are below the curve", c.Name, missed)
		}
	}
}

func TestPublishedTariffFronts(t *testing.T) {
	solvertest.Require(t, "highs")
	all := refdata.Tariffs(t)
	large := slices.IndexFunc(all, refdata.Tariff.Large)
	for _, c := range slices.Concat(sample(all[:large], 4), sample(all[large:], len(all))) {
		t.Run(c.Name, func(t *testing.T) {
			res, err := greenfront.Front(t.Context(), c.Instance, greenfront.Options{Method: greenfront.Exact})
			if err != nil || !c.MayBeBeaten() {
				checkComplete(t, res, err, c.Front)
				return
			}
			if _, missed := refdata.Compare(res.Coordinates(), c.Front); missed > 0 || !res.Complete {
				t.Errorf("%d published points are missed; complete %v", missed, res.Complete)
			}
		})
	}
}

func TestPublishedTardiness(t *testing.T) {
	const tolerance = 0.01
	o := greenfront.Options{Objective: problem.Tardiness, Iterations: 2_000_000, Threads: 2}
	for _, r := range sample(refdata.Tardiness(t), 11) {
		t.Run(r.Name, func(t *testing.T) {
			res := testkit.Must(greenfront.Solve(t.Context(), r.Load(), o))
			value, bound := float64(res.Points[0].Of(problem.Tardiness)), float64(*res.LowerBound)
			if value < r.BestKnown || value > r.BestKnown*(1+tolerance) || bound > r.BestKnown {
				t.Errorf("got %v with a bound of %v; the best known is %v", value, bound, r.BestKnown)
			}
		})
	}
}
