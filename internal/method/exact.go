package method

import (
	"context"
	"errors"

	"github.com/greenfront/greenfront/exact"
	"github.com/greenfront/greenfront/heuristics/search"
	"github.com/greenfront/greenfront/problem"
)

// unaidedJobs is the most jobs for which the exact engine is quickest without a
// heuristic front to beat.
const unaidedJobs = 15

func runExact(ctx context.Context, j *job) error {
	limited, cancel := leavingTimeForColumns(ctx, j)
	defer cancel()
	finished, err := tryExact(limited, j, exact.DefaultMemory, j.advance)
	if errors.Is(err, exact.ErrTooLarge) {
		return tooLarge("the instance is %v; use --method search, which also gives a lower bound", err)
	}
	if err != nil || finished {
		return err
	}
	j.stopFor(limited)
	return lowerBounds(ctx, j)
}

// tryExact reports whether the engine finished its proof.
func tryExact(ctx context.Context, j *job, memory int64, advance func(float64)) (finished bool, err error) {
	known, err := schedulesToBeat(ctx, j)
	if err != nil {
		return false, err
	}
	settings := exact.Settings{Threads: j.Threads, Known: known, Memory: memory, Progress: advance, Improved: j.stand}
	if j.task == Front {
		return exactFront(ctx, j, settings)
	}
	best, err := exact.Solve(ctx, j.in, j.goal, settings)
	if errors.Is(err, exact.ErrInfeasible) {
		return false, j.infeasible()
	}
	j.bound = best.Bound
	if best.Found {
		j.found = append(j.found, best.Solution)
	}
	return j.meetsBound(j.found), err
}

func exactFront(ctx context.Context, j *job, settings exact.Settings) (finished bool, err error) {
	front, err := exact.Front(ctx, j.in, settings)
	j.found = front.Solutions
	j.res.Complete = front.Complete && err == nil
	proven := map[problem.Value]bool{} // the search may add others among them
	for _, found := range front.Solutions {
		if !front.Complete && found.Makespan <= front.ProvenUpTo {
			proven[found.Value] = true
		}
	}
	j.nondominated = func(v problem.Value) bool { return proven[v] }
	return front.Complete, err
}

// schedulesToBeat runs a short search. It takes one thread and a fixed seed,
// so that the engine's schedules depend on no option.
func schedulesToBeat(ctx context.Context, j *job) ([]problem.Schedule, error) {
	extra := j.in.Jobs() - unaidedJobs
	if extra <= 0 || j.in.Jobs() > exact.MaxJobs {
		return j.Starts, nil
	}
	settings := search.Settings{Iterations: min(400_000, 800*extra*extra), Starts: j.Starts, Resolution: 0.002}
	if j.task == Front {
		front, err := search.Front(ctx, j.in, settings)
		return schedulesOf(front), err
	}
	best, err := search.Solve(ctx, j.in, j.goal, settings)
	if !best.Found {
		return nil, err
	}
	return []problem.Schedule{best.Schedule}, err
}
