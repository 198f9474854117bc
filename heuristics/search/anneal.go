package search

import (
	"math"

	"github.com/greenfront/greenfront/internal/frontier"
	"github.com/greenfront/greenfront/problem"
)

const (
	// stride is how many steps pass between two looks at the budget.
	stride = 64
	// penalty is what a tick past the cap costs, in ticks of load.
	penalty = 6
)

// A cooling is a run of temperatures, in grains.
type cooling struct {
	hot, cold float64
}

func (c cooling) at(spent float64) float64 { return c.hot * math.Pow(c.cold/c.hot, spent) }

// part returns the temperatures from one share of the run to another.
func (c cooling) part(from, to float64) cooling { return cooling{c.at(from), c.at(to)} }

// A record is the best orders of a run, and their makespan.
type record struct {
	orders   [][]int
	makespan float64
}

// shorten anneals the kernel's loads under a cap just below the best makespan,
// and lowers the cap each time that is beaten. It stops at a makespan of enough.
func (k *kernel) shorten(m *meter, c cooling, best *record, enough float64, improved func()) {
	gap := max(k.least, k.grain/10)
	k.reprice(best.makespan-gap, penalty)
	heat := 1.0
	for spent := m.spent(); spent < 1 && best.makespan > enough; spent = m.spent() {
		temperature, moved := heat*k.grain*c.at(spent), false
		for range stride {
			if before := k.cost; !k.try(temperature) || k.cost == before {
				continue
			}
			if moved = true; k.within(best.makespan - k.least) {
				best.orders, best.makespan = k.copyOrders(best.orders), k.makespan()
				k.reprice(best.makespan-gap, penalty)
				improved()
			}
		}
		m.used += stride
		heat = k.thawed(heat, moved)
		k.reweigh()
	}
}

// thawed returns how much hotter than planned to run: more while nothing moves,
// which on a small instance can be the case at any planned temperature.
func (k *kernel) thawed(heat float64, moved bool) float64 {
	const thaw, stepsPerJob = 1.05, 30
	if k.frozen++; moved {
		k.frozen = 0
		return max(1, heat/thaw)
	}
	if k.frozen*stride > stepsPerJob*k.in.Jobs() {
		return min(heat*thaw*thaw, 1e6)
	}
	return heat
}

// reweigh makes time dearer on the machines that are past the cap, like the
// prices of a Lagrangian relaxation.
func (k *kernel) reweigh() {
	const rise, decay = 1.02, 0.004
	total := 0.0
	for i := range k.lanes {
		l := &k.lanes[i]
		if l.load() > k.limit {
			l.weight *= rise
		}
		l.weight += (1 - l.weight) * decay
		total += l.weight
	}
	for i := range k.lanes {
		k.lanes[i].weight *= float64(len(k.lanes)) / total
	}
	k.reprice(k.limit, k.penalty)
}

// within reports whether every lane ends by the limit.
func (k *kernel) within(limit float64) bool {
	for i := range k.lanes {
		if k.lanes[i].load() > limit {
			return false
		}
	}
	return true
}

// energy returns the lanes' energy within the cap, with modes mixed freely.
func (k *kernel) energy() (total float64) {
	for i := range k.lanes {
		l := &k.lanes[i]
		total += l.hull.Energy(l.work, k.limit-l.setup)
	}
	return total
}

// signature is the same for schedules that assign jobs alike and have the same
// setups in all.
func (k *kernel) signature() (sum uint64) {
	for i := range k.lanes {
		for _, s := range k.lanes[i].slots {
			x := (uint64(i)<<32 | uint64(s.job) + 1) * 0x9e3779b97f4a7c15
			sum += (x^x>>29)*0xbf58476d1ce4e5b9>>7 + uint64(s.setup)
		}
	}
	return sum
}

// A saver anneals energy under makespan caps, and collects what it finds.
type saver struct {
	*kernel
	aim   *aim
	goal  problem.Goal
	front *frontier.Collector
	seen  map[uint64]bool
	// credit is the effort that staircases may still take; steps earn it.
	credit int
}

// stepEffort is what a step earns, in steps of a staircase.
const stepEffort = 40

// save anneals the energy of the orders within a makespan.
func (s *saver) save(m *meter, c cooling, orders [][]int, limit int64) {
	k := s.kernel
	k.set(s.aim, orders, 0)
	k.reprice(float64(limit), 0)
	// rate is the energy of a typical tick, which turns grains into energy.
	load := 0.0
	for i := range k.lanes {
		load += k.lanes[i].load()
	}
	rate := max(k.energy()/max(load, 1), 1e-9)
	k.set(s.aim, orders, rate/20) // so that setups shrink even where time is spare
	k.reprice(float64(limit), rate*penalty)

	var best [][]int
	least, toBeat := math.Inf(1), s.toBeat(limit)
	for spent := m.spent(); spent < 1; spent = m.spent() {
		temperature, within := rate*k.grain*c.at(spent), k.within(k.limit)
		for range stride {
			if before := k.cost; !k.try(temperature) || k.cost == before || !k.within(k.limit) {
				continue
			}
			within = true
			energy := k.energy()
			if energy < least {
				best, least = k.copyOrders(best), energy
			}
			// Modes come in steps, so an assignment that is not the best with
			// mixed modes may still be the best with real ones.
			if energy < toBeat && s.credit > 0 {
				s.expand()
				toBeat = s.toBeat(limit)
			}
		}
		m.used, s.credit = m.used+stride, s.credit+stride*stepEffort
		// The penalty is just high enough to be within the cap much of the time.
		if within {
			k.reprice(k.limit, max(rate, k.penalty*0.98))
		} else {
			k.reprice(k.limit, min(1e3*rate, k.penalty*1.03))
		}
	}
	if best != nil {
		k.set(s.aim, best, 0)
	}
	s.expand()
}

func (s *saver) toBeat(limit int64) float64 {
	if v, _, ok := s.front.Best(problem.Goal{Minimize: problem.Energy, MaxMakespan: problem.AtMost(limit)}); ok {
		return float64(v.Energy)
	}
	return math.Inf(1)
}

// expand gives the collector the kernel's schedule, unless it has had it.
func (s *saver) expand() {
	if key := s.signature(); !s.seen[key] {
		s.seen[key] = true
		s.credit -= s.front.Expand(s.copyOrders(nil), s.goal)
	}
}
