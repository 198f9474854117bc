package highs

import (
	"context"
	"math"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/greenfront/greenfront/milp"
	"github.com/greenfront/greenfront/solver"
)

func require(t *testing.T) *Solver {
	t.Helper()
	s, err := Open()
	needed(t, err)
	return s
}

// needed skips the test if a tool is missing, or fails it if the variable CI is set.
func needed(t *testing.T, err error) {
	t.Helper()
	if err != nil && os.Getenv("CI") != "" {
		t.Fatal(err)
	}
	if err != nil {
		t.Skip(err)
	}
}

// A solve skips a tuning option that HiGHS refuses, so a misspelt one would go unseen.
func TestTuningOptionsExist(t *testing.T) {
	s := require(t)
	if s.Version() != wheelVersion {
		t.Skip("the options are those of HiGHS", wheelVersion)
	}
	h := s.api.create()
	defer s.api.destroy(h)
	for _, o := range slices.Concat(always, withoutHeuristics) {
		if !s.api.set(h, o) {
			t.Errorf("HiGHS refuses %s = %#v", o.name, o.value)
		}
	}
}

// A library that keeps its own threshold drops more than the ranges foretell.
func TestWarningOfHiGHSIsPassedOn(t *testing.T) {
	s := require(t)
	setDouble := s.api.setDouble
	s.api.setDouble = func(h handle, name string, value float64) int32 {
		if name == "small_matrix_value" {
			return 0
		}
		return setDouble(h, name, value)
	}
	var m milp.Model
	bytes, own := m.Continuous("bytes", 0, 3e9), m.Integer("own", 0, 9)
	m.AtLeast("gigabytes", milp.Expr{}.Plus(1e-9, bytes).Plus(1, own), 4)
	m.Minimize("disks", milp.Expr{}.Plus(1, own))
	r, err := s.Solve(t.Context(), &m, solver.Settings{})
	if err != nil || r.Objective != 4 || !strings.Contains(r.Altered, "1e-09") {
		t.Errorf("got %+v, %v; want the changed model's 4, and the warning", r, err)
	}
}

func TestHungSolveIsAbandonedWithItsSolutions(t *testing.T) {
	s := require(t)
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	run := s.api.run
	s.api.run = func(h handle) int32 {
		status := run(h)
		cancel()
		<-t.Context().Done()
		return status
	}
	var m milp.Model
	x, y := m.Integer("x", 0, 10), m.Integer("y", 0, 10)
	m.AtMost("weight", milp.Expr{}.Plus(3, x).Plus(5, y), 14)
	m.Maximize("value", milp.Expr{}.Plus(4, x).Plus(7, y))
	r, err := s.Solve(ctx, &m, solver.Settings{NoPresolve: true})
	hung := err != nil && strings.Contains(err.Error(), "did not stop")
	if !hung || r.Status != solver.Failed || math.Round(r.Objective) != 19 {
		t.Errorf("got %+v, %v; want a hang that keeps the solution 19", r, err)
	}
}
