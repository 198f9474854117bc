package alns

import (
	"math"
	"slices"

	"github.com/greenfront/greenfront/problem"
)

// InsertionNames names the insertions of section 4.3.4, in the order of a [Step].
func InsertionNames() []string {
	return []string{"greedy", "semi-greedy", "lambda", "ils", "regret", "hungarian"}
}

var insertions = [operators]func(s *Search, jobs []int){
	(*Search).insertGreedy, (*Search).insertSemiGreedy, (*Search).insertLambda,
	(*Search).insertILS, (*Search).insertRegret, (*Search).insertHungarian,
}

// insertionCost returns the cost of job k on machine i, where it adds that much setup.
// Time past the ceiling counts several times, and energy counts if the objective has it.
func (s *Search) insertionCost(i, k int, setup int64) float64 {
	const overtime = 4
	added := setup + s.time(i, k)
	late := max(0, s.load[i]+added-s.ceiling) - max(0, s.load[i]-s.ceiling)
	cost := float64(added) + overtime*float64(late)
	if s.Objective.TimeOnly {
		return cost
	}
	timeShare := cost / float64(len(s.jobs)) / float64(max(s.ceiling, 1))
	energyShare := float64(s.energyOf(i, k)) / float64(max(s.energyBefore, 1))
	return timeShare*(1-s.energyWeight) + energyShare*s.energyWeight
}

// prepareRepair sets the scales of insertionCost from the value before a removal,
// and draws the weight of energy.
func (s *Search) prepareRepair(v problem.Value) {
	s.ceiling = v.Makespan - 1
	s.energyBefore = v.Energy
	if !s.Objective.TimeOnly {
		s.energyWeight = s.Rand.Float64()
	}
}

// place returns the best place for job k on machine i; its cost is infinite if
// the machine cannot run the job.
func (s *Search) place(i, k int) option {
	if s.time(i, k) < 0 {
		return option{cost: math.Inf(1)}
	}
	at, setup := s.bestPlace(i, k)
	return option{s.insertionCost(i, k, setup), k, i, at}
}

// insertEach puts each job where choose says, while there is time.
func (s *Search) insertEach(jobs []int, choose func(s *Search, k int) option) {
	for x, k := range jobs {
		if s.Stopped() {
			s.appendAll(jobs[x:])
			return
		}
		o := choose(s, k)
		s.insert(o.machine, o.at, k)
	}
}

func (s *Search) cheapest(k int) option {
	best := s.place(0, k)
	for i := 1; i < len(s.jobs); i++ {
		if o := s.place(i, k); o.cost < best.cost {
			best = o
		}
	}
	return best
}

func (s *Search) cheap(k int) option {
	s.options = s.options[:0]
	for i, jobs := range s.jobs {
		for at := 0; at <= len(jobs) && s.time(i, k) >= 0; at++ {
			setup := s.detour(i, s.job(i, at-1), k, s.job(i, at))
			s.options = append(s.options, option{s.insertionCost(i, k, setup), k, i, at})
		}
	}
	return s.drawOption()
}

func (s *Search) anyMachine(k int) int {
	for {
		i := s.Rand.IntN(len(s.jobs))
		if s.time(i, k) >= 0 {
			return i
		}
	}
}

func (s *Search) anywhere(k int) option {
	i := s.anyMachine(k)
	return option{machine: i, at: s.Rand.IntN(len(s.jobs[i]) + 1)}
}

func (s *Search) onAnyMachine(k int) option { return s.place(s.anyMachine(k), k) }

func (s *Search) insertGreedy(jobs []int)     { s.insertEach(jobs, (*Search).cheapest) }
func (s *Search) insertSemiGreedy(jobs []int) { s.insertEach(jobs, (*Search).cheap) }
func (s *Search) insertILS(jobs []int)        { s.insertEach(jobs, (*Search).onAnyMachine) }

func (s *Search) insertLambda(jobs []int) {
	s.insertEach(jobs[:len(jobs)/2], (*Search).anywhere)
	s.insertGreedy(jobs[len(jobs)/2:])
}

// listPlaces fills s.places with a row for each job and a column for each machine.
func (s *Search) listPlaces(jobs []int) {
	s.places = s.places[:0]
	for _, k := range jobs {
		for i := range s.jobs {
			s.places = append(s.places, s.place(i, k))
		}
	}
}

func (s *Search) insertRegret(jobs []int) {
	m := len(s.jobs)
	s.listPlaces(jobs)
	for len(jobs) > 0 && !s.Stopped() {
		row, chosen := 0, option{}
		mostRegret := -1.0
		for x := range jobs {
			best, second := option{cost: math.Inf(1)}, math.Inf(1)
			for _, o := range s.places[x*m : (x+1)*m] {
				if o.cost < best.cost {
					best, second = o, best.cost
				} else if o.cost < second {
					second = o.cost
				}
			}
			if regret := second - best.cost; regret > mostRegret {
				mostRegret = regret
				row, chosen = x, best
			}
		}
		s.insert(chosen.machine, chosen.at, chosen.job)
		jobs = slices.Delete(jobs, row, row+1)
		s.places = slices.Delete(s.places, row*m, (row+1)*m)
		for x, k := range jobs {
			s.places[x*m+chosen.machine] = s.place(chosen.machine, k)
		}
	}
	s.appendAll(jobs)
}

// insertHungarian gives each batch of m jobs a machine each. A batch that
// eligibility leaves no such way is inserted greedily, as are the last jobs.
func (s *Search) insertHungarian(jobs []int) {
	for m := len(s.jobs); len(jobs) >= m && !s.Stopped(); jobs = jobs[m:] {
		s.listPlaces(jobs[:m])
		rows, ok := s.matcher.match(s.places)
		if !ok {
			s.insertGreedy(jobs[:m])
			continue
		}
		for i, x := range rows {
			s.insert(i, s.places[x*m+i].at, jobs[x])
		}
	}
	s.insertGreedy(jobs)
}
