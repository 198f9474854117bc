package milp

import (
	"errors"
	"fmt"
	"math"
)

// Validate reports the first thing that no solver could take: no objective,
// a NaN, an infinite coefficient, a bound that is infinite on
// the wrong side, or a term whose variable is unknown or repeated. Crossed
// bounds are valid: they make the model infeasible.
func (m *Model) Validate() error {
	if len(m.Objectives) == 0 {
		return errors.New("the model has 0 objectives; it needs one or more")
	}
	for _, v := range m.Vars {
		if err := validBounds(v.Lower, v.Upper); err != nil {
			return fmt.Errorf("variable %s: %w", v.Name, err)
		}
	}
	lastUse := make([]int, len(m.Vars))
	for i, r := range m.Rows {
		if err := errors.Join(validBounds(r.Lower, r.Upper), m.validTerms(r.Terms, lastUse, i+1)); err != nil {
			return fmt.Errorf("row %s: %w", r.Name, err)
		}
	}
	for i, o := range m.Objectives {
		if !finite(o.Constant) {
			return fmt.Errorf("objective %s: the constant is %v", o.Name, o.Constant)
		}
		if err := m.validTerms(o.Terms, lastUse, -i-1); err != nil {
			return fmt.Errorf("objective %s: %w", o.Name, err)
		}
	}
	return nil
}

func finite(v float64) bool { return !math.IsNaN(v) && !math.IsInf(v, 0) }

func validBounds(lower, upper float64) error {
	if !(lower < math.Inf(1)) || !(upper > math.Inf(-1)) {
		return fmt.Errorf("the bounds are %v and %v", lower, upper)
	}
	return nil
}

func (m *Model) validTerms(terms Expr, lastUse []int, use int) error {
	for _, t := range terms {
		switch {
		case t.Var < 0 || t.Var >= len(m.Vars):
			return fmt.Errorf("there is no variable at index %d", t.Var)
		case !finite(t.Coef):
			return fmt.Errorf("the coefficient of %s is %v", m.Vars[t.Var].Name, t.Coef)
		case lastUse[t.Var] == use:
			return fmt.Errorf("%s appears twice", m.Vars[t.Var].Name)
		}
		lastUse[t.Var] = use
	}
	return nil
}

// Check names the first bound, integrality or row that values miss by more
// than tol. A row is also allowed the rounding error of its own sum.
func (m *Model) Check(values []float64, tol float64) error {
	if len(values) != len(m.Vars) {
		return fmt.Errorf("%d values for %d variables", len(values), len(m.Vars))
	}
	for j, v := range m.Vars {
		switch x := values[j]; {
		case !finite(x) || x < v.Lower-tol || x > v.Upper+tol:
			return fmt.Errorf("variable %s is %v, outside %v to %v", v.Name, x, v.Lower, v.Upper)
		case v.Integer && math.Abs(x-math.Round(x)) > tol:
			return fmt.Errorf("variable %s is %v, not a whole number", v.Name, x)
		}
	}
	for _, r := range m.Rows {
		size := 0.0
		for _, t := range r.Terms {
			size += math.Abs(t.Coef * values[t.Var])
		}
		slack := tol + size*1e-14
		if x := r.Terms.Value(values); x < r.Lower-slack || x > r.Upper+slack {
			return fmt.Errorf("row %s is %v, outside %v to %v", r.Name, x, r.Lower, r.Upper)
		}
	}
	return nil
}
