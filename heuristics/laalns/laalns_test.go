package laalns_test

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"reflect"
	"strings"
	"testing"

	"github.com/greenfront/greenfront/heuristics/laalns"
	"github.com/greenfront/greenfront/internal/testkit"
	"github.com/greenfront/greenfront/problem"
)

func ExampleSolve() {
	res, err := laalns.Solve(context.Background(), testkit.Worked(), laalns.Settings{Iterations: 500})
	fmt.Println(res.Makespan, err)
	// Output: 93 <nil>
}

func TestGoalsAgainstEnumeration(t *testing.T) {
	runs, optimal := 0, 0
	rng := rand.New(rand.NewPCG(1, 1))
	testkit.EachBent(t, 30, func(t *testing.T, in *problem.Instance, front []problem.Value) {
		goal := testkit.Goal(rng, front)
		if !in.HasEnergy() {
			goal.Minimize = problem.Makespan
		}
		res := testkit.Must(laalns.Solve(t.Context(), in, laalns.Settings{Goal: goal, Iterations: 500}))
		testkit.Values(t, in, res.Solution)
		want, ok := testkit.Optimum(front, goal)
		runs++
		if res.Feasible == ok && (!ok || res.Of(goal.Minimize) == want.Of(goal.Minimize)) {
			optimal++
		}
		fromResult := laalns.Settings{Goal: goal, Iterations: 1, Start: res.Schedule}
		again := testkit.Must(laalns.Solve(t.Context(), in, fromResult))
		if res.Feasible && (!again.Feasible || goal.Better(res.Value, again.Value)) {
			t.Errorf("%s: %v is worse than its start, %v", in.Name(), again.Value, res.Value)
		}
		least := problem.Goal{MaxEnergy: problem.AtMost(front[len(front)-1].Energy)}
		if !testkit.Must(laalns.Solve(t.Context(), in, laalns.Settings{Goal: least, Iterations: 1})).Feasible {
			t.Errorf("%s: the least energy was missed", in.Name())
		}
	})
	t.Logf("%d of %d optimal", optimal, runs)
	if optimal*10 < runs*9 {
		t.Error("fewer than nine in ten")
	}
}

func TestRepeatableAndCancellable(t *testing.T) {
	in := testkit.Generated(30, 4, 3, 49)
	steps := 0
	var last problem.Solution
	set := laalns.Settings{
		Weights: [2]float64{1, 0.2}, Iterations: 100, Threads: 3, Seed: 5,
		Trace: func(laalns.Step) { steps++ }, Improved: func(s problem.Solution) { last = s },
	}
	a, b := testkit.Must(laalns.Solve(t.Context(), in, set)), testkit.Must(laalns.Solve(t.Context(), in, set))
	if !reflect.DeepEqual(a, b) || steps != 200 || a.Iterations != 300 || last.Value != a.Value {
		t.Errorf("got %v and %v, %d steps, last report %v", a, b, steps, last.Value)
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	testkit.Values(t, in, testkit.Must(laalns.Solve(ctx, in, set)).Solution)
}

func TestBadSettings(t *testing.T) {
	hot := laalns.DefaultParams()
	hot.Cooling = math.NaN()
	for _, set := range []laalns.Settings{
		{Params: hot}, {Params: laalns.Params{Penalty: 0.1}}, {Threads: -1}, {Weights: [2]float64{-1, 0}},
		{Start: problem.Schedule{}}, {Goal: problem.Goal{Minimize: problem.Energy}},
	} {
		if _, err := laalns.Solve(t.Context(), testkit.Worked(), set); err == nil {
			t.Errorf("%+v was accepted", set)
		}
	}
}

func TestUnsupportedFeaturesAreRefusedByName(t *testing.T) {
	in := testkit.Must(problem.New(problem.Data{Processing: [][]float64{{30}}}))
	for feature, set := range map[string]laalns.Settings{
		"tasks that wait":      {Start: problem.Schedule{{{NotBefore: 5}}}},
		"an unknown objective": {Goal: problem.Goal{Minimize: -1}},
	} {
		_, err := laalns.Solve(t.Context(), in, set)
		if !errors.Is(err, errors.ErrUnsupported) || !strings.Contains(err.Error(), feature) {
			t.Errorf("%s: got %v", feature, err)
		}
	}
}
