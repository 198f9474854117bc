package method

import (
	"context"
	"errors"
	"time"

	"github.com/greenfront/greenfront/internal/clock"
	"github.com/greenfront/greenfront/internal/clock/labeling"
	"github.com/greenfront/greenfront/internal/solvers"
	"github.com/greenfront/greenfront/model"
	"github.com/greenfront/greenfront/result"
)

const (
	// Without a time limit, auto waits this long for labeling, and for a sweep.
	labelingPatience, sweepPatience = 30 * time.Second, 5 * time.Minute
	// lastResortLimit is the time of a MILP that looks for any schedule at all.
	lastResortLimit = 30 * time.Second
)

// runAutoOnClock is the exact method where it can finish, and the search elsewhere. If
// that finds no way to meet the deadlines, a MILP may find one, or prove that there is none.
func runAutoOnClock(ctx context.Context, j *job) error {
	if j.noShop != nil {
		return j.noShop
	}
	// Where the clock would choose the method, iterations could not repeat a run.
	if j.Iterations == 0 || j.in.Jobs() <= labelingJobs {
		if done, err := tryExactPatiently(ctx, j); done || err != nil {
			return err
		}
	}
	if err := Named(Search).dispatch(ctx, j); err != nil || len(j.known()) > 0 || ctx.Err() != nil {
		return err
	}
	return lastResort(ctx, j)
}

// tryExactPatiently reports whether the run is over.
func tryExactPatiently(ctx context.Context, j *job) (done bool, err error) {
	patience := labelingPatience
	if j.in.Jobs() > labeling.MaxJobs {
		patience = sweepPatience
	}
	if j.TimeLimit > 0 {
		patience = j.TimeLimit * 8 / 10
	}
	j.use(Exact)
	w := watchProgress(ctx, patience, byMeanPace(patience), j.advance)
	defer w.stop()
	finished, err := tryExactOnClock(w.ctx, j, w.advance)
	switch {
	case errors.Is(err, clock.ErrTooLarge):
		j.note("The search ran because the instance is too large for the exact method: %v.", err)
	case err != nil || finished || j.stopFor(ctx):
		return true, err
	case w.ctx.Err() != nil:
		j.note("The exact method was not on course to finish in %v, so the search went on from its schedules.",
			patience)
	default:
		j.note("The exact method left some caps on the makespan open, so the search went on from its schedules.")
	}
	return false, nil
}

// lastResort hands the job to a MILP method, if there is a solver and the model is not too large.
func lastResort(ctx context.Context, j *job) error {
	settings := modelSettings(j.in, model.Formulation(j.Formulation), j.pair, j.goal)
	if _, err := solvers.Open(j.Solver); err != nil || CheckSize(j.in, settings, j.Threads, "") != nil {
		return nil
	}
	ctx, cancel := context.WithTimeout(ctx, lastResortLimit)
	defer cancel()
	j.res.Notes = nil
	j.recordObjectives()
	j.stop(result.StoppedFinished, "")
	j.note("The search found no schedule, so a MILP was solved for up to %v.", lastResortLimit)
	j.ColdStart = true
	if j.task == Solve {
		return Named(MILP).dispatch(ctx, j)
	}
	return Named(Epsilon).dispatch(ctx, j)
}
