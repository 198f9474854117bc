// Package search is the tuned heuristic: ruin and recreate under simulated
// annealing, with the exact engine's pieces for orders, modes and the split of
// a few machines. It has no parameters, and does not depend on the scale of
// the numbers.
//
// For the makespan it lowers the sum of the loads, with a penalty on any load
// that does not beat the best makespan so far. For energy it does the same
// under a fixed cap, a machine's cost being its energy with modes mixed freely.
// A front is a sweep of that cap, in which each good assignment is expanded
// into its staircase of real modes.
package search

import (
	"context"
	"errors"
	"time"

	"github.com/greenfront/greenfront/problem"
)

// Settings control a run. They need a time limit, a number of iterations, or both.
type Settings struct {
	TimeLimit time.Duration
	// Iterations is the steps of ruin and recreate for each thread. The same
	// Seed, Iterations and Threads give the same result, unless the run takes
	// more than about half of TimeLimit.
	Iterations int
	Seed       uint64
	Threads    int
	// Starts are schedules that the result must not be worse than.
	Starts []problem.Schedule
	// Bound, for [Solve], is a value of the objective that cannot be beaten.
	// The run ends early if it gets there.
	Bound int64
	// Resolution, for [Front], thins the result as pareto's Archive.Thinned does.
	Resolution float64
	// Improved, if set, is told each new best value in [Solve]. Calls do not overlap.
	Improved func(value int64)
	// Shrunk, if set, is told in a sentence of each thing that the search gave up
	// to fit in the memory that the process may still allocate.
	Shrunk func(note string)
}

// A Result is the best solution found for a goal.
type Result struct {
	problem.Solution
	// Found is false if no schedule met the caps, which proves nothing.
	Found bool
	// Bound is [Settings.Bound], or the least makespan if that is the objective
	// and the exact engine came to split all the machines at once.
	Bound int64
}

// Solve returns the best schedule found for the goal. When ctx ends it returns
// the best so far. It fails if a start is invalid or the settings have no limit.
func Solve(ctx context.Context, in *problem.Instance, goal problem.Goal, s Settings) (Result, error) {
	r, err := newRun(ctx, in, goal, s)
	if err != nil {
		return Result{}, err
	}
	switch {
	case len(r.kernels) == 0:
		r.expandEnds()
	case !in.HasEnergy():
		r.shorten(1, s.Bound)
	case goal.Minimize == problem.Energy && !goal.MaxMakespan.IsSet():
		r.shortenThrifty(1)
	case goal.Minimize == problem.Energy:
		r.shorten(0.6, goal.MaxMakespan.Limit())
		r.saveWithin(goal.MaxMakespan.Limit())
	case goal.MaxEnergy.IsSet():
		r.shortenWithinEnergy()
	default:
		r.shorten(0.9, s.Bound)
		fastest, _, _ := r.front.Best(problem.Goal{})
		r.saveWithin(fastest.Makespan)
	}
	best, ok := r.front.Solution(goal)
	return Result{Solution: best, Found: ok, Bound: r.settings.Bound}, nil
}

// Front returns nondominated schedules by rising makespan, both ends included.
// It ends and fails as [Solve] does.
func Front(ctx context.Context, in *problem.Instance, s Settings) ([]problem.Solution, error) {
	s.Improved = nil
	r, err := newRun(ctx, in, problem.Goal{}, s)
	if err != nil {
		return nil, err
	}
	if len(r.kernels) == 0 {
		r.expandEnds()
	} else {
		r.shorten(0.15, 0)
		r.shortenThrifty(0.03)
		r.sweep(1)
	}
	if r.front.Thinned {
		r.shrunk("The front was thinned to at most %d points", r.front.MaxPoints)
	}
	return r.front.Solutions(s.Resolution), nil
}

var errNoLimit = errors.New("the search needs a time limit or a number of iterations")
