package milp_test

import (
	"math"
	"strings"
	"testing"

	"github.com/greenfront/greenfront/milp"
)

func sample() *milp.Model {
	var m milp.Model
	x, y := m.Integer("x", 0, 4), m.Continuous("y", 0, math.Inf(1))
	m.AtMost("sum", milp.Expr{}.Plus(1, x).Plus(2, y), 6)
	m.Maximize("gain", milp.Expr{}.Plus(3, x))
	return &m
}

func TestValidateNamesTheFault(t *testing.T) {
	if err := sample().Validate(); err != nil {
		t.Fatal(err)
	}
	for want, change := range map[string]func(*milp.Model){
		"0 objectives":             func(m *milp.Model) { m.Objectives = nil },
		"variable y":               func(m *milp.Model) { m.Vars[1].Lower = math.NaN() },
		"row sum: x appears twice": func(m *milp.Model) { m.Rows[0].Terms[1].Var = 0 },
		"no variable at index 7":   func(m *milp.Model) { m.Rows[0].Terms[1].Var = 7 },
		"coefficient of x is +Inf": func(m *milp.Model) { m.Objectives[0].Terms[0].Coef = math.Inf(1) },
	} {
		m := sample()
		change(m)
		if err := m.Validate(); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestCheckNamesTheFault(t *testing.T) {
	if err := sample().Check([]float64{4, 1}, 1e-9); err != nil {
		t.Fatal(err)
	}
	for want, values := range map[string][]float64{
		"1 values":       {1},
		"outside 0 to 4": {5, 0},
		"not a whole":    {0.5, 0},
		"row sum is 8":   {4, 2},
	} {
		if err := sample().Check(values, 1e-9); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestWithObjectiveLeavesTheOriginal(t *testing.T) {
	m := sample()
	m.Rows = append(make([]milp.Row, 0, 8), m.Rows...)
	a, b := m.WithObjective(milp.Objective{Name: "a"}), m.WithObjective(milp.Objective{Name: "b"})
	a.Equal("of a", nil, 0)
	b.Equal("of b", nil, 0)
	if len(m.Rows) != 1 || m.Objectives[0].Name != "gain" || a.Rows[1].Name != "of a" {
		t.Errorf("the models share their additions: %v, %v", m, a)
	}
}
