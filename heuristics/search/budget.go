package search

import (
	"context"
	"time"
)

// A budget is some steps, some time, or both.
type budget struct {
	steps    int           // for each thread; 0 if only time counts
	duration time.Duration // 0 if only steps count
}

// share returns a part of the budget, rounded up so that a limit stays a limit.
func (b budget) share(part float64) budget {
	return budget{
		steps:    min(b.steps, 1+int(part*float64(b.steps))),
		duration: min(b.duration, 1+time.Duration(part*float64(b.duration))),
	}
}

// start starts the clock on the budget.
func (b budget) start(ctx context.Context) *stoppingRule {
	return &stoppingRule{budget: b, ctx: ctx, began: time.Now()}
}

// A stoppingRule ends some work when its budget is spent or its context ends.
type stoppingRule struct {
	budget
	ctx   context.Context
	began time.Time
	used  int // steps
}

// progress returns the share of the budget that is gone, 1 or more at the end.
// With a number of steps, the clock has a say only in the second half of the
// time, so that runs with time to spare do not depend on it.
func (s *stoppingRule) progress() float64 {
	if s.ctx.Err() != nil {
		return 1
	}
	clock := 0.0
	if s.duration > 0 {
		clock = float64(time.Since(s.began)) / float64(s.duration)
	}
	if s.steps == 0 {
		return clock
	}
	return max(float64(s.used)/float64(s.steps), 2*clock-1)
}

func (s *stoppingRule) done() bool { return s.progress() >= 1 }

// take returns the budget for a share of what is left, and counts its steps as used.
func (s *stoppingRule) take(part float64) budget {
	var left budget
	if s.steps > 0 {
		left.steps = max(1, s.steps-s.used)
	}
	if s.duration > 0 {
		left.duration = max(1, s.duration-time.Since(s.began))
	}
	taken := left.share(part)
	s.used += taken.steps
	return taken
}

// takeOneOf takes the first of that many equal parts of what is left.
func (s *stoppingRule) takeOneOf(parts int) budget { return s.take(1 / float64(parts)) }

// takeBack returns to s the steps that were taken for a part, and not used.
func (s *stoppingRule) takeBack(part *stoppingRule) { s.used -= max(0, part.steps-part.used) }
