package lpwriter_test

import (
	"errors"
	"io"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/greenfront/greenfront/lpwriter"
	"github.com/greenfront/greenfront/milp"
)

func TestSafeNamesKeepTheirSpelling(t *testing.T) {
	m := &milp.Model{}
	long := strings.Repeat("n", 96)
	for _, name := range []string{
		"a b", "a_b", "", "a_b", "End", "e2", "info", "3d", "=1+1", long, long + "x", "objective_constant",
	} {
		m.Binary(name)
	}
	want := []string{
		"a_b_1", "a_b", "x3", "a_b_4", "_End", "_e2", "_info", "_3d", "_1_1", long, long[:93] + "_11",
		"objective_constant_12",
	}
	if got := lpwriter.Names(m); !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestBoundsThatSolversRefuse(t *testing.T) {
	m := &milp.Model{}
	m.Minimize("", milp.Expr{}.Plus(1, m.Integer("n", 0.5, 3.5)).Plus(1, m.Continuous("x", 0, -1)))
	m.AtMost("idle", nil, math.Inf(1))
	var b strings.Builder
	want := "Minimize\n objective: n + x\nSubject To\n x_upper_bound: x <= -1\n" +
		"Bounds\n 1 <= n <= 3\n 0 <= x <= +inf\nGenerals\n n\nEnd\n"
	if err := lpwriter.WriteLP(&b, m); err != nil || b.String() != want {
		t.Errorf("got %q, %v", b.String(), err)
	}
}

func TestErrors(t *testing.T) {
	r, w := io.Pipe()
	_ = r.Close()
	for _, write := range []func(io.Writer, *milp.Model) error{lpwriter.WriteLP, lpwriter.WriteMPS} {
		if err := write(w, knapsack()); !errors.Is(err, io.ErrClosedPipe) {
			t.Errorf("a failed write gave %v", err)
		}
		var b strings.Builder
		if err := write(&b, &milp.Model{}); err == nil || b.Len() > 0 {
			t.Errorf("a model without an objective gave %q, %v", b.String(), err)
		}
	}
	for _, values := range [][]float64{{1}, {1, math.NaN()}} {
		if lpwriter.WriteStart(io.Discard, knapsack(), values, lpwriter.CBC) == nil {
			t.Errorf("the start %v was written", values)
		}
	}
}
