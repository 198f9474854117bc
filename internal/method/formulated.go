package method

import (
	"context"
	"math"
	"slices"

	"github.com/greenfront/greenfront/internal/bound"
	"github.com/greenfront/greenfront/milp"
	"github.com/greenfront/greenfront/model"
	"github.com/greenfront/greenfront/problem"
	"github.com/greenfront/greenfront/scalar"
)

// exactSteps is the greatest count of steps that a float64 holds with room to spare.
const exactSteps = 1 << 52

// A formulated is an instance as package scalar sees it. Its coordinates count
// the greatest step that divides every time, and every energy.
type formulated struct {
	in          *problem.Instance
	formulation model.Formulation
	steps       problem.Value
	// largest is the most that one job adds to each objective.
	largest problem.Value
	// screen, if set, gives [model.Settings.Together] for caps.
	screen func(problem.Goal) func(machine, j, k int) bool
	// suggest finds starts, by weights per tick, within the goal's caps.
	suggest func(ctx context.Context, weights [2]float64, within problem.Goal) []solution
}

type (
	session  = scalar.Session[problem.Schedule]
	solution = scalar.Solution[problem.Schedule]
	query    = scalar.Query[problem.Schedule]
)

// axes are the objectives of a session's two coordinates.
var axes = [2]problem.Objective{problem.Makespan, problem.Energy}

// axisOf returns the coordinate that counts the objective.
func axisOf(o problem.Objective) int { return slices.Index(axes[:], o) }

func formulate(in *problem.Instance, f model.Formulation) *formulated {
	var steps, largest problem.Value
	for i := range in.Machines() {
		for k := range in.Jobs() {
			for l := 0; l < in.Modes() && in.Eligible(i, k); l++ {
				steps.Makespan = bound.CommonStep(steps.Makespan, in.Duration(i, k, l))
				steps.Energy = bound.CommonStep(steps.Energy, in.Energy(i, k, l))
				largest.Makespan = max(largest.Makespan, in.Duration(i, k, l))
				largest.Energy = max(largest.Energy, in.Energy(i, k, l))
			}
			for j := problem.NoJob; j < in.Jobs(); j++ {
				if j != k {
					steps.Makespan = bound.CommonStep(steps.Makespan, in.Setup(i, j, k))
					largest.Makespan = max(largest.Makespan, in.Setup(i, j, k))
				}
			}
		}
	}
	steps = problem.Value{Makespan: max(1, steps.Makespan), Energy: max(1, steps.Energy)}
	return &formulated{in: in, formulation: f, steps: steps, largest: largest}
}

func (f *formulated) Axes() (both [2]scalar.Axis) {
	for a, o := range axes {
		both[a] = scalar.Axis{Name: o.String(), Step: f.in.Scale(o).Float(f.steps.Of(o))}
	}
	return both
}

func (f *formulated) point(v problem.Value) scalar.Point {
	return scalar.Point{float64(v.Makespan / f.steps.Makespan), float64(v.Energy / f.steps.Energy)}
}

// value is the inverse of point, up to exactSteps.
func (f *formulated) value(p scalar.Point) problem.Value {
	return problem.Value{Makespan: int64(p[0]) * f.steps.Makespan, Energy: int64(p[1]) * f.steps.Energy}
}

// box returns a goal's caps as coordinates.
func (f *formulated) box(g problem.Goal) scalar.Point {
	box := scalar.NoCaps()
	for a, o := range axes {
		if c := g.Cap(o); c.IsSet() {
			box[a] = float64(c.Limit() / f.steps.Of(o))
		}
	}
	return box
}

// within is the inverse of box. Where a float64 is too coarse, it errs wide.
func (f *formulated) within(box scalar.Point) problem.Goal {
	var g problem.Goal
	for a, limit := range box {
		if step := f.steps.Of(axes[a]); limit*float64(step) < math.MaxInt64/4 {
			steps := math.Floor(limit + math.Floor(limit/exactSteps)*2)
			g = g.WithCap(axes[a], problem.AtMost(int64(steps)*step))
		}
	}
	return g
}

// query returns the goal as a query.
func (f *formulated) query(g problem.Goal) query {
	q := query{Caps: f.box(g)}
	q.Weights[axisOf(g.Minimize)] = 1
	return q
}

func (f *formulated) Evaluate(s problem.Schedule) (scalar.Point, error) {
	v, err := f.in.Evaluate(s)
	return f.point(v), err
}

func (f *formulated) Suggest(ctx context.Context, weights [2]float64, caps scalar.Point) []solution {
	if f.suggest == nil {
		return nil
	}
	for a, o := range axes {
		weights[a] /= float64(f.steps.Of(o))
	}
	return f.suggest(ctx, weights, f.within(caps))
}

func (f *formulated) Encode(box scalar.Point) (scalar.Encoding[problem.Schedule], error) {
	g := f.within(box)
	settings := model.Settings{
		Formulation: f.formulation, MaxMakespan: g.MaxMakespan, MaxEnergy: g.MaxEnergy, NoCapRows: true,
	}
	if f.screen != nil && f.formulation == model.Compact {
		settings.Together = f.screen(g)
	}
	m, err := model.Build(f.in, settings)
	return encoding{f, m}, err
}

// solutions evaluates the schedules of a session's solutions.
func (f *formulated) solutions(found []solution) []problem.Solution {
	solutions := make([]problem.Solution, len(found))
	for i, s := range found {
		v, _ := f.in.Evaluate(s.Item) // the session has checked it
		solutions[i] = problem.Solution{Schedule: s.Item, Value: v}
	}
	return solutions
}

type encoding struct {
	of    *formulated
	model *model.Model
}

func (e encoding) MILP() *milp.Model                                 { return e.model.MILP }
func (e encoding) Values(s problem.Schedule) ([]float64, error)      { return e.model.Start(s) }
func (e encoding) Decode(values []float64) (problem.Schedule, error) { return e.model.Schedule(values) }

func (e encoding) Exclude(values []float64, box scalar.Point) (milp.Row, bool) {
	return e.model.Exclude(values, e.of.within(box))
}

// WholeCaps and Width let package scalar rewrite the caps where they are too fine for a solver.
func (e encoding) WholeCaps(box scalar.Point) ([]milp.Row, bool) {
	return e.model.WholeCaps(e.of.within(box))
}

func (e encoding) Width() (objective string, steps float64) {
	widths := e.of.point(e.of.largest)
	if widths[1] > widths[0] && e.of.formulation.HasEnergy() {
		return axes[1].String(), widths[1]
	}
	return axes[0].String(), widths[0]
}
