package alns

import (
	"errors"
	"sort"

	"github.com/greenfront/greenfront/pareto"
	"github.com/greenfront/greenfront/problem"
)

// An Archive keeps nondominated schedules, packed: each machine's count, then
// its tasks as job × modes + mode. It thins itself past about two million
// numbers, and reuses the memory of the schedules that it drops.
type Archive struct {
	front pareto.Archive[int64, []uint32]
	free  [][]uint32
}

func point(v problem.Value) pareto.Point[int64] {
	return pareto.Point[int64]{X: v.Makespan, Y: v.Energy}
}

// Len returns the number of schedules.
func (a *Archive) Len() int { return a.front.Len() }

// Box returns the least and the greatest of each objective.
func (a *Archive) Box() (ideal, nadir problem.Value) {
	first, last := a.front.Entries()[0], a.front.Entries()[a.Len()-1]
	return problem.Value{Makespan: first.X, Energy: last.Y}, problem.Value{Makespan: last.X, Energy: first.Y}
}

func (a *Archive) takes(v problem.Value) bool { return !a.front.Covers(point(v)) }

// Offer stores the schedule unless another covers it.
func (a *Archive) Offer(s *State) {
	v := s.Value()
	if !a.takes(v) {
		return
	}
	entries := a.front.Entries()
	firstDominated := sort.Search(len(entries), func(x int) bool { return entries[x].X >= v.Makespan })
	for x := firstDominated; x < len(entries) && entries[x].Y >= v.Energy; x++ {
		a.free = append(a.free, entries[x].Item)
	}
	var packed []uint32
	if last := len(a.free) - 1; last >= 0 {
		packed, a.free = a.free[last], a.free[:last]
	}
	packed = s.Pack(packed)
	a.front.Add(point(v), packed)
	if most := max(200, 2_000_000/len(packed)); a.Len() > most {
		kept := a.front.Thinned(3 / float64(most))
		a.front = pareto.Archive[int64, []uint32]{}
		for _, e := range kept {
			a.front.Add(e.Point, e.Item)
		}
	}
}

// Pack writes the schedule over buffer, which may be nil.
func (s *State) Pack(buffer []uint32) []uint32 {
	buffer = buffer[:0]
	if buffer == nil {
		buffer = make([]uint32, 0, len(s.jobs)+len(s.mode))
	}
	for _, jobs := range s.jobs {
		buffer = append(buffer, uint32(len(jobs)))
		for _, k := range jobs {
			buffer = append(buffer, uint32(k*s.in.Modes()+s.mode[k]))
		}
	}
	return buffer
}

// Unpack loads what Pack wrote.
func (s *State) Unpack(packed []uint32) {
	s.reset()
	for i := range s.jobs {
		for at, task := range packed[1 : 1+packed[0]] {
			k := int(task) / s.in.Modes()
			s.mode[k] = int(task) % s.in.Modes()
			s.insert(i, at, k)
		}
		packed = packed[1+packed[0]:]
	}
}

// ErrNoEnergy is the error for a front of an instance without powers.
var ErrNoEnergy = errors.New("a front needs the machines' powers")

// Merge returns the front of the searches' archives, by rising makespan.
func Merge(searches []*Search) []problem.Solution {
	s := searches[0]
	for _, other := range searches[1:] {
		for _, e := range other.Archive.front.Entries() {
			s.Unpack(e.Item)
			s.offer()
		}
	}
	front := make([]problem.Solution, s.Archive.Len())
	for x, e := range s.Archive.front.Entries() {
		s.Unpack(e.Item)
		front[x] = s.Solution()
	}
	return front
}

// StartFront gives the search an archive with a schedule near each end.
func (s *Search) StartFront() {
	s.Archive = new(Archive)
	s.ConstructLeastEnergy()
	s.offer()
	s.Objective = Objective{TimeOnly: true}
	s.Construct(false)
	s.Descend()
	s.Objective = Objective{}
}
