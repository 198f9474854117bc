package search

import (
	"reflect"
	"testing"

	"github.com/greenfront/greenfront/internal/testkit"
	"github.com/greenfront/greenfront/problem"
)

func TestForgettingRowsChangesNothing(t *testing.T) {
	in := testkit.Generated(60, 4, 3, 49)
	front := func(maxRows int64) ([]problem.Solution, int64) {
		r := newRun(t.Context(), in, problem.Goal{}, Settings{Iterations: 5000, Threads: 2})
		r.setups.maxRows = maxRows
		r.minimizeMakespan(0.3, 0)
		r.sweep(1)
		return r.front.Solutions(0), r.setups.generation.Load()
	}
	want, _ := front(0)
	if got, generations := front(20); generations == 0 || !reflect.DeepEqual(got, want) {
		t.Errorf("got %d points after %d generations, want the same %d", len(got), generations, len(want))
	}
}

func TestThinningKeepsTheEndsAndTheGoal(t *testing.T) {
	in := testkit.Generated(60, 4, 3, 49)
	r := newRun(t.Context(), in, problem.Goal{}, Settings{Iterations: 1})
	r.expandEnds()
	all := r.front.Solutions(0)
	middle := all[len(all)/3]
	goal := problem.Goal{Minimize: problem.Energy, MaxMakespan: problem.AtMost(middle.Makespan)}
	r.front.MaxPoints = minPoints
	r.front.Thin(goal)
	kept := testkit.Values(t, in, r.front.Solutions(0)...)
	hasEnds := kept[0] == all[0].Value && kept[len(kept)-1] == all[len(all)-1].Value
	if !r.front.Thinned || len(kept) > minPoints || !hasEnds {
		t.Errorf("of %d points, kept %v", len(all), kept)
	}
	if best, _, _ := r.front.Best(goal); best != middle.Value {
		t.Errorf("the goal's best is %v, want %v", best, middle.Value)
	}
}
