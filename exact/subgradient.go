package exact

import (
	"math"
	"slices"
)

const (
	// The step size starts at 1. It shrinks by stepShrink after every
	// stallsPerShrink steps without a better bound, and below leastStepSize the run ends.
	stepShrink      = 0.7
	stallsPerShrink = 4
	leastStepSize   = 0.02
	// deflection is the share of the last direction that stays in the next. It damps zigzags.
	deflection = 0.6
	// stepsPerDrop is how often columns are dropped by their reduced costs.
	stepsPerDrop = 8
)

// improveJobMultipliers raises the Lagrangian bound of a restricted problem by at
// most that many subgradient steps (Held, Wolfe and Crowder, "Validation of
// subgradient optimization", Mathematical Programming 6, 1974):
//
//	repeat:
//		give each machine its column of least reduced cost
//		stop if the bound is above the target
//		now and then, drop the columns that rule 3 excludes
//		gⱼ ← 1 − the number of those columns that hold job j
//		d ← g + deflection·d
//		π ← π + size·(target − bound)·d / |d|²
//
// It leaves in the problem the best multipliers, and their reduced costs. Rule 3
// holds for any multipliers, so a column that one step drops is not needed again.
func (w *window) improveJobMultipliers(p *restrictedProblem, steps int) {
	s := w.newSubgradient(p)
	for step := 0; step < steps && s.stepSize > leastStepSize; step++ {
		bound := s.solveRelaxation()
		s.recordBound(bound)
		gap := p.target - bound + w.margin(p.jobMultipliers) + w.margin(s.shift)
		if gap < 0 || math.IsNaN(gap) {
			break
		}
		if (step+1)%stepsPerDrop == 0 {
			s.dropColumns(gap)
		}
		s.move(gap)
	}
	s.applyBest()
	w.effort += s.effort
}

// A subgradient is the state of [window.improveJobMultipliers]. It works on a
// shift of the problem's multipliers, so that the columns are rewritten only once.
type subgradient struct {
	problem *restrictedProblem
	summer  *setSummer // holds the shift

	shift, direction []float64 // by bit
	stepSize         float64

	// The solution of the relaxation at the shift.
	least   []float64        // by machine: rᵢ*
	covered [MaxJobs]float64 // by bit: how many machines take the job

	bestShift []float64
	bestBound float64
	stalls    int // steps since the best
	effort    int
}

func (w *window) newSubgradient(p *restrictedProblem) *subgradient {
	jobs := len(p.jobMultipliers)
	return &subgradient{
		problem:   p,
		summer:    &w.summer,
		shift:     make([]float64, jobs),
		direction: make([]float64, jobs),
		stepSize:  1,
		least:     make([]float64, len(p.columns)),
		bestShift: make([]float64, jobs),
		bestBound: math.Inf(-1),
	}
}

// solveRelaxation gives each machine its cheapest column, and returns the bound.
// That is infinite if a machine has none.
func (s *subgradient) solveRelaxation() float64 {
	s.summer.reset(s.shift)
	clear(s.covered[:])
	bound := sum(s.problem.jobMultipliers) + sum(s.shift)
	for i, columns := range s.problem.columns {
		least, set := cheapestColumn(columns, s.summer)
		s.effort += len(columns) / columnsPerEffort
		s.least[i] = least
		bound += least
		for ; set != 0; set = set.withoutFirst() {
			s.covered[set.first()]++
		}
	}
	return bound
}

// cheapestColumn returns the least reduced cost after a shift, and the set that has it.
func cheapestColumn(columns []column, shift *setSummer) (least float64, set jobSet) {
	least = math.Inf(1)
	for _, c := range columns {
		if shifted := c.reducedCost - shift.sum(c.set); shifted < least {
			least = shifted
			set = c.set
		}
	}
	return least, set
}

// recordBound keeps the best shift, and shrinks the steps when the bound stalls.
func (s *subgradient) recordBound(bound float64) {
	if bound > s.bestBound {
		s.bestBound = bound
		s.stalls = 0
		copy(s.bestShift, s.shift)
		return
	}
	s.stalls++
	if s.stalls%stallsPerShrink == 0 {
		s.stepSize *= stepShrink
	}
}

// dropColumns drops those that are more than the gap above their machine's least.
func (s *subgradient) dropColumns(gap float64) {
	shift := s.summer
	for i, columns := range s.problem.columns {
		most := s.least[i] + gap
		s.problem.columns[i] = slices.DeleteFunc(columns, func(c column) bool {
			return c.reducedCost-shift.sum(c.set) > most
		})
	}
}

// move takes one step. It is sized for a bound a little past the target, as one that
// only reached the target would prove nothing.
func (s *subgradient) move(gap float64) {
	squaredNorm := 0.0
	for b := range s.direction {
		s.direction[b] = deflection*s.direction[b] + 1 - s.covered[b]
		squaredNorm += s.direction[b] * s.direction[b]
	}
	rise := s.stepSize * (1.05*gap + 1e-4*math.Abs(s.problem.target))
	for b := range s.shift {
		s.shift[b] += rise * s.direction[b] / max(squaredNorm, 1)
	}
}

// applyBest moves the problem's multipliers and reduced costs by the best shift.
func (s *subgradient) applyBest() {
	s.summer.reset(s.bestShift)
	for _, columns := range s.problem.columns {
		for at := range columns {
			columns[at].reducedCost -= s.summer.sum(columns[at].set)
		}
	}
	for b, shift := range s.bestShift {
		s.problem.jobMultipliers[b] += shift
	}
}
