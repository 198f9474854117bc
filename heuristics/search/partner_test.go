package search_test

import (
	"testing"
	"time"

	"github.com/greenfront/greenfront/exact"
	"github.com/greenfront/greenfront/heuristics/search"
	"github.com/greenfront/greenfront/internal/testkit"
	"github.com/greenfront/greenfront/problem"
)

func TestPartnerNeverPassesTheOptimum(t *testing.T) {
	testkit.EachBent(t, 10, func(t *testing.T, in *problem.Instance, front []problem.Value) {
		for threads := 1; threads <= 3; threads++ {
			got, err := search.Solve(t.Context(), in, problem.Goal{},
				search.Settings{TimeLimit: 5 * time.Millisecond, Threads: threads})
			optimum := front[0].Makespan
			if err != nil || got.Bound > optimum || testkit.Values(t, in, got.Solution)[0].Makespan < optimum {
				t.Fatalf("%s: got %v, bound %d, error %v; the optimum is %d", in.Name(), got.Value, got.Bound, err,
					optimum)
			}
		}
	})
}

// The run has an hour, so only the proof ends it.
func TestPartnerEndsARunWithItsProof(t *testing.T) {
	d := testkit.Generated(40, 8, 1, 9).Data()
	d.Power = nil
	in := testkit.Must(problem.New(d))
	var told int64
	settings := search.Settings{TimeLimit: time.Hour, Threads: 2, Bounded: func(value int64) { told = value }}
	got := testkit.Must(search.Solve(t.Context(), in, problem.Goal{}, settings))
	want := testkit.Must(exact.Solve(t.Context(), in, problem.Goal{},
		exact.Settings{Known: []problem.Schedule{got.Schedule}}))
	if got.Makespan != want.Makespan || got.Bound != want.Makespan || told != got.Bound {
		t.Errorf("got %d with the bound %d, told as %d; want %d", got.Makespan, got.Bound, told, want.Makespan)
	}
}
