package method

import (
	"context"
	"errors"
	"time"

	"github.com/greenfront/greenfront/exact"
)

// Auto gives the exact engine tables up to autoMemory. Up to likelyJobs it waits
// for autoPatience, and beyond only for autoGlance.
const (
	autoMemory   = 3 << 29
	likelyJobs   = 30
	autoPatience = time.Minute
	autoGlance   = 2 * time.Second
)

// runAuto is the exact engine where it can finish, and the search elsewhere.
func runAuto(ctx context.Context, j *job) error {
	// Where the clock would choose the method, iterations could not repeat a run.
	repeatable := j.in.Jobs() <= likelyJobs || j.Iterations == 0
	if Named(Exact).check(j) != nil || j.in.Jobs() > exact.MaxJobs || !repeatable {
		return Named(Search).dispatch(ctx, j)
	}
	patience, share := autoPatience, 0.8
	if j.in.Jobs() > likelyJobs {
		patience, share = autoGlance, 0.3
	}
	if j.TimeLimit > 0 {
		patience = time.Duration(share * float64(j.TimeLimit))
	}
	j.use(Exact)
	limited, cancel := context.WithTimeout(ctx, patience)
	defer cancel()
	finished, err := tryExact(limited, j, autoMemory)
	switch {
	case errors.Is(err, exact.ErrTooLarge):
		j.note("The search ran because the instance is %v.", err)
	case err != nil || finished || j.stopFor(ctx):
		return err
	default:
		j.note("The exact engine did not finish in %v, so the search went on from its schedules.",
			patience.Round(time.Millisecond))
	}
	j.starts = append(j.starts, j.found...)
	return Named(Search).dispatch(ctx, j)
}
