package search

import (
	"context"
	"math/rand/v2"
	"time"

	"github.com/greenfront/greenfront/exact"
	"github.com/greenfront/greenfront/internal/part"
	"github.com/greenfront/greenfront/internal/sequence"
	"github.com/greenfront/greenfront/problem"
)

const (
	// splitJobs is how many jobs a part holds at first. Where two machines have
	// more, splitting does not pay.
	splitJobs = 18
	// splitMemory bounds the tables of one part.
	splitMemory = 32 << 20
	// stepCost is a step of the annealer in the exact engine's units of effort,
	// and effortPerSecond its speed.
	stepCost, effortPerSecond = 50, 100e6
)

// resplit spends a share of what is left on splitting the jobs of a few
// machines, a critical one among them, in the best way. Annealing leaves this
// to luck when each machine runs only a few jobs.
func (r *run) resplit(share float64, enough int64) {
	start, _ := r.front.Solution(problem.Goal{})
	b, found := r.take(share), make([]problem.Solution, len(r.kernels))
	optimal := make([]bool, len(r.kernels))
	ctx := r.ctx
	if b.duration > 0 {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(ctx, b.duration)
		defer cancel()
	}
	r.together(func(thread int) {
		found[thread], optimal[thread] = r.splitParts(b.open(ctx), rand.New(rand.NewPCG(r.kernels[thread].next(), 0)), start, enough)
	})
	for thread, s := range found {
		r.front.Expand(sequence.Orders(s.Schedule), r.goal)
		if optimal[thread] && r.goal.Minimize == problem.Makespan {
			r.settings.Bound = max(r.settings.Bound, s.Makespan)
		}
	}
	r.report()
}

// splitParts takes larger parts while they come easily and gain nothing. It
// reports true if it solved a part that is the whole instance.
func (r *run) splitParts(m *meter, rng *rand.Rand, now problem.Solution, enough int64) (problem.Solution, bool) {
	allowed := m.steps * stepCost
	if m.steps == 0 {
		allowed = int(effortPerSecond * min(m.duration, time.Minute).Seconds())
	}
	allowed = 1 + allowed/4 // for one part
	for size := float64(splitJobs); m.spent() < 1 && now.Makespan > enough; {
		machines := part.Choose(rng, r.in, now.Schedule, make([]bool, r.in.Machines()), true, min(int(size), exact.MaxJobs))
		p, err := part.New(r.in, now.Schedule, machines, problem.Goal{})
		if err != nil {
			break
		}
		settings := exact.Settings{Known: []problem.Schedule{p.Start}, Memory: r.partMemory(), Effort: allowed}
		best, err := exact.Solve(m.ctx, p.Instance, problem.Goal{}, settings)
		m.used += 500 + min(best.Effort, allowed)/stepCost
		if err != nil {
			size, m.used = size*0.8, m.used+allowed/stepCost/4
			continue
		}
		merged := p.Merge(now.Schedule, best.Schedule)
		if v, err := r.in.Evaluate(merged); err == nil && v.Makespan <= now.Makespan {
			now = problem.Solution{Schedule: merged, Value: v}
		}
		before, _ := p.Instance.Evaluate(p.Start)
		switch {
		case best.Bound < best.Makespan:
			size *= 0.85
		case len(machines) == r.in.Machines():
			return now, true
		case best.Makespan == before.Makespan:
			size *= 1.1
		}
	}
	return now, false
}
