package search

import (
	"context"
	"fmt"
	"math"
	"slices"
	"sync"

	"github.com/greenfront/greenfront/internal/frontier"
	"github.com/greenfront/greenfront/internal/greedy"
	"github.com/greenfront/greenfront/internal/memory"
	"github.com/greenfront/greenfront/internal/sequence"
	"github.com/greenfront/greenfront/problem"
)

// A run spends one budget on a series of phases, which all add to one front.
type run struct {
	*meter
	in       *problem.Instance
	goal     problem.Goal
	settings Settings
	setups   *setups
	kernels  []*kernel
	savers   []*saver
	front    *frontier.Collector
	free     memory.Room // at the start

	mu       sync.Mutex
	reported int64
}

func newRun(ctx context.Context, in *problem.Instance, goal problem.Goal, s Settings) (*run, error) {
	if s.TimeLimit <= 0 && s.Iterations <= 0 {
		return nil, errNoLimit
	}
	r := &run{
		meter: budget{steps: max(0, s.Iterations), duration: max(0, s.TimeLimit)}.open(ctx),
		in:    in, goal: goal, settings: s, setups: newSetups(in), front: frontier.NewCollector(in), reported: math.MaxInt64,
	}
	// Staircases come by the hundred here, so they are sampled more coarsely.
	r.front.Span, r.front.MaxChoices, r.front.Stride = 7, min(r.front.MaxChoices, 3000), max(r.front.Stride, 5e-5)
	threads := r.fitMemory()
	for i, start := range append(slices.Clip(s.Starts), greedy.Fast(in), greedy.LeastEnergy(in)) {
		if _, err := in.Evaluate(start); err != nil {
			return nil, fmt.Errorf("start %d: %w", i+1, err)
		}
		r.front.Add(start)
	}
	for thread := range threads {
		r.kernels = append(r.kernels, newKernel(in, r.setups, s.Seed*0x9e3779b97f4a7c15+uint64(thread)<<40))
	}
	r.report()
	return r, nil
}

// together runs work on every thread.
func (r *run) together(work func(thread int)) {
	var group sync.WaitGroup
	for thread := range r.kernels {
		group.Go(func() { work(thread) })
	}
	group.Wait()
}

// report passes on the front's best value for the goal.
func (r *run) report() {
	if v, _, ok := r.front.Best(r.goal); ok {
		r.improved(v.Of(r.goal.Minimize))
	}
}

func (r *run) improved(value int64) {
	r.mu.Lock()
	defer r.mu.Unlock()
	if value < r.reported && r.settings.Improved != nil {
		r.reported = value
		r.settings.Improved(value)
	}
}

// settled reports whether the goal's objective has reached its bound.
func (r *run) settled() bool {
	v, _, ok := r.front.Best(r.goal)
	return ok && v.Of(r.goal.Minimize) <= r.settings.Bound
}

// shorten spends a share of what is left on the makespan, or less if it gets
// down to enough.
func (r *run) shorten(share float64, enough int64) {
	_, orders, _ := r.front.Best(problem.Goal{})
	// The fewer jobs a machine has, the more an exact split is worth.
	splitting := 0.0
	if jobs := float64(r.in.Jobs()) / float64(r.in.Machines()); r.in.Machines() > 1 {
		splitting = share * max(0, min(0.3, 0.6*(1-2*jobs/splitJobs)))
	}
	r.shortenUnder(loadAim(r.in, r.setups), orders, share-splitting, enough, r.goal.Minimize == problem.Makespan && !r.goal.MaxEnergy.IsSet())
	if splitting > 0 {
		r.resplit(splitting/(1-share+splitting), enough)
	}
}

// shortenThrifty does the same among the schedules of least energy.
func (r *run) shortenThrifty(share float64) {
	_, orders, _ := r.front.Best(problem.Goal{Minimize: problem.Energy})
	r.shortenUnder(thriftyAim(r.in, r.setups), orders, share, 0, false)
}

// epochs is how often the threads compare notes while they shorten.
const epochs = 16

func (r *run) shortenUnder(a *aim, orders [][]int, share float64, enough int64, isGoal bool) {
	records := make([]record, len(r.kernels))
	for thread, k := range r.kernels {
		k.set(a, orders, 1)
		records[thread] = record{k.copyOrders(nil), k.makespan()}
	}
	whole, c := r.take(share).open(r.ctx), cooling{2, 0.35}
	lead := 0
	for epoch := 0; epoch < epochs && records[lead].makespan > float64(enough); epoch++ {
		b := whole.take(1 / float64(epochs-epoch))
		r.together(func(thread int) {
			best := &records[thread]
			r.kernels[thread].shorten(b.open(r.ctx), c.part(float64(epoch)/epochs, float64(epoch+1)/epochs), best, float64(enough), func() {
				if isGoal && int64(best.makespan) <= r.goal.MaxMakespan.Limit() {
					r.improved(r.exactMakespan(best.orders, a))
				}
			})
		})
		lead = r.follow(a, records, epoch >= epochs/3)
	}
	r.used -= max(0, whole.steps-whole.used)
	r.front.Expand(records[lead].orders, r.goal)
	r.report()
}

func (r *run) exactMakespan(orders [][]int, a *aim) (most int64) {
	for i, order := range orders {
		load := sequence.Setup(r.in, i, order)
		for _, job := range order {
			load += r.in.Duration(i, job, a.modes[i])
		}
		most = max(most, load)
	}
	return most
}

// follow returns the thread that is ahead. If asked, the others go on from its schedule.
func (r *run) follow(a *aim, records []record, join bool) (lead int) {
	for thread, best := range records {
		if ahead := records[lead].makespan; best.makespan < ahead || best.makespan == ahead && r.kernels[thread].cost < r.kernels[lead].cost {
			lead = thread
		}
	}
	for thread, k := range r.kernels {
		if join && thread != lead {
			k.set(a, records[lead].orders, 1)
			records[thread] = record{k.copyOrders(nil), records[lead].makespan}
			k.set(a, r.kernels[lead].copyOrders(nil), 1)
		}
	}
	return lead
}
