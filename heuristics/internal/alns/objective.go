package alns

import "github.com/greenfront/greenfront/problem"

// An Objective orders values: first by their excess over the goal's caps, then by
// Score, and last as the goal does.
type Objective struct {
	Goal problem.Goal
	// Weights are per tick of makespan and of energy.
	Weights [2]float64
	// Tchebycheff scores the larger weighted distance from Ideal, not the sum.
	Tchebycheff bool
	Ideal       problem.Value
	// TimeOnly makes the operators ignore energy and leave modes alone.
	TimeOnly bool
}

// Score returns the function to minimise.
func (o *Objective) Score(v problem.Value) float64 {
	x := o.Weights[0] * float64(v.Makespan-o.Ideal.Makespan)
	y := o.Weights[1] * float64(v.Energy-o.Ideal.Energy)
	if o.Tchebycheff {
		const augmentation = 0.01 // keeps weakly dominated points from tying
		return max(x, y) + augmentation*(x+y)
	}
	return x + y
}

// excess adds up the shares by which v passes the caps.
func (o *Objective) excess(v problem.Value) float64 {
	return over(v.Makespan, o.Goal.MaxMakespan.Limit()) + over(v.Energy, o.Goal.MaxEnergy.Limit())
}

func over(value, limit int64) float64 {
	if value <= limit {
		return 0
	}
	return float64(value-max(limit, -1)) / float64(max(limit, 1))
}

// Better reports whether v comes strictly before w.
func (o *Objective) Better(v, w problem.Value) bool {
	if x, y := o.excess(v), o.excess(w); x != y {
		return x < y
	}
	if x, y := o.Score(v), o.Score(w); x != y {
		return x < y
	}
	return o.Goal.Better(v, w)
}
