package exact_test

import (
	"slices"
	"testing"

	"github.com/greenfront/greenfront/exact"
	"github.com/greenfront/greenfront/internal/testkit"
	"github.com/greenfront/greenfront/problem"
)

func TestScreenKeepsEveryScheduleWithinTheCaps(t *testing.T) {
	ruledOut := 0
	check := func(t *testing.T, in *problem.Instance, _ []problem.Value) {
		front := testkit.Must(exact.Front(t.Context(), in, exact.Settings{})).Solutions
		for i := 0; i < len(front); i += 1 + len(front)/4 {
			last := min(i+i%3, len(front)-1) // the caps hold a few points
			goal := problem.Goal{MaxMakespan: problem.AtMost(front[last].Makespan)}
			if i > 0 {
				goal.MaxEnergy = problem.AtMost(front[i].Energy)
			}
			mayShare := exact.Screen(t.Context(), in, goal, 0)
			for _, s := range front[i : last+1] {
				if !passes(s.Schedule, mayShare) {
					t.Fatalf("%s %+v: %v is ruled out", in.Name(), goal, s)
				}
			}
			if !mayShare(0, 0, 0) {
				ruledOut++
			}
		}
	}
	testkit.EachBent(t, 40, check)
	check(t, testkit.Generated(14, 4, 5, 49), nil)
	if ruledOut == 0 {
		t.Error("nothing was ruled out")
	}
}

func passes(s problem.Schedule, mayShare func(machine, j, k int) bool) bool {
	for machine, tasks := range s {
		for _, a := range tasks {
			if slices.ContainsFunc(tasks, func(b problem.Task) bool { return !mayShare(machine, a.Job, b.Job) }) {
				return false
			}
		}
	}
	return true
}

// Machine 1 is slower and costs more, so every schedule that uses it is dominated.
func TestScreenKeepsDominatedSchedules(t *testing.T) {
	in := testkit.Must(problem.New(problem.Data{Processing: [][]float64{{1, 1}, {10, 10}}, Power: []float64{60, 60}}))
	mayShare := exact.Screen(t.Context(), in, problem.Goal{MaxMakespan: in.Cap(problem.Makespan, 10)}, 0)
	if !mayShare(1, 0, 0) || mayShare(1, 0, 1) {
		t.Errorf("machine 1 may run job 0: %v, and both: %v; want only one", mayShare(1, 0, 0), mayShare(1, 0, 1))
	}
}

func TestScreenRulesOutEverythingBelowTheLeastMakespan(t *testing.T) {
	in := testkit.Generated(8, 3, 3, 9)
	best := testkit.Must(exact.Solve(t.Context(), in, problem.Goal{}, exact.Settings{}))
	mayShare := exact.Screen(t.Context(), in, problem.Goal{MaxMakespan: problem.AtMost(best.Makespan - 1)}, 0)
	for machine := range in.Machines() {
		for k := range in.Jobs() {
			if mayShare(machine, k, k) {
				t.Errorf("job %d may run on machine %d", k, machine)
			}
		}
	}
}

func TestScreenIsNilWhereItCannotTell(t *testing.T) {
	in := testkit.Generated(16, 2, 3, 9)
	loose := in.Cap(problem.Makespan, 1e6)
	for name, c := range map[string]struct {
		goal   problem.Goal
		memory int64
	}{
		"no makespan cap":       {},
		"unsupported objective": {goal: problem.Goal{Minimize: unknownObjective, MaxMakespan: problem.AtMost(1)}},
		"tables too large":      {goal: problem.Goal{MaxMakespan: loose}, memory: 1 << 10},
		"too many columns":      {goal: problem.Goal{MaxMakespan: loose}},
	} {
		if exact.Screen(t.Context(), in, c.goal, c.memory) != nil {
			t.Errorf("%s: got an answer", name)
		}
	}
}
