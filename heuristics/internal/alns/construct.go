package alns

import (
	"math"
	"slices"
)

// An option is a job at a place, with a cost.
type option struct {
	cost             float64
	job, machine, at int
}

// nth reorders options so that none before position k costs more than the one
// at k, and none after it less, in linear time on average.
func nth(options []option, k int) option {
	for low, high := 0, len(options)-1; low < high; {
		pivot := options[k].cost
		i, j := low, high
		for i <= j {
			for options[i].cost < pivot {
				i++
			}
			for options[j].cost > pivot {
				j--
			}
			if i <= j {
				options[i], options[j] = options[j], options[i]
				i, j = i+1, j-1
			}
		}
		if j < k {
			low = i
		}
		if k < i {
			high = j
		}
	}
	return options[k]
}

// shortlist returns how many of the best candidates a semi-greedy step draws from.
func (s *Search) shortlist(candidates int) int {
	return max(1, int(s.params.Greediness*float64(candidates)))
}

func (s *Search) drawOption() option {
	return nth(s.options, s.Rand.IntN(s.shortlist(len(s.options))))
}

// Construct builds the working schedule as in section 4.3.3, in random modes
// or the fastest. Out of time, it appends each job left where it ends first.
func (s *Search) Construct(randomModes bool) {
	const mostPairs = 2000 // ranked in one step; past that, a sample of the jobs
	s.reset()
	left := s.removed[:0]
	fastest := s.in.FastestMode()
	for k := range s.mode {
		left = append(left, k)
		s.mode[k] = fastest
		if randomModes {
			s.mode[k] = s.Rand.IntN(s.in.Modes())
		}
	}
	s.removed = left
	for len(left) > 0 && !s.Stopped() {
		s.shuffle(left)
		s.listEnds(left[:min(len(left), 1+mostPairs/len(s.jobs))])
		o := s.drawOption()
		s.insert(o.machine, o.at, o.job)
		at := slices.Index(left, o.job)
		left = slices.Delete(left, at, at+1)
	}
	s.appendAll(left)
}

func (s *Search) listEnds(jobs []int) {
	s.options = s.options[:0]
	for i, own := range s.jobs {
		last := s.job(i, len(own)-1)
		for _, k := range jobs {
			if t := s.time(i, k); t >= 0 {
				end := s.load[i] + t + s.in.Setup(i, last, k)
				s.options = append(s.options, option{float64(end), k, i, len(own)})
			}
		}
	}
}

// appendAll is the quick way to finish a schedule.
func (s *Search) appendAll(jobs []int) {
	for x := range jobs {
		s.listEnds(jobs[x : x+1])
		o := nth(s.options, 0)
		s.insert(o.machine, o.at, o.job)
	}
}

// ConstructLeastEnergy builds a working schedule of the least possible energy.
func (s *Search) ConstructLeastEnergy() {
	s.reset()
	for k := range s.mode {
		machine, least := 0, int64(math.MaxInt64)
		for i := range s.jobs {
			for l := range s.in.Modes() {
				e := s.in.Energy(i, k, l)
				if e >= 0 && (e < least || e == least && s.load[i] < s.load[machine]) {
					machine, least = i, e
					s.mode[k] = l
				}
			}
		}
		at, _ := s.bestPlace(machine, k)
		s.insert(machine, at, k)
	}
}
