package result

import (
	"strconv"

	"github.com/greenfront/greenfront/pareto"
	"github.com/greenfront/greenfront/problem"
)

// Objective describes one objective of a general MILP.
type Objective struct {
	Name     string `json:"name"`
	Maximize bool   `json:"maximize"`
}

// A Measure is one objective of one point.
type Measure struct {
	Objective
	// Unit is empty for an objective of a general MILP.
	Unit  string
	Value Number
	// Absent is true if the instance does not define the objective. Its value is then 0.
	Absent bool
}

// General reports whether the result is that of a general MILP.
func (r *Result) General() bool {
	return len(r.Objectives) > 0 || len(r.Points) > 0 && len(r.Points[0].Objectives) > 0
}

// Measures returns the objectives of one of the result's points, in the order of
// the front's axes. For the zero Point, it gives just their names, units and senses.
func (r *Result) Measures(p Point) []Measure {
	if !r.General() {
		return []Measure{
			scheduling(problem.Makespan, p.Makespan, false),
			scheduling(problem.Energy, p.Energy, r.Instance.NoEnergy),
		}
	}
	measures := make([]Measure, 2)
	for a := range measures {
		m := &measures[a]
		if a < len(r.Objectives) {
			m.Objective = r.Objectives[a]
		}
		if m.Name == "" {
			m.Name = "objective" + strconv.Itoa(a+1)
		}
		if a < len(p.Objectives) {
			m.Value = p.Objectives[a]
		}
	}
	return measures
}

func scheduling(o problem.Objective, v Number, absent bool) Measure {
	return Measure{Objective: Objective{Name: o.String()}, Unit: o.Unit(), Value: v, Absent: absent}
}

// Measure returns the point's objective of that name, such as [Result.Objective].
// It reports false if there is none.
func (r *Result) Measure(p Point, name string) (Measure, bool) {
	for _, m := range r.Measures(p) {
		if m.Name == name {
			return m, true
		}
	}
	return Measure{}, false
}

// Coordinates returns each point's first two objectives, in their own senses.
func (r *Result) Coordinates() []pareto.Point[float64] {
	points := make([]pareto.Point[float64], len(r.Points))
	for at, p := range r.Points {
		m := r.Measures(p)
		points[at] = pareto.Point[float64]{X: float64(m[0].Value), Y: float64(m[1].Value)}
	}
	return points
}
