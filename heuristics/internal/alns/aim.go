package alns

import "github.com/greenfront/greenfront/problem"

// An Aim orders values: first by their excess over the goal's caps, then by
// Score, and last as the goal does.
type Aim struct {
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
func (a *Aim) Score(v problem.Value) float64 {
	x, y := a.Weights[0]*float64(v.Makespan-a.Ideal.Makespan), a.Weights[1]*float64(v.Energy-a.Ideal.Energy)
	if a.Tchebycheff {
		const augmentation = 0.01 // keeps weakly dominated points from tying
		return max(x, y) + augmentation*(x+y)
	}
	return x + y
}

// excess adds up the shares by which v passes the caps.
func (a *Aim) excess(v problem.Value) float64 {
	return over(v.Makespan, a.Goal.MaxMakespan.Limit()) + over(v.Energy, a.Goal.MaxEnergy.Limit())
}

func over(value, limit int64) float64 {
	if value <= limit {
		return 0
	}
	return float64(value-max(limit, -1)) / float64(max(limit, 1))
}

// Better reports whether v comes strictly before w.
func (a *Aim) Better(v, w problem.Value) bool {
	if x, y := a.excess(v), a.excess(w); x != y {
		return x < y
	}
	if x, y := a.Score(v), a.Score(w); x != y {
		return x < y
	}
	return a.Goal.Better(v, w)
}
