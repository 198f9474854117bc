package result

import "github.com/greenfront/greenfront/problem"

var clockObjectives = [...]problem.Objective{problem.Tardiness, problem.Cost, problem.Carbon}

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

// of returns one of the five objectives, or 0 for one that is nil.
func (c ClockValues) of(o problem.Objective, makespan, energy Number) Number {
	switch v := c.field(o); {
	case o == problem.Makespan:
		return makespan
	case o == problem.Energy:
		return energy
	case v != nil:
		return *v
	}
	return 0
}

func (c ClockValues) field(o problem.Objective) *Number {
	switch o {
	case problem.Tardiness:
		return c.Tardiness
	case problem.Cost:
		return c.Cost
	case problem.Carbon:
		return c.Carbon
	}
	return nil
}

// Of returns one objective, or 0 if the instance does not define it.
func (p Point) Of(o problem.Objective) Number { return p.of(o, p.Makespan, p.Energy) }

// Of returns one of the front's two objectives.
func (c Corner) Of(o problem.Objective) Number { return c.of(o, c.Makespan, c.Energy) }

// Of returns one objective, or 0 if the instance does not define it.
func (s Start) Of(o problem.Objective) Number { return s.of(o, s.Makespan, s.Energy) }

// Of returns what the task adds to an objective. Its makespan is its end.
func (t Task) Of(o problem.Objective) Number {
	var adds ClockValues
	if t.Adds != nil {
		adds = *t.Adds
	}
	return adds.of(o, t.End, t.Energy)
}
