package alns

import (
	"math"
	"slices"

	"github.com/greenfront/greenfront/problem"
)

// The neighbourhoods of sections 4.3.5 and 6.2.2.1.
const (
	relocation = iota
	swapBetween
	swapWithin
	speed
)

// Descend is random variable neighbourhood descent with first improvement.
func (s *Search) Descend() {
	all := [...]int{relocation, swapBetween, swapWithin, speed}
	kinds := all[:]
	if s.Objective.TimeOnly || s.in.Modes() == 1 {
		kinds = all[:speed]
	}
	s.offer()
	for left := len(kinds); left > 0 && !s.Stopped(); {
		x := s.Rand.IntN(left)
		s.sortMachines()
		moved := s.scan(kinds[x])
		if moved {
			s.offer()
			left = len(kinds)
		} else {
			left--
			kinds[x], kinds[left] = kinds[left], kinds[x]
		}
	}
}

func (s *Search) offer() {
	if s.Archive != nil {
		s.Archive.Offer(s.State)
	}
}

// scan makes the first acceptable move of a kind, from the longest machine down.
// A machine is closed once it has no such move with any other; whichever of a
// pair changes later is open again, and answers for the pair.
func (s *Search) scan(kind int) bool {
	for _, a := range s.order {
		if kind != speed && s.open[a]>>kind&1 == 0 {
			continue
		}
		if s.Stopped() {
			return false
		}
		moved := s.scanMachine(kind, a)
		if moved {
			return true
		}
		s.open[a] &^= 1 << kind
	}
	return false
}

func (s *Search) scanMachine(kind, a int) bool {
	switch kind {
	case speed:
		return s.changeSpeed(a)
	case swapWithin:
		return s.swapOn(a)
	}
	for _, b := range slices.Backward(s.order) {
		moved := s.scanPair(kind, a, b)
		if moved {
			return true
		}
	}
	return false
}

// scanPair makes the first acceptable relocation or swap between two machines,
// which may be the same.
func (s *Search) scanPair(kind, a, b int) (moved bool) {
	switch {
	case kind == swapBetween && a == b:
		return false
	case kind == swapBetween:
		return s.swapAcross(a, b)
	case a == b:
		return s.relocateOn(a)
	}
	moved = s.relocate(a, b)
	if !moved && s.open[b]>>relocation&1 == 0 {
		moved = s.relocate(b, a)
	}
	return moved
}

// accepts judges a move that leaves machines a and b, which may be the same,
// with those loads, and adds that much energy. A sideways move that it accepts
// counts against the limit, so the caller must make it.
func (s *Search) accepts(a, b int, loadA, loadB, energy int64) bool {
	longer, was := max(loadA, loadB), max(s.load[a], s.load[b])
	shorter := longer < was || longer == was && loadA+loadB < s.load[a]+s.load[b]
	if s.Objective.TimeOnly && !s.pareto {
		return shorter
	}
	now := problem.Value{Makespan: s.load[s.order[0]], Energy: s.energy}
	next := problem.Value{Makespan: longer, Energy: s.energy + energy}
	for _, i := range s.order {
		if i != a && i != b {
			next.Makespan = max(longer, s.load[i])
			break
		}
	}
	switch {
	case next.Makespan >= now.Makespan && energy >= 0:
		return next == now && shorter
	case !s.pareto:
		return s.Objective.Better(next, now)
	case next.Makespan <= now.Makespan && energy <= 0:
		return true
	case s.sidewaysMoves > 0 && s.Archive.takes(next):
		s.sidewaysMoves--
		return true
	}
	return false
}

// bound returns a load above which no move between a and b is acceptable, if it
// adds that much energy.
func (s *Search) bound(a, b int, energy int64) int64 {
	if !s.Objective.TimeOnly && energy < 0 {
		return math.MaxInt64
	}
	return max(s.load[a], s.load[b])
}

func (s *Search) relocate(a, b int) bool {
	for x, k := range s.jobs[a] {
		t := s.time(b, k)
		if t < 0 {
			continue
		}
		energy := s.energyOf(b, k) - s.energyOf(a, k)
		at, setup := s.bestPlace(b, k)
		loadB := s.load[b] + t + setup
		if loadB > s.bound(a, b, energy) {
			continue
		}
		accepted := s.accepts(a, b, s.load[a]-s.saving(a, x), loadB, energy)
		if accepted {
			s.insert(b, at, s.remove(a, x))
			return true
		}
	}
	return false
}

func (s *Search) relocateOn(a int) bool {
	for x, k := range s.jobs[a] {
		now := s.detour(a, s.job(a, x-1), k, s.job(a, x+1))
		for at := range len(s.jobs[a]) + 1 {
			if at != x && at != x+1 && s.detour(a, s.job(a, at-1), k, s.job(a, at)) < now {
				if at > x {
					at--
				}
				s.insert(a, at, s.remove(a, x))
				return true
			}
		}
	}
	return false
}

func (s *Search) swapAcross(a, b int) bool {
	s.rest = s.rest[:0]
	for y, k := range s.jobs[b] {
		s.rest = append(s.rest, s.load[b]-s.time(b, k)-s.around(b, y, k))
	}
	for x, j := range s.jobs[a] {
		timeJ := s.time(b, j)
		if timeJ < 0 {
			continue
		}
		restA := s.load[a] - s.time(a, j) - s.around(a, x, j)
		for y, k := range s.jobs[b] {
			var energy int64
			if !s.Objective.TimeOnly {
				energy = s.energyOf(b, j) - s.energyOf(a, j) + s.energyOf(a, k) - s.energyOf(b, k)
			}
			most := s.bound(a, b, energy)
			timeK := s.time(a, k)
			if timeK < 0 || s.rest[y]+timeJ > most || restA+timeK > most {
				continue
			}
			loadA := restA + timeK + s.around(a, x, k)
			if loadA > most {
				continue
			}
			accepted := s.accepts(a, b, loadA, s.rest[y]+timeJ+s.around(b, y, j), energy)
			if accepted {
				s.swap(a, x, b, y)
				return true
			}
		}
	}
	return false
}

func (s *Search) swapOn(a int) bool {
	jobs := s.jobs[a]
	for x, j := range jobs {
		for y := x + 1; y < len(jobs); y++ {
			k := jobs[y]
			var change int64
			if y == x+1 {
				before, after := s.job(a, x-1), s.job(a, y+1)
				swapped := s.arc(a, before, k) + s.arc(a, k, j) + s.arc(a, j, after)
				change = swapped - s.around(a, x, j) - s.arc(a, k, after)
			} else {
				change = s.around(a, x, k) + s.around(a, y, j) - s.around(a, x, j) - s.around(a, y, k)
			}
			if change < 0 {
				s.swap(a, x, a, y)
				return true
			}
		}
	}
	return false
}

func (s *Search) changeSpeed(a int) bool {
	modes := s.in.Modes()
	first := s.Rand.IntN(modes)
	for x, k := range s.jobs[a] {
		for step := range modes {
			l := (first + step) % modes
			load := s.load[a] - s.time(a, k) + s.in.Duration(a, k, l)
			accepted := s.accepts(a, a, load, load, s.in.Energy(a, k, l)-s.energyOf(a, k))
			if accepted {
				s.remove(a, x)
				s.mode[k] = l
				s.insert(a, x, k)
				return true
			}
		}
	}
	return false
}
