package lpreader

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/greenfront/greenfront/internal/files/lptext"
	"github.com/greenfront/greenfront/internal/files/textio"
	"github.com/greenfront/greenfront/milp"
)

// A builder collects a model whose variables come by name.
type builder struct {
	milp.Model
	index map[string]int
	order []int // if it lists every variable, their order in the model

	warnings []string
}

func (b *builder) has(name string) bool {
	_, ok := b.index[name]
	return ok
}

func (b *builder) variable(name string) int {
	j, ok := b.index[name]
	if !ok {
		if b.index == nil {
			b.index = map[string]int{}
		}
		name = strings.Clone(name) // so that the model does not keep the whole text
		j = b.Continuous(name, 0, math.Inf(1))
		b.index[name] = j
	}
	return j
}

// eachExpr visits the terms of every objective and row.
func (b *builder) eachExpr(visit func(*milp.Expr)) {
	for i := range b.Objectives {
		visit(&b.Objectives[i].Terms)
	}
	for i := range b.Rows {
		visit(&b.Rows[i].Terms)
	}
}

func (b *builder) finish() (*milp.Model, error) {
	b.mergeTerms()
	b.joinSides()
	b.arrange(b.foldConstants())
	for j := range b.Vars {
		v := &b.Vars[j]
		v.Lower, v.Upper = bound(v.Lower), bound(v.Upper)
	}
	for i := range b.Rows {
		r := &b.Rows[i]
		r.Name, r.Lower, r.Upper = nameOr(r.Name, "row", i), bound(r.Lower), bound(r.Upper)
	}
	for i := range b.Objectives {
		b.Objectives[i].Name = nameOr(b.Objectives[i].Name, "objective", i)
	}
	m := b.Model
	m.Name = strings.Clone(m.Name)
	if err := m.Validate(); err != nil {
		return nil, errors.New(textio.Printable(err.Error()))
	}
	return &m, nil
}

func nameOr(name, prefix string, i int) string {
	if name == "" {
		return prefix + strconv.Itoa(i+1)
	}
	return strings.Clone(name)
}

func bound(v float64) float64 {
	if isInfinite(v) {
		return math.Copysign(math.Inf(1), v)
	}
	return v
}

// mergeTerms adds up the terms of one variable, and drops zeros.
func (b *builder) mergeTerms() {
	place := make([]int, len(b.Vars))
	b.eachExpr(func(e *milp.Expr) {
		merged := (*e)[:0]
		for _, t := range *e {
			if at := place[t.Var]; at < len(merged) && merged[at].Var == t.Var {
				merged[at].Coef += t.Coef
			} else {
				place[t.Var] = len(merged)
				merged = append(merged, t)
			}
		}
		*e = slices.DeleteFunc(merged, func(t milp.Term) bool { return t.Coef == 0 })
	})
}

// joinSides undoes lpwriter's split of a row with two sides, and drops its filler.
func (b *builder) joinSides() {
	rows := b.Rows[:0]
	for _, r := range b.Rows {
		if name, ok := strings.CutSuffix(r.Name, lptext.UpperSuffix); ok && len(rows) > 0 && math.IsInf(r.Lower, -1) {
			last := &rows[len(rows)-1]
			if last.Name == name && math.IsInf(last.Upper, 1) && slices.Equal(last.Terms, r.Terms) {
				last.Upper = r.Upper
				continue
			}
		}
		if r.Name != lptext.Filler || len(r.Terms) > 0 || r.Lower > 0 || r.Upper < 0 {
			rows = append(rows, r)
		}
	}
	b.Rows = rows
}

// foldConstants moves into the objectives' constants the variables, fixed at 1,
// by which lpwriter, Gurobi or Pyomo states them. It returns their indices.
func (b *builder) foldConstants() (folded []int) {
	b.fixPyomoConstant()
	names := []string{lptext.One, "Constant", pyomoOne}
	for i := range max(2, len(b.Objectives)) {
		names = append(names, "Constant"+strconv.Itoa(i))
	}
	for _, name := range names {
		j, ok := b.index[name]
		isIt := func(t milp.Term) bool { return t.Var == j }
		if !ok || b.Vars[j].Lower != 1 || b.Vars[j].Upper != 1 ||
			slices.ContainsFunc(b.Rows, func(r milp.Row) bool { return slices.ContainsFunc(r.Terms, isIt) }) {
			continue
		}
		for i := range b.Objectives {
			o := &b.Objectives[i]
			if at := slices.IndexFunc(o.Terms, isIt); at >= 0 {
				o.Constant += o.Terms[at].Coef
				o.Terms = slices.Delete(o.Terms, at, at+1)
			}
		}
		folded = append(folded, j)
	}
	return folded
}

const pyomoOne = "ONE_VAR_CONSTANT"

// fixPyomoConstant turns into bounds the row by which Pyomo fixes its variable at 1.
func (b *builder) fixPyomoConstant() {
	j, ok := b.index[pyomoOne]
	if !ok || b.Vars[j].Lower > 1 || b.Vars[j].Upper < 1 {
		return
	}
	at := slices.IndexFunc(b.Rows, func(r milp.Row) bool {
		return r.Lower == 1 && r.Upper == 1 && slices.Equal(r.Terms, milp.Expr{{Var: j, Coef: 1}})
	})
	if at >= 0 {
		b.Rows = slices.Delete(b.Rows, at, at+1)
		b.Vars[j].Lower, b.Vars[j].Upper = 1, 1
	}
}

// arrange puts the variables in their final order, without those dropped.
func (b *builder) arrange(dropped []int) {
	vars := make([]milp.Var, 0, len(b.Vars))
	place := make([]int, len(b.Vars))
	for j := range b.Vars {
		if len(b.order) == len(b.Vars) {
			j = b.order[j]
		}
		if !slices.Contains(dropped, j) {
			place[j] = len(vars)
			vars = append(vars, b.Vars[j])
		}
	}
	b.Vars = vars
	b.eachExpr(func(e *milp.Expr) {
		for i, t := range *e {
			(*e)[i].Var = place[t.Var]
		}
	})
}

// parseNumber reads a decimal number or an infinity.
func parseNumber(s string) (float64, error) {
	v, err := strconv.ParseFloat(s, 64)
	if err != nil && !errors.Is(err, strconv.ErrRange) { // Fortran writes 1D+3
		v, err = strconv.ParseFloat(strings.Replace(strings.ToLower(s), "d", "e", 1), 64)
	}
	if err != nil && !errors.Is(err, strconv.ErrRange) || math.IsNaN(v) || strings.ContainsAny(s, "_xX") {
		return 0, fmt.Errorf("%s is not a number", quote(s))
	}
	return v, nil
}

func parseFinite(s string) (float64, error) {
	v, err := parseNumber(s)
	if math.IsInf(v, 0) {
		return 0, fmt.Errorf("%s is not a finite number", quote(s))
	}
	return v, err
}
