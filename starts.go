package greenfront

import (
	"cmp"
	"context"
	"slices"
	"sync"
	"time"

	"github.com/greenfront/greenfront/heuristics/search"
	"github.com/greenfront/greenfront/problem"
	"github.com/greenfront/greenfront/scalar"
)

// startShare is the most of a time limit that the search may take for starts.
const startShare = 0.3

// A starter makes the schedules that MILP solves begin from. Its effort is set
// in iterations, so that a start does not depend on the clock or the threads.
type starter struct {
	*scheduling
	iterations int
	once       sync.Once
	known      []problem.Solution
}

func (s *scheduling) newStarter() *starter {
	s.res.Run.Options["start-method"] = s.StartMethod
	return &starter{scheduling: s, iterations: s.Iterations}
}

// suggest returns a good schedule for the weights, per tick, within the goal's caps.
func (s *starter) suggest(ctx context.Context, weights [2]float64, within problem.Goal) []scalar.Solution[problem.Schedule] {
	if weights[0] == 0 {
		within.Minimize = problem.Energy
	}
	var candidates []problem.Solution
	if s.StartMethod == LAALNS {
		candidates = s.laALNSStart(ctx, weights, within)
	} else {
		s.once.Do(func() { s.known = s.searchStarts(ctx) })
		candidates = s.known
	}
	best, ok := within.Best(candidates)
	if !ok {
		return nil
	}
	if weights[0] > 0 && weights[1] > 0 {
		sum := func(c problem.Solution) float64 { return weights[0]*float64(c.Makespan) + weights[1]*float64(c.Energy) }
		best = slices.MinFunc(candidates, func(a, b problem.Solution) int { return cmp.Compare(sum(a), sum(b)) })
	}
	return []scalar.Solution[problem.Schedule]{{Item: best.Schedule, Source: s.StartMethod}}
}

// timeFor returns a share of the time left, or 0 without a limit.
func timeFor(ctx context.Context, share float64) time.Duration {
	if deadline, limited := ctx.Deadline(); limited {
		return max(time.Millisecond, time.Duration(share*float64(time.Until(deadline))))
	}
	return 0
}

// searchStarts searches once: for the whole front, or for the run's goal.
func (s *starter) searchStarts(ctx context.Context) []problem.Solution {
	n := s.in.Jobs()
	settings := search.Settings{Seed: s.Seed, TimeLimit: timeFor(ctx, startShare), Bound: s.bound, Starts: s.Starts}
	// The settings have a limit and the starts are checked, so there is no error.
	if s.isFront {
		settings.Iterations, settings.Resolution = cmp.Or(s.iterations, min(30*n*n*n, 10_000_000)), 1e-5
		front, _ := search.Front(ctx, s.in, settings)
		return front
	}
	settings.Iterations = cmp.Or(s.iterations, min(10*n*n*n, 10_000_000))
	if best, _ := search.Solve(ctx, s.in, s.goal, settings); best.Found {
		return []problem.Solution{best.Solution}
	}
	return nil
}
