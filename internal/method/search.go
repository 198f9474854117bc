package method

import (
	"context"
	"slices"
	"time"

	"github.com/greenfront/greenfront/heuristics/search"
	"github.com/greenfront/greenfront/problem"
)

func runSearch(ctx context.Context, j *job) error {
	return heuristic{manyPoints: j.task == Front, search: func(ctx context.Context, limit time.Duration) error {
		settings := search.Settings{
			TimeLimit: limit, Iterations: j.Iterations, Seed: j.Seed, Threads: j.Threads,
			Starts: schedulesOf(j.starts), Bound: j.bound, Resolution: j.Resolution,
			Improved: func(value int64) { recordImprovement(j, value) },
			Bounded:  j.standAbove,
			Shrunk:   func(note string) { j.note("%s", note) },
		}
		if j.task == Front {
			return searchFront(ctx, j, settings)
		}
		return searchOptimum(ctx, j, settings)
	}}.run(ctx, j)
}

func searchFront(ctx context.Context, j *job, settings search.Settings) error {
	front, err := search.Front(ctx, j.in, settings)
	j.found = slices.Concat(j.found, front, j.starts)
	noteResolution(j)
	return err
}

func searchOptimum(ctx context.Context, j *job, settings search.Settings) error {
	best, err := search.Solve(ctx, j.in, j.goal, settings)
	if best.Bound > j.bound {
		j.raiseBound(best.Bound, false)
	}
	if best.Found {
		j.found = append(j.found, best.Solution)
	}
	if j.goal.Minimize == problem.Makespan && j.bound > j.goal.MaxMakespan.Limit() {
		return j.infeasible()
	}
	return err
}
