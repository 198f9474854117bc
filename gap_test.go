package greenfront_test

import (
	"strings"
	"testing"
	"time"

	"github.com/greenfront/greenfront"
	"github.com/greenfront/greenfront/internal/testkit"
	"github.com/greenfront/greenfront/problem"
	"github.com/greenfront/greenfront/result"
)

// No run here could end by itself: none can prove its optimum, and each has an hour.
func TestGapEndsARun(t *testing.T) {
	plain := testkit.Generated(70, 4, 3, 124)
	d := plain.Data()
	d.Step = 1
	energyCap := 1200.0
	for name, c := range map[string]struct {
		in *problem.Instance
		o  greenfront.Options
	}{
		"auto":       {plain, greenfront.Options{}},
		"one thread": {plain, greenfront.Options{Method: greenfront.Search, Threads: 1}},
		"la-alns":    {plain, greenfront.Options{Method: greenfront.LAALNS}},
		"exact":      {testkit.Generated(60, 3, 3, 124), greenfront.Options{Method: greenfront.Exact}},
		"energy":     {plain, greenfront.Options{Objective: problem.Energy, MaxMakespan: &energyCap}},
		"clock":      {testkit.Must(problem.New(d)), greenfront.Options{Method: greenfront.Search}},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			var last greenfront.Progress
			c.o.Gap, c.o.TimeLimit = 0.5, time.Hour
			c.o.Progress = func(p greenfront.Progress) { last = p }
			res := testkit.Must(greenfront.Solve(t.Context(), c.in, c.o))
			value, bound := float64(res.Points[0].Of(c.o.Objective)), float64(*res.LowerBound)
			if res.Stopped != result.StoppedFinished || !strings.Contains(res.Reason, "50%") || bound < value/2 {
				t.Errorf("got %v with the bound %v; stopped %q: %s", value, bound, res.Stopped, res.Reason)
			}
			if last.Best == nil || last.Bound == nil || *last.Best < value-1e-6 || *last.Bound > bound+1e-6 {
				t.Errorf("the last progress is %+v, and the result %v with the bound %v", last, value, bound)
			}
		})
	}
}

func TestMILPProvesOnlyItsGap(t *testing.T) {
	in := testkit.Generated(10, 3, 1, 99)
	optimum := testkit.Must(greenfront.Solve(t.Context(), in, greenfront.Options{})).Points[0].Makespan
	for _, gap := range []float64{0.02, 0.3} {
		res := testkit.Must(greenfront.Solve(t.Context(), in, greenfront.Options{Method: greenfront.MILP, Gap: gap}))
		value, bound := res.Points[0].Makespan, *res.LowerBound
		if bound > optimum || float64(value-bound) > gap*float64(value) || res.Points[0].Proven != (bound == value) {
			t.Errorf("gap %v: got %v with the bound %v; the optimum is %v", gap, value, bound, optimum)
		}
	}
}
