package exact

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"sync"

	"golang.org/x/sync/errgroup"

	"github.com/greenfront/greenfront/internal/bound"
	"github.com/greenfront/greenfront/internal/greedy"
	"github.com/greenfront/greenfront/internal/memory"
	"github.com/greenfront/greenfront/internal/sequence"
	"github.com/greenfront/greenfront/pareto"
	"github.com/greenfront/greenfront/problem"
)

// maxThreads bounds the scratch memory, which every thread has its own of.
const maxThreads = 8

// errStopped unwinds a run whose context has ended.
var errStopped = errors.New("stopped")

// A jobSet has bit b set if it holds the job engine.jobs[b].
type jobSet = uint64

// An origin is what achieves a point: a schedule, or a set for each machine.
type origin struct {
	schedule problem.Schedule
	sets     []jobSet
}

type (
	archive = pareto.Archive[int64, *origin]
	entry   = pareto.Entry[int64, *origin]
)

// An engine is one run. Only front changes once the tables are built, and only
// between parallel phases.
type engine struct {
	ctx      context.Context
	in       *problem.Instance
	settings Settings
	goal     problem.Goal
	relax    *bound.Relaxation

	jobs        []int       // largest first
	work        [][]float64 // by machine and bit
	twin        []int       // the last earlier machine that is identical, or -1
	leastEnergy int64

	// No point beyond these is of interest.
	maxMakespan, maxEnergy int64

	front  archive
	tables []*table
	cache  cache
	free   memory.Room // for all but the tables, once they are built
	effort int         // spent outside the parallel phases

	progress sync.Mutex
	done     float64
}

func newEngine(ctx context.Context, in *problem.Instance, s Settings, goal problem.Goal) (*engine, error) {
	if in.Jobs() > MaxJobs {
		return nil, tooLarge("it has %d jobs, and the limit is %d", in.Jobs(), MaxJobs)
	}
	s.Threads, s.Memory = min(max(1, s.Threads), maxThreads), cmp.Or(s.Memory, DefaultMemory)
	e := &engine{ctx: ctx, in: in, settings: s, goal: goal, relax: bound.NewRelaxation(in)}
	e.measureRoom()
	_, e.leastEnergy = bound.LeastEnergy(in)
	e.orderJobs()
	e.findTwins()
	for i, schedule := range append(slices.Clip(s.Known), greedy.Fast(in), greedy.LeastEnergy(in)) {
		v, err := in.Evaluate(schedule)
		if err != nil {
			return nil, fmt.Errorf("known schedule %d: %w", i+1, err)
		}
		e.front.Add(pareto.Point[int64]{X: v.Makespan, Y: v.Energy}, &origin{schedule: schedule})
	}
	thrifty, _ := e.front.LeastX(e.leastEnergy) // a greedy schedule reaches it
	e.maxMakespan = min(thrifty.X, goal.MaxMakespan.Limit())
	e.maxEnergy = min(mostEnergy(in), goal.MaxEnergy.Limit())
	return e, nil
}

func (e *engine) orderJobs() {
	processing := e.in.Data().Processing
	size := make([]float64, e.in.Jobs())
	for k := range size {
		e.jobs, size[k] = append(e.jobs, k), math.Inf(1)
		for _, row := range processing {
			size[k] = min(size[k], row[k])
		}
	}
	slices.SortStableFunc(e.jobs, func(j, k int) int { return cmp.Compare(size[k], size[j]) })
	for _, row := range processing {
		work := make([]float64, len(e.jobs))
		for b, k := range e.jobs {
			work[b] = row[k]
		}
		e.work = append(e.work, work)
	}
}

func (e *engine) findTwins() {
	for i := range e.in.Machines() {
		twin := i - 1
		for twin >= 0 && !e.identical(twin, i) {
			twin--
		}
		e.twin = append(e.twin, twin)
	}
}

func (e *engine) identical(a, b int) bool {
	if d := e.in.Data(); !slices.Equal(e.work[a], e.work[b]) || e.in.HasEnergy() && d.Power[a] != d.Power[b] {
		return false
	}
	for k := range e.in.Jobs() {
		for j := problem.NoJob; j < e.in.Jobs(); j++ {
			if j != k && e.in.Setup(a, j, k) != e.in.Setup(b, j, k) {
				return false
			}
		}
	}
	return true
}

func mostEnergy(in *problem.Instance) (total int64) {
	for k := range in.Jobs() {
		most := int64(0)
		for i := range in.Machines() {
			for l := range in.Modes() {
				most = max(most, in.Energy(i, k, l))
			}
		}
		total += most
	}
	return total
}

// parallel runs the tasks, lowest first, until one fails.
func (e *engine) parallel(tasks int, task func(i int) error) error {
	group, ctx := errgroup.WithContext(e.ctx)
	group.SetLimit(e.settings.Threads)
	for i := range tasks {
		group.Go(func() error {
			if ctx.Err() != nil {
				return errStopped
			}
			return task(i)
		})
	}
	return group.Wait()
}

func (e *engine) advance(share float64) {
	e.progress.Lock()
	defer e.progress.Unlock()
	if e.done += share; e.settings.Progress != nil {
		e.settings.Progress(min(1, e.done))
	}
}

// toBeat returns the greatest energy that would be news within a makespan.
func toBeat(front *archive, makespan, maxEnergy int64) int64 {
	if best, ok := front.LeastY(makespan); ok {
		return min(best.Y-1, maxEnergy)
	}
	return maxEnergy
}

// solutions builds and evaluates the schedule of each entry.
func (e *engine) solutions(entries []entry) ([]problem.Solution, error) {
	solutions := make([]problem.Solution, len(entries))
	w := worker{engine: e}
	plans := map[*origin][]int{}
	for i, en := range entries {
		plans[en.Item] = append(plans[en.Item], i)
	}
	for o, indices := range plans {
		schedule := func(int64) problem.Schedule { return o.schedule }
		if o.schedule == nil {
			plan, err := w.plan(o.sets)
			if err != nil {
				return nil, err
			}
			schedule = func(makespan int64) problem.Schedule { return sequence.Schedule(plan.Orders(), plan.Modes(makespan)) }
		}
		for _, i := range indices {
			s := schedule(entries[i].X)
			v, err := e.in.Evaluate(s)
			if err != nil || v.Makespan != entries[i].X || v.Energy != entries[i].Y {
				return nil, errors.Join(errors.New("internal error: a schedule does not have the value that the exact engine gave it"), err)
			}
			solutions[i] = problem.Solution{Schedule: s, Value: v}
		}
	}
	return solutions, nil
}
