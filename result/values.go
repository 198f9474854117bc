package result

import "github.com/greenfront/greenfront/problem"

// ClockValues are the objectives that only an instance on a clock has. Each is nil
// unless the instance defines it.
type ClockValues struct {
	// Tardiness is in weighted minutes, Cost in the price's unit and Carbon in kg.
	Tardiness *Number `json:"tardiness,omitempty"`
	Cost      *Number `json:"cost,omitempty"`
	Carbon    *Number `json:"carbon,omitempty"`
}

// NewClockValues returns those of v that the instance defines.
func NewClockValues(in *problem.Instance, v problem.Value) ClockValues {
	number := func(o problem.Objective) *Number {
		if !in.Defines(o) {
			return nil
		}
		return new(NumberOf(in.Scale(o), v.Of(o)))
	}
	return ClockValues{Tardiness: number(problem.Tardiness), Cost: number(problem.Cost), Carbon: number(problem.Carbon)}
}
