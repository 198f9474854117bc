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
	// Auto gives the exact engine tables up to autoMemory. Up to likelyJobs it
	// waits for autoPatience, and beyond only for autoGlance.
	autoMemory   = 3 << 29
	likelyJobs   = 30
	autoPatience = time.Minute
	autoGlance   = 2 * time.Second
)

// auto is the exact engine where it can finish, and the search elsewhere.
func (s *scheduling) auto(ctx context.Context) error {
	patience, share := autoPatience, 0.8
	if s.in.Jobs() > likelyJobs {
		patience, share = autoGlance, 0.3
	}
	if s.TimeLimit > 0 {
		patience = time.Duration(share * float64(s.TimeLimit))
	}
	// Where the clock would choose the method, iterations could not repeat a run.
	if s.in.Jobs() > exact.MaxJobs || s.in.Jobs() > likelyJobs && s.Iterations > 0 {
		s.use(Search)
		return s.search(ctx)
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
		s.note("The exact engine did not finish in %v, so the search went on from its schedules.", patience.Round(time.Millisecond))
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
	return s.lowerBounds(ctx, false)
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
		proven := map[problem.Value]bool{} // the search may add others among them
		for _, found := range front.Solutions {
			if !front.Complete && found.Makespan <= front.ProvenUpTo {
				proven[found.Value] = true
			}
		}
		s.nondominated = func(v problem.Value) bool { return proven[v] }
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
	best, err := search.Solve(ctx, s.in, s.goal, settings)
	if !best.Found {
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
