// Package milp holds a mixed-integer linear program as plain data: variables,
// rows, and objectives.
package milp

import "math"

// A Var is a variable. An absent bound is an infinity.
type Var struct {
	Name         string
	Lower, Upper float64
	Integer      bool
}

// A Term is Coef times the variable at index Var of [Model.Vars].
type Term struct {
	Var  int
	Coef float64
}

// An Expr is a sum of terms, in which no variable appears twice.
type Expr []Term

// Plus appends coef times variable v, unless coef is zero.
func (e Expr) Plus(coef float64, v int) Expr {
	if coef == 0 {
		return e
	}
	return append(e, Term{Var: v, Coef: coef})
}

// Value returns the sum for the given values of the variables.
func (e Expr) Value(values []float64) float64 {
	sum := 0.0
	for _, t := range e {
		sum += t.Coef * values[t.Var]
	}
	return sum
}

// A Row requires Lower ≤ Terms ≤ Upper. An absent side is an infinity.
type Row struct {
	Name         string
	Terms        Expr
	Lower, Upper float64
}

// An Objective is Terms + Constant, minimised unless Maximize is set.
type Objective struct {
	Name     string
	Terms    Expr
	Constant float64
	Maximize bool
}

// Value returns the objective for the given values of the variables.
func (o Objective) Value(values []float64) float64 { return o.Terms.Value(values) + o.Constant }

// A Model is a MILP. The zero Model is empty and ready to be added to.
type Model struct {
	Name string
	// Comment says what the model is; writers put it in the file's header.
	Comment    string
	Vars       []Var
	Rows       []Row
	Objectives []Objective
}

func (m *Model) add(v Var) int {
	m.Vars = append(m.Vars, v)
	return len(m.Vars) - 1
}

// Binary adds a 0–1 variable and returns its index.
func (m *Model) Binary(name string) int { return m.Integer(name, 0, 1) }

// Integer adds an integer variable and returns its index.
func (m *Model) Integer(name string, lower, upper float64) int {
	return m.add(Var{Name: name, Lower: lower, Upper: upper, Integer: true})
}

// Continuous adds a real variable and returns its index.
func (m *Model) Continuous(name string, lower, upper float64) int {
	return m.add(Var{Name: name, Lower: lower, Upper: upper})
}

// AtMost adds the row terms ≤ limit.
func (m *Model) AtMost(name string, terms Expr, limit float64) {
	m.Rows = append(m.Rows, Row{Name: name, Terms: terms, Lower: math.Inf(-1), Upper: limit})
}

// AtLeast adds the row terms ≥ limit.
func (m *Model) AtLeast(name string, terms Expr, limit float64) {
	m.Rows = append(m.Rows, Row{Name: name, Terms: terms, Lower: limit, Upper: math.Inf(1)})
}

// Equal adds the row terms = value.
func (m *Model) Equal(name string, terms Expr, value float64) {
	m.Rows = append(m.Rows, Row{Name: name, Terms: terms, Lower: value, Upper: value})
}

// Minimize adds an objective to minimise.
func (m *Model) Minimize(name string, terms Expr) {
	m.Objectives = append(m.Objectives, Objective{Name: name, Terms: terms})
}

// Maximize adds an objective to maximise.
func (m *Model) Maximize(name string, terms Expr) {
	m.Objectives = append(m.Objectives, Objective{Name: name, Terms: terms, Maximize: true})
}

// WithObjective returns a model with m's variables and rows and the single
// objective o. Adding variables or rows to it leaves m as it is, but the
// existing ones are shared.
func (m *Model) WithObjective(o Objective) *Model {
	c := *m
	c.Vars = m.Vars[:len(m.Vars):len(m.Vars)]
	c.Rows = m.Rows[:len(m.Rows):len(m.Rows)]
	c.Objectives = []Objective{o}
	return &c
}
