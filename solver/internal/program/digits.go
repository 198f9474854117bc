package program

import (
	"context"
	"math"
	"strconv"
	"strings"
	"time"

	"github.com/greenfront/greenfront/milp"
	"github.com/greenfront/greenfront/solver"
	"github.com/greenfront/greenfront/solver/internal/driver"
)

// NumberAfter returns the number that follows marker in line.
func NumberAfter(line, marker string) (float64, bool) {
	_, rest, found := strings.Cut(line, marker)
	if !found {
		return 0, false
	}
	word, _, _ := strings.Cut(strings.TrimSpace(rest), " ")
	v, err := strconv.ParseFloat(strings.TrimRight(word, "),"), 64)
	return v, err == nil && !math.IsNaN(v)
}

// RoundingError is the most by which v, printed to so many significant digits,
// can differ from the true value.
func RoundingError(v float64, digits int) float64 {
	if v == 0 {
		return 0
	}
	return 0.5 * math.Pow(10, math.Floor(math.Log10(math.Abs(v))+1e-12)+1-float64(digits))
}

// Sharpen recovers, in place, digits that printing took from solutions of m.
//
// It is one step of iterative refinement: run solves for the best correction
// of each value within its rounding error. A correction is small, so its own
// printed digits are new ones. All solutions share one model, and they stay as
// they are if that cannot be solved at once.
func Sharpen(ctx context.Context, run driver.Run, m *milp.Model, solutions [][]float64, digits int) {
	c := corrections{Model: milp.Model{Objectives: make([]milp.Objective, 1)}}
	for _, values := range solutions {
		c.add(m, values, digits)
	}
	if len(c.Vars) == 0 {
		return
	}
	// Solutions found before an interrupt deserve their digits too.
	ctx, cancel := context.WithTimeout(context.WithoutCancel(ctx), 2*time.Second)
	defer cancel()
	r, err := run(ctx, &c.Model, solver.Settings{NoPresolve: true})
	if err != nil || r.Status != solver.Optimal {
		return
	}
	for k, value := range c.values {
		*value += r.Values[k]
	}
}

// corrections is a model whose variable k is to be added to values[k].
type corrections struct {
	milp.Model
	values []*float64
}

func (c *corrections) add(m *milp.Model, values []float64, digits int) {
	index := make(map[int]int)
	for j, v := range m.Vars {
		x := values[j]
		reach := 1.01 * RoundingError(values[j], digits)
		if v.Integer {
			x, reach = math.Round(x), math.Floor(reach)
			values[j] = x
		}
		v.Lower, v.Upper = max(v.Lower-x, -reach), min(v.Upper-x, reach)
		if reach > 0 && v.Lower <= v.Upper {
			index[j] = len(c.Vars)
			c.Vars = append(c.Vars, v)
			c.values = append(c.values, &values[j])
		}
	}
	restrict := func(terms milp.Expr) (kept milp.Expr) {
		for _, t := range terms {
			if k, ok := index[t.Var]; ok {
				kept = kept.Plus(t.Coef, k)
			}
		}
		return kept
	}
	c.Objectives[0].Terms = append(c.Objectives[0].Terms, restrict(m.Objectives[0].Terms)...)
	for _, r := range m.Rows {
		if terms := restrict(r.Terms); terms != nil {
			at := r.Terms.Value(values)
			c.Rows = append(c.Rows, milp.Row{Terms: terms, Lower: r.Lower - at, Upper: r.Upper - at})
		}
	}
}
