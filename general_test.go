package greenfront_test

import (
	"errors"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/greenfront/greenfront"
	"github.com/greenfront/greenfront/internal/testkit"
	"github.com/greenfront/greenfront/internal/testkit/solvertest"
	"github.com/greenfront/greenfront/milp"
	"github.com/greenfront/greenfront/model"
	"github.com/greenfront/greenfront/result"
)

func TestMixedSensesAndConstants(t *testing.T) {
	var m milp.Model
	x := m.Integer("x", 0, 3)
	m.Objectives = []milp.Objective{{Terms: milp.Expr{}.Plus(2, x), Constant: 0.5, Maximize: true}, {
		Terms: milp.Expr{}.Plus(0.1, x), Constant: -1,
	}}
	res := testkit.Must(greenfront.FrontMILP(t.Context(), &m, greenfront.Options{
		Backend: solvertest.Require(t, "highs"), Points: greenfront.AllPoints,
	}))
	var got []result.Number
	for _, p := range res.Points {
		got = append(got, p.Objectives...)
	}
	if want := []result.Number{0.5, -1, 2.5, -0.9, 4.5, -0.8, 6.5, -0.7}; !res.Complete || !slices.Equal(got, want) {
		t.Errorf("got %v, complete %v", got, res.Complete)
	}
}

// The front is x + y = 10 with x up to 3, and 3x + y = 16 from 3 to 16/3.
func TestSegmentsAreNeverComplete(t *testing.T) {
	var m milp.Model
	x, y := m.Continuous("x", 0, math.Inf(1)), m.Continuous("y", 0, math.Inf(1))
	m.AtMost("a", milp.Expr{}.Plus(1, x).Plus(1, y), 10)
	m.AtMost("b", milp.Expr{}.Plus(3, x).Plus(1, y), 16)
	m.Maximize("x", milp.Expr{}.Plus(1, x))
	m.Maximize("y", milp.Expr{}.Plus(1, y))
	for _, name := range []string{"highs", "cbc", "lpsolve"} {
		for points, o := range map[int]greenfront.Options{7: {Points: 7}, 100: {Points: 100},
			3: {Method: greenfront.SmartPool}} {
			o.Backend = solvertest.Require(t, name)
			res := testkit.Must(greenfront.FrontMILP(t.Context(), &m, o))
			if res.Complete || res.Stopped != result.StoppedFinished || len(res.Points) != points ||
				!strings.Contains(res.Notes[0], "segments") {
				t.Fatalf("%s: %d points, want %d; complete %v, stopped %s %s, notes %q",
					name, len(res.Points), points, res.Complete, res.Stopped, res.Reason, res.Notes)
			}
			for _, p := range res.Points {
				if x, y := float64(p.Objectives[0]), float64(p.Objectives[1]); math.Abs(y-min(10-x, 16-3*x)) > 1e-5 {
					t.Errorf("%s: (%v, %v) is off the front", name, x, y)
				}
			}
		}
	}
}

// Our own model has a continuous makespan, which the binaries decide.
// HiGHS 1.15.1 loses two of these points with its presolve's enumeration on.
func TestExportedModelHasTheInstancesFront(t *testing.T) {
	in := testkit.Generated(4, 2, 3, 9)
	m := testkit.Must(model.Build(in, model.Settings{}))
	res := testkit.Must(greenfront.FrontMILP(t.Context(), m.MILP, greenfront.Options{
		Backend: solvertest.Require(t, "highs"), Points: greenfront.AllPoints,
	}))
	want := testkit.Front(in)
	if len(res.Points) != len(want) || !res.Complete || res.Stopped != result.StoppedFinished {
		t.Fatalf("got %d points, want %d; complete %v, stopped %s",
			len(res.Points), len(want), res.Complete, res.Stopped)
	}
	for i, p := range res.Points {
		if math.Abs(float64(p.Objectives[0])-in.TimeScale().Float(want[i].Makespan)) > 1e-3 ||
			math.Abs(float64(p.Objectives[1])-in.EnergyScale().Float(want[i].Energy)) > 1e-9 {
			t.Errorf("point %d is %v, want %v", i+1, p.Objectives, want[i])
		}
	}
}

func TestInfeasibleAndUnboundedModels(t *testing.T) {
	for _, method := range []string{greenfront.Epsilon, greenfront.SmartPool} {
		var m milp.Model
		x := milp.Expr{}.Plus(1, m.Integer("x", 0, math.Inf(1)))
		m.Minimize("less", x)
		m.Maximize("more", x)
		o := greenfront.Options{Method: method, Backend: solvertest.Require(t, "highs")}
		if _, err := greenfront.FrontMILP(t.Context(), &m, o); !errors.Is(err, greenfront.ErrOptions) ||
			!strings.Contains(err.Error(), "unbounded") {
			t.Errorf("%s: got %v, want unbounded", method, err)
		}
		m.AtMost("never", x, -1)
		if _, err := greenfront.FrontMILP(t.Context(), &m, o); !errors.Is(err, greenfront.ErrInfeasible) {
			t.Errorf("%s: got %v, want infeasible", method, err)
		}
	}
}
