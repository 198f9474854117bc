package lpwriter

import (
	"math"
	"slices"

	"github.com/greenfront/greenfront/internal/files/lptext"
	"github.com/greenfront/greenfront/milp"
)

// A plan is a model in the plain parts that all solvers agree on. It shares
// the model's variables and terms.
type plan struct {
	model      *milp.Model
	names      []string         // the model's variables, then any lptext.One
	objectives []milp.Objective // without constants
	rows       []milp.Row       // with one side, two equal ones, or an exact range
	ownRows    bool             // rows is a copy, and may be changed
}

func newPlan(m *milp.Model, ranges bool) *plan {
	p := &plan{model: m, names: Names(m), objectives: slices.Clone(m.Objectives)}
	if needsOne(m) {
		p.names = append(p.names, lptext.One)
	}
	for i, o := range p.objectives {
		p.objectives[i].Terms = slices.Clip(o.Terms).Plus(o.Constant, len(m.Vars))
	}
	for _, r := range m.Rows {
		p.addRow(r, ranges)
	}
	for j, v := range m.Vars {
		if lower, upper := bounds(v); lower > upper {
			p.addRow(milp.Row{
				Name: p.names[j] + "_upper_bound", Terms: milp.Expr{{Var: j, Coef: 1}},
				Lower: math.Inf(-1), Upper: upper,
			}, ranges)
		}
	}
	if len(p.rows) == 0 {
		p.keep(milp.Row{Name: lptext.Filler, Upper: math.Inf(1)})
	}
	p.nameRows()
	return p
}

func needsOne(m *milp.Model) bool {
	return len(m.Vars) == 0 || slices.ContainsFunc(m.Objectives, func(o milp.Objective) bool { return o.Constant != 0 })
}

func (p *plan) addRow(r milp.Row, ranges bool) {
	r.Lower, r.Upper = widen(r.Lower, r.Upper)
	noLower, noUpper := math.IsInf(r.Lower, 0), math.IsInf(r.Upper, 0)
	width := r.Upper - r.Lower
	switch {
	case noLower && noUpper:
	case noLower || noUpper || width == 0 || ranges && width > 0 && width < lptext.Infinity && r.Lower+width == r.Upper:
		p.keep(r)
	default:
		p.keep(milp.Row{Name: r.Name, Terms: r.Terms, Lower: r.Lower, Upper: math.Inf(1)})
		p.keep(milp.Row{Name: r.Name + lptext.UpperSuffix, Terms: r.Terms, Lower: math.Inf(-1), Upper: r.Upper})
	}
}

// keep appends a row. The rows stay the model's own until one differs.
func (p *plan) keep(r milp.Row) {
	if at := len(p.rows); !p.ownRows && at < len(p.model.Rows) {
		own := p.model.Rows[at]
		sameTerms := len(own.Terms) == len(r.Terms) && (len(r.Terms) == 0 || &own.Terms[0] == &r.Terms[0])
		if sameTerms && own.Name == r.Name && own.Lower == r.Lower && own.Upper == r.Upper {
			p.rows = p.model.Rows[:at+1]
			return
		}
	}
	p.copyRows()
	p.rows = append(p.rows, r)
}

func (p *plan) copyRows() {
	if !p.ownRows {
		p.rows, p.ownRows = slices.Clone(p.rows), true
	}
}

// nameRows names rows and objectives together, since MPS lists them together.
func (p *plan) nameRows() {
	names := make([]string, 0, len(p.objectives)+len(p.rows))
	for _, o := range p.objectives {
		if o.Name == "" {
			o.Name = "objective"
		}
		names = append(names, o.Name)
	}
	for _, r := range p.rows {
		names = append(names, r.Name)
	}
	makeSafe(names, "row")
	for i := range p.objectives {
		p.objectives[i].Name = names[i]
	}
	for i, name := range names[len(p.objectives):] {
		if name != p.rows[i].Name {
			p.copyRows()
			p.rows[i].Name = name
		}
	}
}

// column returns variable j as the file states it.
func (p *plan) column(j int) milp.Var {
	if j == len(p.model.Vars) {
		return milp.Var{Name: p.names[j], Lower: 1, Upper: 1}
	}
	v := p.model.Vars[j]
	v.Name = p.names[j]
	v.Lower, v.Upper = bounds(v)
	if v.Lower > v.Upper {
		v.Upper = math.Inf(1) // a row holds it
	}
	return v
}

func bounds(v milp.Var) (lower, upper float64) {
	if v.Integer {
		const slack = 1e-9 // a computed bound of 2.9999999999999996 means 3
		return widen(math.Ceil(v.Lower-slack), math.Floor(v.Upper+slack))
	}
	return widen(v.Lower, v.Upper)
}

// widen makes infinite the bounds that only some solvers would take as such.
func widen(lower, upper float64) (float64, float64) {
	if lower <= -lptext.Infinity {
		lower = math.Inf(-1)
	}
	if upper >= lptext.Infinity {
		upper = math.Inf(1)
	}
	return lower, upper
}
