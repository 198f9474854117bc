package scalar

import (
	"math"
	"testing"

	"github.com/greenfront/greenfront/milp"
)

func TestStepOfAnObjective(t *testing.T) {
	var m milp.Model
	x, y := m.Integer("x", 0, 9), m.Integer("y", 0, 9)
	free, fixed, defined := m.Continuous("free", 0, 9), m.Continuous("fixed", 2, 2), m.Continuous("defined", 0, 99)
	m.Equal("definition", milp.Expr{}.Plus(2, defined).Plus(-3, x).Plus(-9, y), 1)
	pair := func(a, b float64) milp.Expr { return milp.Expr{}.Plus(a, x).Plus(b, y) }
	for _, c := range []struct {
		terms        milp.Expr
		step, offset float64
	}{
		{pair(6, -10), 2, 0},
		{pair(0.3, 0.25), 0.05, 0},
		{pair(37.0/3, 4.5625), 1.0 / 48, 0},
		{pair(3e-8, 5e-8), 1e-8, 0},
		{pair(math.Pi, math.E), 0, 0},
		{nil, 1, 0},
		{pair(1, 1).Plus(1, free), 0, 0},
		{pair(1, 1).Plus(0.25, fixed), 1, 0.5},
		{milp.Expr{}.Plus(1, defined), 1.5, 0.5},
	} {
		if _, axis := findAxis(&m, milp.Objective{Terms: c.terms}); math.Abs(axis.Step-c.step) > 1e-12*c.step || axis.Offset != c.offset {
			t.Errorf("%v: got %+v, want step %v and offset %v", c.terms, axis, c.step, c.offset)
		}
	}
}
