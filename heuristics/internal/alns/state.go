package alns

import (
	"slices"

	"github.com/greenfront/greenfront/problem"
)

const none = problem.NoJob

// A State is a schedule whose loads and energy are kept up to date.
type State struct {
	in     *problem.Instance
	jobs   [][]int // by machine
	mode   []int   // by job
	load   []int64
	energy int64
	// open has, for each machine, a bit for each neighbourhood that has not
	// found it locally optimal since it last changed.
	open []uint8
}

const allOpen = 0xff

// NewState returns a state with no job placed.
func NewState(in *problem.Instance) *State {
	n, m := in.Jobs(), in.Machines()
	s := &State{
		in:   in,
		jobs: make([][]int, m),
		mode: make([]int, n),
		load: make([]int64, m),
		open: make([]uint8, m),
	}
	for i := range s.jobs {
		s.jobs[i] = make([]int, 0, n)
	}
	return s
}

// Value returns both objectives.
func (s *State) Value() problem.Value {
	return problem.Value{Makespan: slices.Max(s.load), Energy: s.energy}
}

// Copy makes s equal to from.
func (s *State) Copy(from *State) {
	for i, jobs := range from.jobs {
		s.jobs[i] = append(s.jobs[i][:0], jobs...)
	}
	copy(s.mode, from.mode)
	copy(s.load, from.load)
	copy(s.open, from.open)
	s.energy = from.energy
}

func (s *State) reset() {
	for i := range s.jobs {
		s.jobs[i] = s.jobs[i][:0]
		s.load[i] = 0
		s.open[i] = allOpen
	}
	s.energy = 0
}

// Set loads a valid schedule.
func (s *State) Set(schedule problem.Schedule) {
	s.reset()
	for i, tasks := range schedule {
		for at, t := range tasks {
			s.mode[t.Job] = t.Mode
			s.insert(i, at, t.Job)
		}
	}
}

// Solution returns a copy of the schedule, with its value.
func (s *State) Solution() problem.Solution {
	schedule := make(problem.Schedule, len(s.jobs))
	all := make([]problem.Task, len(s.mode))
	for i, jobs := range s.jobs {
		schedule[i], all = all[:len(jobs):len(jobs)], all[len(jobs):]
		for at, k := range jobs {
			schedule[i][at] = problem.Task{Job: k, Mode: s.mode[k]}
		}
	}
	return problem.Solution{Schedule: schedule, Value: s.Value()}
}

func (s *State) job(i, at int) int {
	if jobs := s.jobs[i]; uint(at) < uint(len(jobs)) {
		return jobs[at]
	}
	return none
}

func (s *State) arc(i, from, to int) int64 {
	if to == none {
		return 0
	}
	return s.in.Setup(i, from, to)
}

func (s *State) time(i, k int) int64     { return s.in.Duration(i, k, s.mode[k]) }
func (s *State) energyOf(i, k int) int64 { return s.in.Energy(i, k, s.mode[k]) }

// around returns the setups before and after job k if it stood at a position.
func (s *State) around(i, at, k int) int64 {
	return s.in.Setup(i, s.job(i, at-1), k) + s.arc(i, k, s.job(i, at+1))
}

// detour returns the setup time that job k adds between two others.
func (s *State) detour(i, before, k, after int) int64 {
	if after == none {
		return s.in.Setup(i, before, k)
	}
	return s.in.Setup(i, before, k) + s.in.Setup(i, k, after) - s.in.Setup(i, before, after)
}

// saving returns the time that the machine saves without the job at a position.
func (s *State) saving(i, at int) int64 {
	k := s.jobs[i][at]
	return s.time(i, k) + s.detour(i, s.job(i, at-1), k, s.job(i, at+1))
}

// bestPlace returns where job k adds the least setup time, and that time.
func (s *State) bestPlace(i, k int) (place int, added int64) {
	jobs := s.jobs[i]
	place, added = len(jobs), s.in.Setup(i, s.job(i, len(jobs)-1), k)
	before := none
	for at, after := range jobs {
		if d := s.in.Setup(i, before, k) + s.in.Setup(i, k, after) - s.in.Setup(i, before, after); d < added {
			place, added = at, d
		}
		before = after
	}
	return place, added
}

func (s *State) insert(i, at, k int) {
	s.jobs[i] = slices.Insert(s.jobs[i], at, k)
	s.load[i] += s.saving(i, at)
	s.energy += s.energyOf(i, k)
	s.open[i] = allOpen
}

func (s *State) remove(i, at int) int {
	k := s.jobs[i][at]
	s.load[i] -= s.saving(i, at)
	s.energy -= s.energyOf(i, k)
	s.jobs[i] = slices.Delete(s.jobs[i], at, at+1)
	s.open[i] = allOpen
	return k
}

// swap exchanges two jobs; on one machine, x must come before y.
func (s *State) swap(a, x, b, y int) {
	k := s.remove(b, y)
	j := s.remove(a, x)
	s.insert(a, x, k)
	s.insert(b, y, j)
}
