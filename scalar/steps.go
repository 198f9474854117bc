package scalar

import (
	"math"
	"slices"

	"github.com/greenfront/greenfront/milp"
)

// maxDenominator bounds the fractions that coefficients are recognised as.
const maxDenominator = 1e9

// findAxis finds the step of an objective. It first replaces each continuous
// variable that is fixed, or that an equation defines by integer variables, as
// in "profit = 3 x + 5 y"; if it finds a step it returns that objective.
func findAxis(m *milp.Model, o milp.Objective) (milp.Objective, Axis) {
	continuous := Axis{Name: o.Name}
	whole := milp.Objective{Name: o.Name, Constant: o.Constant}
	coefs := make([]float64, len(m.Vars))
	for _, t := range o.Terms {
		switch v := m.Vars[t.Var]; {
		case v.Integer || t.Coef == 0:
			coefs[t.Var] += t.Coef
		case v.Lower == v.Upper:
			whole.Constant += t.Coef * v.Lower
		default:
			row, own, ok := definition(m, t.Var)
			if !ok {
				return o, continuous
			}
			whole.Constant += t.Coef * row.Lower / own
			for _, other := range row.Terms {
				if other.Var != t.Var {
					coefs[other.Var] -= t.Coef * other.Coef / own
				}
			}
		}
	}
	for v, c := range coefs {
		whole.Terms = whole.Terms.Plus(c, v)
	}
	step, ok := commonStep(whole.Terms)
	if !ok {
		return o, continuous
	}
	return whole, Axis{Name: o.Name, Step: step, Offset: whole.Constant}
}

// definition returns an equation whose only continuous variable is v, and v's
// coefficient in it.
func definition(m *milp.Model, v int) (milp.Row, float64, bool) {
	for _, r := range m.Rows {
		if r.Lower != r.Upper {
			continue
		}
		own := slices.IndexFunc(r.Terms, func(t milp.Term) bool { return t.Var == v && t.Coef != 0 })
		if own >= 0 && !slices.ContainsFunc(r.Terms, func(t milp.Term) bool { return t.Var != v && !m.Vars[t.Var].Integer }) {
			return r, r.Terms[own].Coef, true
		}
	}
	return milp.Row{}, 0, false
}

// commonStep returns the greatest number of which every coefficient is a
// multiple, if a sum of the coefficients can be counted in it exactly.
func commonStep(terms milp.Expr) (float64, bool) {
	common := 1.0
	for _, t := range terms {
		d, ok := denominator(math.Abs(t.Coef) * common)
		if common *= d; !ok || common > maxDenominator {
			return 0, false
		}
	}
	var divisor, total float64
	for _, t := range terms {
		steps := math.Round(math.Abs(t.Coef) * common)
		for total += steps; steps != 0; {
			divisor, steps = steps, math.Mod(divisor, steps)
		}
	}
	return max(divisor, 1) / common, total < 1e13*max(divisor, 1)
}

// denominator returns the least whole number that makes x whole, to within
// round-off, by continued fractions.
func denominator(x float64) (float64, bool) {
	before, d := 0.0, 1.0
	for rest := x; d <= maxDenominator; {
		if miss := math.Abs(x*d - math.Round(x*d)); miss <= 2e-15*x*d && miss < 1e-4 {
			return d, true
		}
		rest = 1 / (rest - math.Floor(rest))
		before, d = d, before+d*math.Floor(rest)
	}
	return 0, false
}
