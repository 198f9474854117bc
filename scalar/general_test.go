package scalar_test

import (
	"math"
	"testing"

	"github.com/greenfront/greenfront/internal/testkit"
	"github.com/greenfront/greenfront/milp"
	"github.com/greenfront/greenfront/scalar"
)

func TestStepOfAnObjective(t *testing.T) {
	var m milp.Model
	x, y := m.Integer("x", 0, 9), m.Integer("y", 0, 9)
	pair := func(a, b float64) milp.Expr { return milp.Expr{}.Plus(a, x).Plus(b, y) }
	fixed, defined := m.Continuous("fixed", 2, 2), m.Continuous("defined", 0, 99)
	span, u, v := m.Continuous("span", 0, math.Inf(1)), m.Continuous("u", 0, 9), m.Continuous("v", 0, 9)
	m.Equal("definition", pair(-3, -9).Plus(2, defined), 1)
	m.AtMost("load1", pair(0.5, 2).Plus(-1, span), 0)
	m.AtMost("load2", milp.Expr{}.Plus(1, defined).Plus(-2, span), 0)
	m.AtLeast("flows", pair(1, 1).Plus(1, u).Plus(1, v), 3)
	for _, c := range []struct {
		terms        milp.Expr
		step, offset float64
		finite       bool
	}{
		{pair(6, -10), 2, 0, true},
		{pair(0.3, 0.25), 0.05, 0, true},
		{pair(37.0/3, 4.5625), 1.0 / 48, 0, true},
		{pair(3e-8, 5e-8), 1e-8, 0, true},
		{pair(math.Pi, math.E), 0, 0, true},
		{nil, 1, 0, true},
		{pair(1, 1).Plus(1, u), 0, 0, false},
		{pair(1, 1).Plus(0.25, fixed), 1, 0.5, true},
		{milp.Expr{}.Plus(1, defined), 1.5, 0.5, true},
		{milp.Expr{}.Plus(1, span), 0.25, 0, true},
		{milp.Expr{}.Plus(-1, span), 0, 0, false},
	} {
		m.Objectives = []milp.Objective{{Terms: c.terms}, {}}
		axis := testkit.Must(scalar.FromMILP(&m)).Axes()[0]
		if axis.Step != c.step || axis.Offset != c.offset || axis.Finite() != c.finite {
			t.Errorf("%v: got %+v, want %+v", c.terms, axis, c)
		}
	}
}
