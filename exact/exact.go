// Package exact finds complete fronts and single optima without a solver.
//
// Setups depend only on a machine's order, and energy only on machines and
// modes. The engine therefore tabulates, for each machine, the best order of
// every set of jobs that could be part of a nondominated schedule. It then cuts
// the makespan axis into windows, and in each one enumerates the ways to
// partition the jobs into such sets whose Lagrangian bound beats the best known
// front. Each surviving partition is expanded into its exact staircase of mode
// choices, in integers.
//
// The output is the same at any number of threads.
package exact

import (
	"context"
	"errors"
	"fmt"

	"github.com/greenfront/greenfront/problem"
)

const (
	// MaxJobs is the most jobs that the engine takes.
	MaxJobs = 64
	// DefaultMemory is the default for [Settings.Memory].
	DefaultMemory = 2 << 30
	// stoppedPoints bounds the schedules that are still built once time is out.
	stoppedPoints = 20_000
)

var (
	// ErrTooLarge is wrapped by the error for an instance past the engine's reach.
	ErrTooLarge = errors.New("too large for the exact engine")
	// ErrInfeasible is returned when it is proven that no schedule meets the caps.
	ErrInfeasible = errors.New("no schedule meets the caps")
)

// Settings control a run. The zero value works, on one thread.
type Settings struct {
	Threads int
	// Known schedules give the engine a front to beat. Good ones make its tables
	// far smaller, which matters beyond about 18 jobs.
	Known []problem.Schedule
	// Memory limits the tables, in bytes; 0 is [DefaultMemory]. The whole run also
	// keeps within what the process may still allocate. With 32 MB or less here it
	// does not measure that, which would slow a caller that solves many small parts.
	Memory int64
	// Effort, for [Solve], stops the run as a time limit would, but at the same
	// place on any machine. A unit is about 10 ns of work; 0 is no limit.
	Effort int
	// Progress, if set, is told the share of the work done. Calls do not overlap.
	Progress func(done float64)
}

// A FrontResult is the nondominated solutions found, by rising makespan.
type FrontResult struct {
	Solutions []problem.Solution
	// Complete is true if they are proven to be the whole front.
	Complete bool
	// ProvenUpTo is a makespan up to which the solutions are proven nondominated.
	ProvenUpTo int64
}

// Front returns every nondominated point of the instance, each with a schedule.
// If ctx ends first, it returns its best front, not complete, without error.
//
// The error wraps [ErrTooLarge] if the instance has more than [MaxJobs] jobs,
// or its tables or its front would not fit in memory; or it says why a known
// schedule is invalid.
func Front(ctx context.Context, in *problem.Instance, s Settings) (FrontResult, error) {
	s.Effort = 0
	e, err := newEngine(ctx, in, s, problem.Goal{})
	if err != nil {
		return FrontResult{}, err
	}
	provenUpTo, err := e.sweep()
	if err != nil && !errors.Is(err, errStopped) {
		return FrontResult{}, err
	}
	entries := e.front.Entries()
	if err != nil && len(entries) > stoppedPoints {
		entries = e.front.Thinned(2.0 / stoppedPoints)
	}
	solutions, buildErr := e.solutions(entries)
	return FrontResult{Solutions: solutions, Complete: err == nil, ProvenUpTo: provenUpTo}, buildErr
}

// A Result is the best solution found for a goal.
type Result struct {
	problem.Solution
	// Found is false if the run ended before any schedule met the caps.
	Found bool
	// Bound is a value of the goal's objective that no schedule within the caps
	// beats. The solution is proven optimal if it has that value.
	Bound int64
	// Effort is what the run took, in the units of [Settings.Effort].
	Effort int
}

// Solve minimises the goal's objective within its caps, and among the optima
// the other objective. If ctx ends first, it returns the best it has without
// error. The error is [ErrInfeasible], or as for [Front].
func Solve(ctx context.Context, in *problem.Instance, goal problem.Goal, s Settings) (Result, error) {
	e, err := newEngine(ctx, in, s, goal)
	if err != nil {
		return Result{}, err
	}
	bound, err := e.optimize()
	if err != nil && !errors.Is(err, errStopped) {
		return Result{}, err
	}
	best, found := e.best()
	if !found {
		if err == nil {
			return Result{}, ErrInfeasible
		}
		return Result{Bound: bound, Effort: e.effort}, nil
	}
	solutions, err := e.solutions([]entry{best})
	if err != nil {
		return Result{}, err
	}
	return Result{Solution: solutions[0], Found: true, Bound: bound, Effort: e.effort}, nil
}

func tooLarge(format string, args ...any) error {
	return fmt.Errorf("%w: %s", ErrTooLarge, fmt.Sprintf(format, args...))
}
