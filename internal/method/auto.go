package method

import (
	"context"
	"errors"
	"time"

	"github.com/greenfront/greenfront/exact"
	"github.com/greenfront/greenfront/internal/alike"
)

const (
	// autoMemory is for the exact engine's tables.
	autoMemory = 3 << 29
	// The engine has autoPatience, for as long as it is on course. It is first judged after
	// autoGrace, or after autoGlance for an optimum of more than likelyJobs, which column
	// generation beside the search more often proves.
	autoPatience, autoGrace, autoGlance = time.Minute, 6 * time.Second, 1500 * time.Millisecond
	likelyJobs                          = 30
	// autoAnswer is when a run without a time limit ends, if the engine was never on course.
	autoAnswer = 9500 * time.Millisecond
)

// runAuto is the exact engine where it can finish, and the search elsewhere.
func runAuto(ctx context.Context, j *job) error {
	// Where the clock would choose the method, iterations could not repeat a run.
	repeatable := j.in.Jobs() <= likelyJobs || j.Iterations == 0
	if Named(Exact).check(j) != nil || j.in.Jobs() > exact.MaxJobs || !repeatable {
		return Named(Search).dispatch(ctx, j)
	}
	grace, patience := autoTimes(j)
	j.use(Exact)
	w := watchProgress(ctx, patience, byRecentPace(grace, patience), j.advance)
	defer w.stop()
	finished, err := tryExact(w.ctx, j, autoMemory, w.advance)
	switch {
	case errors.Is(err, exact.ErrTooLarge):
		j.note("The search ran because the instance is %v.", err)
	case err != nil || finished || j.stopFor(ctx):
		return err
	default:
		j.note("The exact engine was not on course to finish in %v, so the search went on from its schedules.",
			patience.Round(time.Millisecond))
	}
	j.starts = append(j.starts, j.found...)
	j.answerBy = j.began.Add(autoAnswer)
	return Named(Search).dispatch(ctx, j)
}

// autoTimes returns when the engine is first judged, and the most time that it gets.
func autoTimes(j *job) (grace, patience time.Duration) {
	grace = autoGrace
	if j.task == Solve && j.in.Jobs() > likelyJobs {
		grace = autoGlance
	}
	// On identical machines a few windows take most of the time, and the others' pace hides that.
	if j.TimeLimit == 0 && len(alike.Machines(j.in)) < j.in.Machines() {
		return grace, min(autoAnswer-leastDefaultTime, 5*grace/4)
	}
	if j.TimeLimit == 0 {
		return grace, autoPatience
	}
	patience = j.TimeLimit * 8 / 10
	if j.in.Jobs() > likelyJobs {
		return min(max(grace, j.TimeLimit/10), j.TimeLimit*3/10), patience
	}
	return min(max(grace, j.TimeLimit/2), patience), patience
}
