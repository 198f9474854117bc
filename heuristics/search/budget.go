package search

import (
	"context"
	"time"
)

// A budget is some steps, some time, or both.
type budget struct {
	steps    int // 0 if only time counts
	duration time.Duration
}

func (b budget) share(part float64) budget {
	return budget{steps: min(b.steps, 1+int(part*float64(b.steps))), duration: min(b.duration, 1+time.Duration(part*float64(b.duration)))}
}

// A meter measures a budget as it is spent.
type meter struct {
	budget
	ctx   context.Context
	start time.Time
	used  int
}

func (b budget) open(ctx context.Context) *meter {
	return &meter{budget: b, ctx: ctx, start: time.Now()}
}

// spent returns the share that is gone, 1 or more at the end. With a number of
// steps, the clock has a say only in the second half of the time, so that runs
// with time to spare do not depend on it.
func (m *meter) spent() float64 {
	if m.ctx.Err() != nil {
		return 1
	}
	clock := 0.0
	if m.duration > 0 {
		clock = float64(time.Since(m.start)) / float64(m.duration)
	}
	if m.steps == 0 {
		return clock
	}
	return max(float64(m.used)/float64(m.steps), 2*clock-1)
}

// take returns the budget for a share of what is left, and counts its steps as used.
func (m *meter) take(part float64) budget {
	var b budget
	if m.steps > 0 {
		b.steps = max(1, m.steps-m.used)
	}
	if m.duration > 0 {
		b.duration = max(1, m.duration-time.Since(m.start))
	}
	b = b.share(part)
	m.used += b.steps
	return b
}
