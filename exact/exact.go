package exact

import (
	"context"
	"errors"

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
	// ErrTooLarge is wrapped by the error for an instance past the engine's limits.
	ErrTooLarge = errors.New("too large for the exact engine")
	// ErrInfeasible is returned when it is proven that no schedule meets the caps.
	ErrInfeasible = errors.New("no schedule meets the caps")
)

// support is what the rules in the package comment hold for. Every entry point
// checks it, through newEngine.
var support = problem.Support{Name: "the exact engine", Features: problem.ThesisFeatures}

// Settings control a run. The zero value works, on one thread.
type Settings struct {
	Threads int
	// Known schedules give the engine a front to beat. Good ones leave it far
	// fewer sets, which matters beyond about 18 jobs.
	Known []problem.Schedule
	// Memory limits the tables, in bytes; 0 is [DefaultMemory]. A machine whose table
	// does not fit is priced on demand. The whole run also keeps within what the process
	// may still allocate. With 32 MB or less here it neither measures that nor prices on
	// demand, both of which would slow a caller that solves many small parts.
	Memory int64
	// Effort, for [Solve], stops the run as a time limit would, but at the same
	// place on any machine. A unit is about 10 ns of work; 0 is no limit.
	Effort int
	// Progress, if set, is told the share of the work done. Calls do not overlap.
	Progress func(done float64)
	// Improved, if set, is told now and then how [Solve] stands: its best value, or
	// [math.MaxInt64] if it has none, and one that nothing beats.
	Improved func(best, bound int64)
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
// The error matches [errors.ErrUnsupported] if the instance or a known schedule
// uses a feature beyond [problem.ThesisFeatures]. It wraps [ErrTooLarge] if the
// instance has more than [MaxJobs] jobs, or its columns or its front would not fit
// in memory. Otherwise it says why a known schedule is invalid.
func Front(ctx context.Context, in *problem.Instance, s Settings) (FrontResult, error) {
	s.Effort, s.Improved = 0, nil // they are only for Solve
	e, err := newEngine(ctx, in, s, problem.Goal{})
	if err != nil {
		return FrontResult{}, err
	}
	provenUpTo, err := e.completeFront()
	stopped := errors.Is(err, errStopped)
	if err != nil && !stopped {
		return FrontResult{}, err
	}
	entries := e.front.Entries()
	if stopped && len(entries) > stoppedPoints {
		entries = e.front.Thinned(2.0 / stoppedPoints)
	}
	solutions, err := e.solutions(entries)
	return FrontResult{Solutions: solutions, Complete: !stopped, ProvenUpTo: provenUpTo}, err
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
// error.
//
// The error is [ErrInfeasible] if it is proven that no schedule meets the caps,
// and matches [errors.ErrUnsupported] if the goal uses an objective other than
// makespan and energy. Otherwise it is as for [Front].
func Solve(ctx context.Context, in *problem.Instance, goal problem.Goal, s Settings) (Result, error) {
	e, err := newEngine(ctx, in, s, goal)
	if err != nil {
		return Result{}, err
	}
	bound, err := e.optimize()
	stopped := errors.Is(err, errStopped)
	if err != nil && !stopped {
		return Result{}, err
	}
	best, found := e.incumbent()
	if !found && stopped {
		return Result{Bound: bound, Effort: e.effort}, nil
	}
	if !found {
		return Result{}, ErrInfeasible
	}
	solutions, err := e.solutions([]entry{best})
	if err != nil {
		return Result{}, err
	}
	return Result{Solution: solutions[0], Found: true, Bound: bound, Effort: e.effort}, nil
}
