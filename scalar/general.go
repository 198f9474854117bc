package scalar

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/greenfront/greenfront/milp"
)

// FromMILP returns the problem whose solutions are the values of m's
// variables. An objective that m maximises is negated. It fails unless m is
// valid and has two objectives.
func FromMILP(m *milp.Model) (Problem[[]float64], error) {
	if err := m.Validate(); err != nil {
		return nil, err
	}
	if len(m.Objectives) != 2 {
		return nil, fmt.Errorf("the model has %d objective, and a front needs two", len(m.Objectives))
	}
	g := &general{model: *m}
	g.model.Objectives = nil
	for a, o := range m.Objectives {
		if o.Maximize {
			o = milp.Objective{Name: o.Name, Terms: slices.Clone(o.Terms), Constant: -o.Constant}
			for i := range o.Terms {
				o.Terms[i].Coef *= -1
			}
		}
		o, g.axes[a] = findAxis(m, o)
		g.model.Objectives = append(g.model.Objectives, o)
	}
	return g, nil
}

// general is a MILP as its own problem and encoding.
type general struct {
	model milp.Model
	axes  [2]Axis
}

func (g *general) Axes() [2]Axis                              { return g.axes }
func (g *general) MILP() *milp.Model                          { return &g.model }
func (g *general) Encode(Point) (Encoding[[]float64], error)  { return g, nil }
func (g *general) Values(values []float64) ([]float64, error) { return values, nil }

func (g *general) Suggest(context.Context, [2]float64, Point) []Solution[[]float64] { return nil }

func (g *general) Decode(values []float64) ([]float64, error) {
	if len(values) != len(g.model.Vars) {
		return nil, fmt.Errorf("%d values for %d variables", len(values), len(g.model.Vars))
	}
	values = slices.Clone(values)
	for j, v := range g.model.Vars {
		if whole := math.Round(values[j]); v.Integer || math.Abs(values[j]-whole) < 1e-11 {
			values[j] = whole + 0 // no negative zero
		}
		if !v.Integer {
			values[j] = min(max(values[j], v.Lower), v.Upper)
		}
	}
	return values, nil
}

func (g *general) Evaluate(values []float64) (Point, error) {
	if err := g.check(values); err != nil {
		return Point{}, err
	}
	var p Point
	for a, axis := range g.axes {
		if p[a] = g.model.Objectives[a].Value(values); axis.Step > 0 {
			if p[a] = math.Round(g.model.Objectives[a].Terms.Value(values) / axis.Step); math.Abs(p[a]) > 1e14 {
				return Point{}, fmt.Errorf("objective %s is too large to count in steps of %v", axis.Name, axis.Step)
			}
		}
	}
	return p, nil
}

// check holds rows of integers to round-off, and rows with a continuous
// variable to a solver's usual tolerance.
func (g *general) check(values []float64) error {
	bounds := milp.Model{Vars: g.model.Vars}
	if err := bounds.Check(values, 1e-9); err != nil {
		return err
	}
	for _, r := range g.model.Rows {
		size, loose := 0.0, 0.0
		for _, t := range r.Terms {
			term := math.Abs(t.Coef * values[t.Var])
			if size += term; !g.model.Vars[t.Var].Integer {
				loose = max(loose, 1, term)
			}
		}
		slack := 1e-14*size + 1e-6*loose
		if x := r.Terms.Value(values); x < r.Lower-slack || x > r.Upper+slack {
			return fmt.Errorf("row %s is %v, outside %v to %v", r.Name, x, r.Lower, r.Upper)
		}
	}
	return nil
}

// Exclude forbids one setting of the binaries, where they decide everything.
func (g *general) Exclude(values []float64, box Point) (milp.Row, bool) {
	values, err := g.Decode(values)
	if err != nil {
		return milp.Row{}, false
	}
	if p, err := g.Evaluate(values); err == nil && p.Pareto().Covers(box.Pareto()) {
		return milp.Row{}, false
	}
	row := milp.Row{Lower: 1, Upper: math.Inf(1)}
	for j, v := range g.model.Vars {
		switch {
		case v.Lower == v.Upper:
		case !v.Integer || v.Lower < 0 || v.Upper > 1:
			return milp.Row{}, false
		default:
			row.Terms = row.Terms.Plus(1-2*values[j], j)
			row.Lower -= values[j]
		}
	}
	return row, true
}
