package method

import (
	"context"
	"errors"
	"fmt"
	"strconv"
	"time"

	"github.com/greenfront/greenfront/problem"
	"github.com/greenfront/greenfront/result"
)

const leastDefaultTime = 2 * time.Second

// defaultTime is a heuristic's time without any limit: n·m·5 ms, from 2 to 8 s.
func defaultTime(in *problem.Instance) time.Duration {
	return min(max(time.Duration(in.Jobs()*in.Machines())*5*time.Millisecond, leastDefaultTime), 8*time.Second)
}

// A heuristic is a method that proves nothing by itself.
type heuristic struct {
	// search runs for the limit, or with 0 until its iterations are done.
	search func(ctx context.Context, limit time.Duration) error
	// endsItself is true if it needs no default time.
	endsItself bool
	// manyPoints is true if it needs time at the end, to lay out and write
	// thousands of schedules.
	manyPoints bool
}

// run settles the time, finds the lower bounds, and searches for the time that is left.
func (h heuristic) run(ctx context.Context, j *job) error {
	if _, limited := ctx.Deadline(); !limited && j.Iterations == 0 && !h.endsItself {
		limit := defaultTime(j.in)
		if !j.answerBy.IsZero() {
			limit = min(limit, max(leastDefaultTime, time.Until(j.answerBy).Truncate(100*time.Millisecond)))
		}
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(ctx, limit)
		defer cancel()
		j.res.Run.Options["time-limit"] = limit.String()
		j.note("It had the default time for this size, %v; --time-limit sets another.", limit)
		j.tell(Progress{Message: fmt.Sprintf("Running %s for up to %v, the default for this size.", j.Method, limit)})
	}
	deadline, limited := ctx.Deadline()
	j.tell(Progress{Until: deadline})
	if err := relaxedBounds(ctx, j, !j.NoLPBound); err != nil {
		return err
	}
	columns := columnsTurn(j)
	if columns == before {
		if err := columnBounds(ctx, j); err != nil {
			return err
		}
	}
	limit := timeFor(ctx, 1)
	if columns == after {
		limit = timeFor(ctx, 1-shareOfColumns(j))
	}
	if h.manyPoints {
		limit -= min(limit/10, 100*time.Millisecond)
	}
	began := time.Now()
	if err := h.search(ctx, limit); err != nil {
		return err
	}
	usedItsTime := time.Since(began) > limit*8/10
	if columns == after {
		if err := columnBounds(ctx, j); err != nil {
			return err
		}
	}
	fitFront(j)
	switch {
	case errors.Is(ctx.Err(), context.Canceled):
		j.stopFor(ctx)
	case j.res.Stopped != result.StoppedFinished, j.res.Complete, j.task == Solve && j.meetsBound(j.found):
	case limited && (usedItsTime || !time.Now().Before(deadline)):
		j.stop(result.StoppedTimeLimit, "a heuristic uses all the time that it is given")
	}
	return nil
}

// timeFor returns a share of the time left, or 0 without a limit.
func timeFor(ctx context.Context, share float64) time.Duration {
	if deadline, limited := ctx.Deadline(); limited {
		return max(time.Millisecond, time.Duration(share*float64(time.Until(deadline))))
	}
	return 0
}

func noteResolution(j *job) {
	j.res.Run.Options["resolution"] = strconv.FormatFloat(j.Resolution, 'f', -1, 64)
	j.note("A point within %.3g%% of each objective's range of one that is kept is left out; --resolution sets this.",
		100*j.Resolution)
}

// recordImprovement notes a new best value of a single-objective heuristic.
func recordImprovement(j *job, ticks int64) {
	j.standAt(ticks)
	j.mu.Lock()
	defer j.mu.Unlock()
	v, list := result.NumberOf(j.in.Scale(j.goal.Minimize), ticks), j.res.Run.Improvements
	seconds := time.Since(j.began).Round(time.Millisecond).Seconds()
	switch last := len(list) - 1; {
	case last >= 0 && list[last].Value <= v:
	case last >= 0 && list[last].Seconds == seconds:
		list[last].Value = v
	default:
		j.res.Run.Improvements = append(j.res.Run.Improvements, result.Improvement{Seconds: seconds, Value: v})
	}
}

// withinShare returns a context that ends after a share of the time that is left, if there is a limit.
func withinShare(ctx context.Context, share float64) (context.Context, context.CancelFunc) {
	if limit := timeFor(ctx, share); limit > 0 {
		return context.WithTimeout(ctx, limit)
	}
	return context.WithCancel(ctx)
}
