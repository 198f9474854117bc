package driver

import (
	"cmp"
	"math"
	"slices"

	"github.com/greenfront/greenfront/milp"
	"github.com/greenfront/greenfront/solver"
)

// defaultTolerance is that of HiGHS, the loosest of the solvers'.
const defaultTolerance = 1e-6

// plain is a solve in the form that a [Run] takes.
type plain struct {
	model      *milp.Model
	settings   solver.Settings
	cutoff     float64 // +Inf for none
	infeasible bool    // seen without a solver
	// The caller's objective is sign × model's + constant.
	sign, constant float64
}

func simplify(m *milp.Model, s solver.Settings) *plain {
	o := m.Objectives[0]
	p := &plain{cutoff: math.Inf(1), sign: 1, constant: o.Constant}
	if o.Maximize {
		p.sign = -1
		o.Terms = slices.Clone(o.Terms)
		for i := range o.Terms {
			o.Terms[i].Coef *= -1
		}
	}
	if s.Cutoff != nil {
		p.cutoff = p.sign * (*s.Cutoff - p.constant)
	}
	p.model = m.WithObjective(milp.Objective{Name: o.Name, Terms: o.Terms})
	if s.Relax {
		p.model.Vars = relax(m.Vars)
	}
	p.infeasible = math.IsInf(p.cutoff, -1)
	p.tidyVars()
	p.tidyRows()

	s.Relax = false
	s.TimeLimit = 0
	s.Cutoff = nil
	if !HasIntegers(p.model) {
		s.Start = nil
		s.AbsoluteGap = 0
	} else if !math.IsInf(p.cutoff, 0) {
		s.Cutoff = &p.cutoff
	}
	if s.Start != nil && p.model.Check(s.Start, cmp.Or(s.Tolerance, defaultTolerance)) != nil {
		s.Start = nil
	}
	p.settings = s
	return p
}

func relax(vars []milp.Var) []milp.Var {
	vars = slices.Clone(vars)
	for j := range vars {
		vars[j].Integer = false
	}
	return vars
}

// tidyVars makes the bounds of integers whole, and looks for crossed bounds.
func (p *plain) tidyVars() {
	const dust = 1e-9
	shared := true
	for j, v := range p.model.Vars {
		if v.Integer && (v.Lower != math.Ceil(v.Lower) || v.Upper != math.Floor(v.Upper)) {
			if shared {
				p.model.Vars = slices.Clone(p.model.Vars)
				shared = false
			}
			v.Lower, v.Upper = math.Ceil(v.Lower-dust), math.Floor(v.Upper+dust)
			p.model.Vars[j] = v
		}
		p.infeasible = p.infeasible || v.Lower > v.Upper
	}
}

// tidyRows drops empty and free rows, and looks for rows that nothing satisfies.
func (p *plain) tidyRows() {
	for _, r := range p.model.Rows {
		p.infeasible = p.infeasible || r.Lower > r.Upper || empty(r) && (r.Lower > 0 || r.Upper < 0)
	}
	idle := func(r milp.Row) bool { return empty(r) || math.IsInf(r.Lower, -1) && math.IsInf(r.Upper, 1) }
	if slices.ContainsFunc(p.model.Rows, idle) {
		p.model.Rows = slices.DeleteFunc(slices.Clone(p.model.Rows), idle)
	}
}

func empty(r milp.Row) bool {
	return !slices.ContainsFunc(r.Terms, func(t milp.Term) bool { return t.Coef != 0 })
}

// beatsCutoff reports whether v is below the cutoff by more than rounding error.
func (p *plain) beatsCutoff(v float64) bool {
	return math.IsInf(p.cutoff, 1) || v < p.cutoff-1e-9-1e-13*math.Abs(p.cutoff)
}

// restore gives r in the terms of the caller's model.
func (p *plain) restore(r solver.Result) solver.Result {
	if p.settings.Pool && r.Values != nil {
		r.Pool = append(r.Pool, slices.Clone(r.Values))
	}
	r.Pool = distinct(r.Pool)
	if r.Status == solver.Infeasible {
		r.Values = nil
		r.Objective = 0
		r.Bound = math.Inf(1)
	}
	// The solver's bound says nothing of the part that the cutoff removed.
	r.Bound = min(r.Bound, p.cutoff)
	if r.Values != nil {
		r.Bound = min(r.Bound, r.Objective)
		r.Objective = p.sign*r.Objective + p.constant
	}
	r.Bound = p.sign*r.Bound + p.constant
	return r
}

// distinct drops solutions that repeat an earlier one exactly.
func distinct(pool [][]float64) [][]float64 {
	var kept [][]float64
	bySum := make(map[float64][][]float64)
	for _, values := range pool {
		sum := 0.0
		for j, v := range values {
			sum += v * math.Sqrt(float64(j+2))
		}
		if !slices.ContainsFunc(bySum[sum], func(other []float64) bool { return slices.Equal(other, values) }) {
			bySum[sum] = append(bySum[sum], values)
			kept = append(kept, values)
		}
	}
	return kept
}
