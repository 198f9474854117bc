package alns

import (
	"cmp"
	"math"
	"slices"
)

// RemovalNames names the removals of section 4.3.4, in the order of a [Step].
func RemovalNames() []string {
	return []string{"random", "greedy", "semi-greedy", "random-machine", "longest-machine", "shaw"}
}

var removals = [operators]func(s *Search, q int){
	(*Search).removeRandom, (*Search).removeCostliest, (*Search).removeCostly,
	(*Search).removeFromRandomMachine, (*Search).removeFromLongestMachine, (*Search).removeSimilar,
}

// listJobs lists every job at minus its setup and processing time, so that the
// costliest rank first.
func (s *Search) listJobs() []option {
	s.options = s.options[:0]
	for i, jobs := range s.jobs {
		for at, k := range jobs {
			ticks := s.time(i, k) + s.in.Setup(i, s.job(i, at-1), k)
			s.options = append(s.options, option{-float64(ticks), k, i, at})
		}
	}
	return s.options
}

// takeAmong removes q jobs at random from those that rank in the first pool.
func (s *Search) takeAmong(list []option, pool, q int) {
	nth(list, pool-1)
	for x := range q {
		y := x + s.Rand.IntN(pool-x)
		list[x], list[y] = list[y], list[x]
		o := list[x]
		s.removed = append(s.removed, s.remove(o.machine, slices.Index(s.jobs[o.machine], o.job)))
	}
}

func (s *Search) removeRandom(q int)    { s.takeAmong(s.listJobs(), len(s.mode), q) }
func (s *Search) removeCostliest(q int) { s.takeAmong(s.listJobs(), q, q) }
func (s *Search) removeCostly(q int)    { s.takeAmong(s.listJobs(), max(q, s.shortlist(len(s.mode))), q) }

func (s *Search) removeSimilar(q int) {
	list := s.listJobs()
	seed := list[s.Rand.IntN(len(list))].cost
	for x := range list {
		list[x].cost = math.Abs(list[x].cost - seed)
	}
	s.takeAmong(list, q, q)
}

func (s *Search) removeFromRandomMachine(q int) {
	s.shuffle(s.order)
	s.takeFirst(q)
}

func (s *Search) removeFromLongestMachine(q int) {
	s.sortMachines()
	s.takeFirst(q)
}

func (s *Search) takeFirst(q int) {
	for _, i := range s.order {
		for len(s.removed) < q && len(s.jobs[i]) > 0 {
			s.removed = append(s.removed, s.remove(i, 0))
		}
	}
}

// sortMachines orders the machines by falling load.
func (s *Search) sortMachines() {
	slices.SortStableFunc(s.order, func(a, b int) int { return cmp.Compare(s.load[b], s.load[a]) })
}
