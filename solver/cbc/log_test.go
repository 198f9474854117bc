package cbc

import (
	"math"
	"testing"
	"time"

	"github.com/greenfront/greenfront/milp"
	"github.com/greenfront/greenfront/solver/internal/program"
)

// A printed bound may have been rounded up, by an amount that differs among builds.
func TestBoundOfAStoppedSearchAllowsForPrinting(t *testing.T) {
	var m milp.Model
	m.Minimize("", milp.Expr{}.Plus(1, m.Integer("x", 0, 9)))
	for line, want := range map[string]float64{
		"Lower bound:    1234567.891":                                   1234567.8905,
		"Lower bound:    1.23457e+06":                                   1234565,
		"Lower bound:    12345.7":                                       12345.65,
		"Continuous objective value is 12345.7 - 0.00 seconds":          12345.65,
		"✔ LP Optimal — Frac: 2/3 (66.7%)   Obj: -46.8372   Iters: 3":   -46.83725,
		"+ LP Optimal - Frac: 2/3 (66.7%)   Obj: -46.8372   Iters: 3":   -46.83725,
		"+ LP Infeasible - Frac: 0/2 (0.0%)   Obj: -46.8372   Iters: 3": math.Inf(-1),
	} {
		l := newLog(&m, time.Now())
		l.read(line)
		r, err := l.result(program.Exit{Stopped: true}, nil, 0)
		if err != nil || r.Bound != want && !(math.Abs(r.Bound-want) < 1e-8) {
			t.Errorf("%s: got %v, %v; want %v", line, r.Bound, err, want)
		}
	}
}
