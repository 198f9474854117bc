package search

import (
	"cmp"
	"slices"

	"github.com/greenfront/greenfront/internal/bound"
	"github.com/greenfront/greenfront/problem"
)

// An option is a machine that a job may go to.
type option struct {
	machine, job int32
	work         float64 // the job's ticks there
	floor        float64 // the least that this adds to the machine's cost
	row          []link  // filled in by a kernel, in its own copy
}

// An aim is what an annealing run lowers, apart from overruns of the cap: the
// machines' loads, or their energy with modes mixed freely.
type aim struct {
	// options[first[job]:first[job+1]] are a job's, by rising floor. Those of
	// job n, a machine's start and end, are by machine.
	options []option
	first   []int32
	hulls   []bound.Hull // by machine, per tick of work; nil for loads
	modes   []int        // by machine: the mode that work is counted in
	// grain is a typical difference between two good places for a job, in ticks.
	grain float64
	// least is the step in which loads change.
	least float64
}

// loadAim lowers the loads with every job in the fastest mode.
func loadAim(in *problem.Instance, s *setups) *aim {
	return newAim(in, s, &aim{modes: slices.Repeat([]int{in.FastestMode()}, in.Machines())}, in.Eligible)
}

// thriftyAim lowers the loads among the schedules of least energy.
func thriftyAim(in *problem.Instance, s *setups) *aim {
	thriftiest, least := make([]int, in.Jobs()), make([]int64, in.Jobs())
	for k := range least {
		machine, mode := bound.LeastEnergyPlacement(in, k)
		thriftiest[k], least[k] = machine, in.Energy(machine, k, mode)
	}
	a := &aim{modes: make([]int, in.Machines())}
	for i := range a.modes {
		hull := bound.NewHull(in, i)
		for l := range in.Modes() {
			best := hull[len(hull)-1]
			if v := bound.VertexOf(in, i, l); v.Time == best.Time && v.Energy == best.Energy {
				a.modes[i] = l
			}
		}
	}
	return newAim(in, s, a, func(i, k int) bool {
		return i == thriftiest[k] || in.Energy(i, k, a.modes[i]) == least[k]
	})
}

// energyAim lowers the energy.
func energyAim(in *problem.Instance, s *setups) *aim {
	a := &aim{modes: slices.Repeat([]int{in.FastestMode()}, in.Machines())}
	for i := range in.Machines() {
		hull := bound.NewHull(in, i)
		for at, perWork := 0, hull[0].Time; at < len(hull); at++ {
			hull[at].Time, hull[at].Energy = hull[at].Time/perWork, hull[at].Energy/perWork
		}
		a.hulls = append(a.hulls, hull)
	}
	return newAim(in, s, a, in.Eligible)
}

func newAim(in *problem.Instance, s *setups, a *aim, allowed func(machine, job int) bool) *aim {
	step, spread := s.unit, 0.0
	for k := range in.Jobs() {
		var choices []option
		var works []float64
		for i := range in.Machines() {
			if !allowed(i, k) {
				continue
			}
			duration := in.Duration(i, k, a.modes[i])
			c := option{machine: int32(i), job: int32(k), work: float64(duration), floor: float64(duration)}
			if a.hulls != nil {
				c.floor *= a.hulls[i][len(a.hulls[i])-1].Energy
			}
			choices, works = append(choices, c), append(works, c.work)
			step = bound.CommonStep(step, duration)
		}
		slices.SortStableFunc(choices, func(a, b option) int { return cmp.Compare(a.floor, b.floor) })
		slices.Sort(works)
		a.first, a.options = append(a.first, int32(len(a.options))), append(a.options, choices...)
		// The second term stands in where machines are alike.
		spread += works[len(works)/2] - works[0] + works[0]/8
	}
	a.first = append(a.first, int32(len(a.options)))
	for i := range in.Machines() {
		a.options = append(a.options, option{machine: int32(i), job: int32(in.Jobs())})
	}
	a.least = float64(step)
	// These weights, like the temperatures, were fitted on generated instances.
	a.grain = 0.045*spread/float64(in.Jobs()) + 0.2*s.spread
	return a
}
