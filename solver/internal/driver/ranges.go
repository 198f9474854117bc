package driver

import (
	"fmt"
	"math"

	"github.com/greenfront/greenfront/milp"
)

// Ranges are the magnitudes that a solver takes as they are given. Outside them
// it changes the model, mostly without a word, so the model is checked instead
// of the log.
type Ranges struct {
	// Solver is the name that people write.
	Solver string
	// A coefficient of a row, or a cost, that is at most this counts as zero.
	SmallCoefficient, SmallCost float64
	// A coefficient, cost, or bound of a variable or row that is at least this
	// counts as infinite.
	LargeCoefficient, LargeCost, LargeBound float64
}

// altered describes the first number of m outside the ranges, or returns "".
func (g Ranges) altered(m *milp.Model) string {
	for _, t := range m.Objectives[0].Terms {
		if as := takenAs(t.Coef, g.SmallCost, g.LargeCost); as != "" {
			return fmt.Sprintf("%s takes the objective's coefficient of %s, of size %g, as %s",
				g.Solver, varName(m, t.Var), math.Abs(t.Coef), as)
		}
	}
	for j, v := range m.Vars {
		if bound, ok := g.infiniteBound(v.Lower, v.Upper); ok {
			return fmt.Sprintf("%s takes the bound %g of %s as infinite", g.Solver, bound, varName(m, j))
		}
	}
	for _, r := range m.Rows {
		if side, ok := g.infiniteBound(r.Lower, r.Upper); ok {
			return fmt.Sprintf("%s takes the right-hand side %g of %s as infinite", g.Solver, side, rowName(r))
		}
		for _, t := range r.Terms {
			if as := takenAs(t.Coef, g.SmallCoefficient, g.LargeCoefficient); as != "" {
				return fmt.Sprintf("%s takes the coefficient %g of %s in %s as %s",
					g.Solver, t.Coef, varName(m, t.Var), rowName(r), as)
			}
		}
	}
	return ""
}

// infiniteBound returns a finite bound that the solver takes as infinite.
func (g Ranges) infiniteBound(lower, upper float64) (float64, bool) {
	for _, bound := range [...]float64{lower, upper} {
		if math.Abs(bound) >= g.LargeBound && !math.IsInf(bound, 0) {
			return bound, true
		}
	}
	return 0, false
}

// takenAs returns "zero" or "infinite" for a coefficient that does not stay as it is.
func takenAs(coef, small, large float64) string {
	switch size := math.Abs(coef); {
	case size > 0 && size <= small:
		return "zero"
	case size >= large:
		return "infinite"
	}
	return ""
}

func varName(m *milp.Model, j int) string {
	if name := m.Vars[j].Name; name != "" {
		return name
	}
	return fmt.Sprintf("variable %d", j+1)
}

func rowName(r milp.Row) string {
	if r.Name == "" {
		return "a row"
	}
	return "row " + r.Name
}
