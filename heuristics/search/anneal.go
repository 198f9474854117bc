package search

import (
	"math"

	"github.com/greenfront/greenfront/internal/stair"
	"github.com/greenfront/greenfront/problem"
)

// stride is how many steps pass between two looks at the budget.
const stride = 64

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
// and lowers the cap each time it is met. It stops at a makespan of enough.
func (k *kernel) shorten(m *meter, c cooling, best *record, enough float64, improved func()) {
	penalty := tune("w", 6)
	adapt := tune("adapt", 0)
	k.reprice(best.makespan-k.least, penalty)
	for spent := m.spent(); spent < 1 && best.makespan > enough; spent = m.spent() {
		temperature := k.grain * c.at(spent)
		for range stride {
			if k.try(temperature) && k.withinLimit() {
				best.orders, best.makespan = k.copyOrders(best.orders), k.makespan()
				k.reprice(best.makespan-k.least, penalty)
				improved()
			}
		}
		m.used += stride
		if adapt > 0 {
			total := 0.0
			for i := range k.lanes {
				l := &k.lanes[i]
				if l.load() > k.limit {
					l.weight *= 1 + adapt
				}
				l.weight += (1 - l.weight) * adapt * tune("decay", 0.3)
				total += l.weight
			}
			for i := range k.lanes {
				k.lanes[i].weight *= float64(len(k.lanes)) / total
			}
			k.reprice(k.limit, penalty)
		}
	}
}

func (k *kernel) withinLimit() bool {
	for i := range k.lanes {
		if k.lanes[i].load() > k.limit {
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
	front *stair.Collector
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
	k.set(s.aim, orders, rate*tune("tick", 0.05)) // so that setups shrink even where time is spare
	k.reprice(float64(limit), rate*tune("ew", 6))

	var best [][]int
	least, toBeat := math.Inf(1), s.toBeat(limit)
	for spent := m.spent(); spent < 1; spent = m.spent() {
		temperature, within := rate*k.grain*c.at(spent), k.withinLimit()
		for range stride {
			if before := k.cost; !k.try(temperature) || k.cost == before || !k.withinLimit() {
				continue
			}
			within = true
			energy := k.energy()
			if energy < least {
				best, least = k.copyOrders(best), energy
			}
			// Modes come in steps, so an assignment that is not the best with
			// mixed modes may still be the best with real ones.
			if energy < toBeat && s.credit > 0 && k.in.Jobs() <= 2*stair.ExactJobs {
				s.expand()
				toBeat = s.toBeat(limit)
			}
		}
		m.used, s.credit = m.used+stride, s.credit+stride*stepEffort
		if within {
			k.reprice(k.limit, max(rate*tune("ewmin", 1), k.penalty*tune("down", 0.98)))
		} else {
			k.reprice(k.limit, min(1e3*rate, k.penalty*tune("up", 1.03)))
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
