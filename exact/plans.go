package exact

import (
	"math"
	"math/bits"
	"slices"
	"sync"

	"github.com/greenfront/greenfront/internal/frontier"
)

const (
	// maxStair bounds the steps of one stair and those it is built on, and
	// maxCached those of all stairs kept.
	maxStair  = 4 << 20
	maxCached = 8 << 20
)

type setKey struct {
	machine int
	set     jobSet
}

// A cache keeps the orders and stairs of sets. It starts afresh when full.
type cache struct {
	mu     sync.Mutex
	stairs map[setKey]*frontier.Frontier
	orders map[setKey]frontier.Machine
	steps  int
}

// useCache runs f with the cache locked, after making room for that many steps.
func (e *engine) useCache(steps int, f func()) {
	c := &e.cache
	c.mu.Lock()
	defer c.mu.Unlock()
	if c.steps += steps; c.stairs == nil || c.steps > e.cachedSteps() {
		c.stairs, c.orders, c.steps = map[setKey]*frontier.Frontier{}, map[setKey]frontier.Machine{}, steps
	}
	f()
}

// entryOverhead is about what a cache entry costs, in steps.
const entryOverhead = 8

// A worker turns sets into orders and stairs. Each thread has its own.
type worker struct {
	*engine
	builder frontier.Builder
}

func (w *worker) plan(sets []jobSet) (frontier.Assignment, error) {
	plan := make(frontier.Assignment, len(sets))
	for i, set := range sets {
		var err error
		plan[i] = w.order(i, set)
		if plan[i].Frontier, err = w.stair(i, set); err != nil {
			return nil, err
		}
	}
	return plan, nil
}

// stair builds on the stair of the set without its smallest job.
func (w *worker) stair(machine int, set jobSet) (s *frontier.Frontier, err error) {
	if set == 0 {
		return frontier.Empty(), nil
	}
	key := setKey{machine, set}
	if w.useCache(0, func() { s = w.cache.stairs[key] }); s != nil {
		return s, nil
	}
	bit := bits.Len64(set) - 1
	if s, err = w.stair(machine, set&^(1<<bit)); err != nil {
		return nil, err
	}
	if err := w.checkStair(s.Size + len(s.Choices)*min(w.in.Modes(), 2)); err != nil {
		return nil, err
	}
	s = w.builder.Add(s, w.in, machine, w.jobs[bit], 1)
	w.useCache(len(s.Choices)+entryOverhead, func() { w.cache.stairs[key] = s })
	return s, nil
}

// order returns the best order of a member, and its exact setups.
func (w *worker) order(machine int, set jobSet) (m frontier.Machine) {
	key := setKey{machine, set}
	if w.useCache(0, func() { m = w.cache.orders[key] }); m.Order != nil || set == 0 {
		return m
	}
	t := w.tables[machine]
	s := sequencer{engine: w.engine, table: t, machine: machine, floor: t.setup(set)}
	// The table's value is exact, or off by its rounding, or saturated.
	for _, s.best = range []int64{s.floor + 1, s.floor + 1 + int64(len(w.jobs))*t.unit, math.MaxInt64} {
		s.seen = map[[2]uint64]int64{}
		if s.prepend(set, -1, 0); s.order != nil {
			break
		}
	}
	m = frontier.Machine{Order: s.order, Setup: s.best}
	w.useCache(entryOverhead, func() { w.cache.orders[key] = m })
	return m
}

// A sequencer finds a best order from its last job backwards, with the table
// as the bound for the jobs still to place.
type sequencer struct {
	*engine
	table       *table
	machine     int
	floor, best int64
	tail, order []int
	seen        map[[2]uint64]int64
}

func (s *sequencer) prepend(rest jobSet, next int, cost int64) {
	if rest == 0 {
		if cost += s.setup(s.machine, next, next); cost < s.best {
			s.best, s.order = cost, slices.Clone(s.tail)
			slices.Reverse(s.order)
		}
		return
	}
	key := [2]uint64{rest, uint64(next)}
	if before, ok := s.seen[key]; ok && before <= cost {
		return
	}
	s.seen[key] = cost
	floor := s.table.setup(rest)
	for left := rest; left != 0 && s.best > s.floor; left &= left - 1 {
		bit, with := bits.TrailingZeros64(left), cost
		if next >= 0 {
			with += s.setup(s.machine, bit, next)
		}
		if with+floor < s.best {
			s.tail = append(s.tail, s.jobs[bit])
			s.prepend(rest&^(1<<bit), bit, with)
			s.tail = s.tail[:len(s.tail)-1]
		}
	}
}
