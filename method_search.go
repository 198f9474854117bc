package greenfront

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"time"

	"github.com/greenfront/greenfront/heuristics/search"
	"github.com/greenfront/greenfront/problem"
	"github.com/greenfront/greenfront/result"
)

// defaultTime is a heuristic's time without any limit: n·m·5 ms, from 2 to 8 s.
func defaultTime(in *problem.Instance) time.Duration {
	return min(max(time.Duration(in.Jobs()*in.Machines())*5*time.Millisecond, 2*time.Second), 8*time.Second)
}

// heuristic frames a method that proves nothing: it settles the time, finds the
// lower bounds, and then gives run what time is left, or 0 if only iterations count.
func (s *scheduling) heuristic(ctx context.Context, run func(ctx context.Context, limit time.Duration) error) error {
	if _, limited := ctx.Deadline(); !limited && s.Iterations == 0 && (s.Method != MOEAD || s.Thesis.SubproblemTime == 0) {
		limit := defaultTime(s.in)
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(ctx, limit)
		defer cancel()
		s.res.Run.Options["time-limit"] = limit.String()
		s.note("It had the default time for this size, %v; --time-limit sets another.", limit)
		s.tell(Progress{Message: fmt.Sprintf("Running %s for up to %v, the default for this size.", s.Method, limit)})
	}
	deadline, limited := ctx.Deadline()
	s.tell(Progress{Until: deadline})
	if err := s.lowerBounds(ctx, !s.NoLPBound); err != nil {
		return err
	}
	limit := time.Duration(0)
	if limited {
		limit = max(time.Millisecond, time.Until(deadline))
	}
	if s.isFront && s.Method == Search { // leaves time to lay out and write thousands of schedules
		limit -= min(limit/10, 100*time.Millisecond)
	}
	began := time.Now()
	if err := run(ctx, limit); err != nil {
		return err
	}
	s.fitFront()
	best, ok := s.goal.Best(s.found)
	switch {
	case errors.Is(ctx.Err(), context.Canceled):
		s.stopFor(ctx)
	case s.res.Stopped != result.StoppedFinished, !s.isFront && ok && best.Of(s.goal.Minimize) == s.bound:
	case limited && (time.Since(began) > limit*8/10 || !time.Now().Before(deadline)):
		s.stop(result.StoppedTimeLimit, "a heuristic uses all the time that it is given")
	}
	return nil
}

func (s *scheduling) search(ctx context.Context) error {
	return s.heuristic(ctx, func(ctx context.Context, limit time.Duration) error {
		settings := search.Settings{
			TimeLimit: limit, Iterations: s.Iterations, Seed: s.Seed, Threads: s.Threads,
			Starts: schedulesOf(s.starts), Bound: s.bound, Resolution: s.Resolution, Improved: s.improved,
			Shrunk: func(note string) { s.note("%s", note) },
		}
		if s.isFront {
			front, err := search.Front(ctx, s.in, settings)
			s.found = slices.Concat(s.found, front, s.starts)
			s.noteResolution()
			return err
		}
		best, err := search.Solve(ctx, s.in, s.goal, settings)
		if best.Bound > s.bound {
			s.raiseBound(best.Bound, false)
		}
		if best.Found {
			s.found = append(s.found, best.Solution)
		}
		if s.goal.Minimize == problem.Makespan && s.bound > s.goal.MaxMakespan.Limit() {
			return s.infeasible()
		}
		return err
	})
}

func (s *scheduling) noteResolution() {
	s.res.Run.Options["resolution"] = strconv.FormatFloat(s.Resolution, 'f', -1, 64)
	s.note("A point within %.3g%% of each objective's range of one that is kept is left out; --resolution sets this.", 100*s.Resolution)
}

// improved records a new best value of a single-objective heuristic.
func (s *scheduling) improved(value int64) {
	s.mu.Lock()
	defer s.mu.Unlock()
	v, list := result.NumberOf(s.in.Scale(s.goal.Minimize), value), s.res.Run.Improvements
	seconds := time.Since(s.began).Round(time.Millisecond).Seconds()
	switch last := len(list) - 1; {
	case last >= 0 && list[last].Value <= v:
	case last >= 0 && list[last].Seconds == seconds:
		list[last].Value = v
	default:
		s.res.Run.Improvements = append(s.res.Run.Improvements, result.Improvement{Seconds: seconds, Value: v})
	}
}
