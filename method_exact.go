package greenfront

import (
	"context"
	"errors"
	"time"

	"github.com/greenfront/greenfront/exact"
	"github.com/greenfront/greenfront/heuristics/search"
	"github.com/greenfront/greenfront/problem"
)

const (
	// unaidedJobs is the most jobs for which the exact engine is quickest
	// without a heuristic front to beat.
	unaidedJobs = 15
	// Auto tries the exact engine up to autoJobs, with tables up to autoMemory,
	// for at most autoPatience.
	autoJobs     = 30
	autoMemory   = 1 << 30
	autoPatience = time.Minute
)

// auto is the exact engine where it can finish, and the search elsewhere.
func (s *scheduling) auto(ctx context.Context) error {
	if s.in.Jobs() > autoJobs {
		s.use(Search)
		return s.search(ctx)
	}
	patience := autoPatience
	if s.TimeLimit > 0 {
		patience = s.TimeLimit * 8 / 10
	}
	s.use(Exact)
	limited, cancel := context.WithTimeout(ctx, patience)
	defer cancel()
	finished, err := s.runExact(limited, autoMemory)
	switch {
	case errors.Is(err, exact.ErrTooLarge):
		s.note("The search ran because the instance is %v.", err)
	case err != nil || finished || s.stopFor(ctx):
		return err
	default:
		s.note("The exact engine did not finish in %v, so the search went on from its schedules.", patience)
	}
	s.starts = append(s.starts, s.found...)
	s.use(Search)
	return s.search(ctx)
}

func (s *scheduling) exact(ctx context.Context) error {
	finished, err := s.runExact(ctx, exact.DefaultMemory)
	if errors.Is(err, exact.ErrTooLarge) {
		return tooLarge("the instance is %v; use --method search, which also gives a lower bound", err)
	}
	if err != nil || finished {
		return err
	}
	s.stopFor(ctx)
	return s.lowerBounds(ctx, 0)
}

// runExact reports whether the engine finished its proof.
func (s *scheduling) runExact(ctx context.Context, memory int64) (finished bool, err error) {
	settings := exact.Settings{Threads: s.Threads, Memory: memory, Progress: s.advance}
	if settings.Known, err = s.schedulesToBeat(ctx); err != nil {
		return false, err
	}
	if s.isFront {
		front, err := exact.Front(ctx, s.in, settings)
		s.found, s.res.Complete = front.Solutions, front.Complete && err == nil
		s.nondominated = func(v problem.Value) bool { return err == nil && v.Makespan <= front.ProvenUpTo }
		return front.Complete, err
	}
	best, err := exact.Solve(ctx, s.in, s.goal, settings)
	if errors.Is(err, exact.ErrInfeasible) {
		return false, s.infeasible()
	}
	if s.bound = best.Bound; best.Found {
		s.found = append(s.found, best.Solution)
	}
	return best.Found && best.Of(s.goal.Minimize) == best.Bound, err
}

// schedulesToBeat runs a short search. It takes one thread and a fixed seed,
// so that the engine's schedules depend on no option.
func (s *scheduling) schedulesToBeat(ctx context.Context) ([]problem.Schedule, error) {
	n := s.in.Jobs()
	if n <= unaidedJobs || n > exact.MaxJobs {
		return s.Starts, nil
	}
	settings := search.Settings{Iterations: min(400_000, 4000*(n-unaidedJobs)*(n-unaidedJobs)/5), Starts: s.Starts, Resolution: 0.002}
	if s.isFront {
		front, err := search.Front(ctx, s.in, settings)
		return schedulesOf(front), err
	}
	best, ok, err := search.Solve(ctx, s.in, s.goal, settings)
	if !ok {
		return nil, err
	}
	return []problem.Schedule{best.Schedule}, err
}

func schedulesOf(solutions []problem.Solution) []problem.Schedule {
	schedules := make([]problem.Schedule, len(solutions))
	for i, s := range solutions {
		schedules[i] = s.Schedule
	}
	return schedules
}
