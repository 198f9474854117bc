package method

import (
	"context"
	"errors"
	"fmt"
	"math"

	"github.com/greenfront/greenfront/problem"
)

// errGapReached is the cause of a context that [Options.Gap] has ended.
var errGapReached = errors.New("the gap is reached")

// A standing is the best value and the bound of an optimum, as far as any thread has told
// them. The run's lock guards it.
type standing struct {
	scale       problem.Scale
	best, bound int64
	// gap is [Options.Gap], and end is called once it is reached.
	gap float64
	end context.CancelCauseFunc
}

// watchStanding returns a context that ends when the job's gap is reached.
func watchStanding(ctx context.Context, j *job) (context.Context, context.CancelFunc) {
	ctx, end := context.WithCancelCause(ctx)
	if j.task == Solve {
		j.standing = &standing{
			scale: j.in.Scale(j.goal.Minimize), best: math.MaxInt64, bound: noBound, gap: j.Gap, end: end,
		}
	}
	return ctx, func() { end(nil) }
}

// stand takes a value that is reached, and one that nothing beats. Either may be no news.
func (r *run) stand(best, bound int64) {
	r.mu.Lock()
	defer r.mu.Unlock()
	s := r.standing
	if s == nil || best >= s.best && bound <= s.bound {
		return
	}
	s.best, s.bound = min(s.best, best), max(s.bound, bound)
	// An optimum goes on to break its ties.
	if s.best > s.bound && s.best < math.MaxInt64 && s.bound >= s.enough(s.best) && s.gap > 0 {
		s.end(errGapReached)
	}
	r.tellLocked(r.last)
}

func (r *run) standAt(best int64)     { r.stand(best, noBound) }
func (r *run) standAbove(bound int64) { r.stand(math.MaxInt64, bound) }

// standAtBest takes the best of the job's schedules, if one is within its caps.
func (j *job) standAtBest() {
	if best, ok := j.goal.Best(j.known()); ok {
		j.standAt(best.Of(j.goal.Minimize))
	}
}

// enough returns the least bound that is within the gap of a value.
func (s *standing) enough(best int64) int64 { return best - int64(s.gap*math.Abs(float64(best))) }

// describe adds what is known to a progress.
func (s *standing) describe(p *Progress) {
	p.Best, p.Bound = nil, nil
	if s.best < math.MaxInt64 {
		p.Best = new(s.scale.Float(s.best))
	}
	if s.bound != noBound {
		p.Bound = new(s.scale.Float(s.bound))
	}
}

// reachedGap reports whether [Options.Gap] has ended the context.
func reachedGap(ctx context.Context) bool { return errors.Is(context.Cause(ctx), errGapReached) }

func gapReason(gap float64) string {
	return fmt.Sprintf("the best value is within %.4g%% of the lower bound", 100*gap)
}
