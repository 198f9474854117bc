package greenfront_test

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/greenfront/greenfront"
	"github.com/greenfront/greenfront/internal/testkit"
	"github.com/greenfront/greenfront/problem"
	"github.com/greenfront/greenfront/result"
)

// values evaluates a result's schedules, and checks its numbers against them.
func values(t *testing.T, in *problem.Instance, res *result.Result) []problem.Value {
	t.Helper()
	var all []problem.Value
	for _, p := range res.Points {
		v, err := in.Evaluate(p.Tasks())
		if err != nil || p.Makespan != result.NumberOf(in.TimeScale(), v.Makespan) ||
			p.Energy != result.NumberOf(in.EnergyScale(), v.Energy) {
			t.Fatalf("%s reports %v and %v for a schedule of %v (%v)", res.Method, p.Makespan, p.Energy, v, err)
		}
		if len(all) > 0 && (v.Makespan <= all[len(all)-1].Makespan || v.Energy >= all[len(all)-1].Energy) {
			t.Fatalf("%s: %v follows %v", res.Method, v, all[len(all)-1])
		}
		all = append(all, v)
	}
	return all
}

// checkHonest holds every claim of a front against the true one.
func checkHonest(t *testing.T, in *problem.Instance, res *result.Result, truth []problem.Value) {
	t.Helper()
	got := values(t, in, res)
	for i, v := range got {
		if res.Points[i].Proven && !slices.Contains(truth, v) {
			t.Errorf("%s calls %v proven", res.Method, v)
		}
	}
	if res.Complete && !slices.Equal(got, truth) {
		t.Errorf("%s calls %d of %d points complete", res.Method, len(got), len(truth))
	}
	for _, v := range truth {
		below := func(c result.Corner) bool {
			return c.Makespan <= result.NumberOf(in.TimeScale(), v.Makespan) &&
				c.Energy <= result.NumberOf(in.EnergyScale(), v.Energy)
		}
		if res.LowerBoundCurve != nil && !slices.ContainsFunc(res.LowerBoundCurve, below) {
			t.Errorf("%s: %v is below the lower-bound curve", res.Method, v)
		}
	}
}

func withGoal(in *problem.Instance, g problem.Goal, o greenfront.Options) greenfront.Options {
	o.Objective = g.Minimize
	if g.MaxMakespan.IsSet() {
		o.MaxMakespan = new(float64(result.NumberOf(in.TimeScale(), max(0, g.MaxMakespan.Limit()))))
	}
	if g.MaxEnergy.IsSet() {
		o.MaxEnergy = new(float64(result.NumberOf(in.EnergyScale(), max(0, g.MaxEnergy.Limit()))))
	}
	return o
}

// checkOptimum expects the proven optimum, or proven infeasibility.
func checkOptimum(t *testing.T, in *problem.Instance, front []problem.Value, g problem.Goal, o greenfront.Options) {
	t.Helper()
	if g.MaxMakespan.Limit() < 0 || g.MaxEnergy.Limit() < 0 {
		return
	}
	want, feasible := testkit.Optimum(front, g)
	res, err := greenfront.Solve(t.Context(), in, withGoal(in, g, o))
	if !feasible && errors.Is(err, greenfront.ErrInfeasible) {
		return
	}
	if err != nil || !feasible || len(res.Points) != 1 {
		t.Fatalf("%s %+v: got %+v (%v), and feasible is %v", in.Name(), g, res, err, feasible)
	}
	got := values(t, in, res)[0]
	if !g.Admits(got) || got.Of(g.Minimize) != want.Of(g.Minimize) || !res.Points[0].Proven ||
		*res.LowerBound != result.NumberOf(in.Scale(g.Minimize), got.Of(g.Minimize)) {
		t.Fatalf("%s %+v: got %v, bound %v, stopped %s %s; want %v",
			in.Name(), g, got, res.LowerBound, res.Stopped, res.Reason, want)
	}
}

func TestAutoProvesSmallInstances(t *testing.T) {
	for seed := range uint64(40) {
		in := testkit.Instance(seed, 6, 3)
		truth := testkit.Front(in)
		res := testkit.Must(greenfront.Front(t.Context(), in, greenfront.Options{}))
		checkHonest(t, in, res, truth)
		if !res.Complete || res.Method != greenfront.Exact {
			t.Errorf("seed %d: method %s, complete %v", seed, res.Method, res.Complete)
		}
		checkOptimum(t, in, truth, testkit.Goal(rand.New(rand.NewPCG(seed, 6)), truth), greenfront.Options{})
	}
}

func TestAutoSearchesPastTheEnginesReachAndExactRefuses(t *testing.T) {
	in := testkit.Generated(70, 4, 3, 49)
	res := testkit.Must(greenfront.Front(t.Context(), in, greenfront.Options{Iterations: 2000}))
	if res.Method != greenfront.Search || res.Complete || len(values(t, in, res)) < 10 ||
		len(res.LowerBoundCurve) < 10 {
		t.Errorf("method %s, complete %v, %d points, %d corners",
			res.Method, res.Complete, len(res.Points), len(res.LowerBoundCurve))
	}
	if _, err := greenfront.Front(t.Context(), in, greenfront.Options{Method: greenfront.Exact}); !errors.Is(err,
		greenfront.ErrTooLarge) || !strings.Contains(err.Error(), "limit is 64") {
		t.Errorf("got %v", err)
	}
}

func TestHeuristicsClaimNothingFalse(t *testing.T) {
	for seed := range uint64(12) {
		in := testkit.Instance(seed, 6, 3)
		truth := testkit.Front(in)
		for _, method := range []string{greenfront.Search, greenfront.MOALNS, greenfront.MOLNS, greenfront.MOEAD} {
			res := testkit.Must(greenfront.Front(t.Context(), in, greenfront.Options{Method: method, Iterations: 20}))
			checkHonest(t, in, res, truth)
			if len(res.Points) == 0 || len(res.LowerBoundCurve) == 0 || res.Complete {
				t.Errorf("seed %d, %s: %d points, %d corners, complete %v",
					seed, method, len(res.Points), len(res.LowerBoundCurve), res.Complete)
			}
		}
		goal := testkit.Goal(rand.New(rand.NewPCG(seed, 7)), truth)
		want, feasible := testkit.Optimum(truth, goal)
		for _, method := range []string{greenfront.Search, greenfront.LAALNS} {
			res, err := greenfront.Solve(t.Context(), in,
				withGoal(in, goal, greenfront.Options{Method: method, Iterations: 200}))
			if !feasible {
				continue
			}
			if best := result.NumberOf(in.Scale(goal.Minimize), want.Of(goal.Minimize)); err != nil ||
				*res.LowerBound > best {
				t.Fatalf("seed %d, %s: got %+v (%v); the optimum is %v", seed, method, res, err, best)
			}
			for i, got := range values(t, in, res) {
				if !goal.Admits(got) || res.Points[i].Proven && got.Of(goal.Minimize) != want.Of(goal.Minimize) {
					t.Errorf("seed %d, %s: got %v, want %v", seed, method, got, want)
				}
			}
		}
	}
}

func TestHeuristicsRepeat(t *testing.T) {
	in := testkit.Generated(20, 3, 3, 49)
	for _, method := range []string{greenfront.Search, greenfront.MOALNS, greenfront.MOEAD} {
		o := greenfront.Options{Method: method, Iterations: 30, Seed: 3, Threads: 2}
		a, b := testkit.Must(greenfront.Front(t.Context(), in, o)), testkit.Must(greenfront.Front(t.Context(), in, o))
		if !reflect.DeepEqual(a.Points, b.Points) || !reflect.DeepEqual(a.LowerBoundCurve, b.LowerBoundCurve) ||
			a.Stopped != result.StoppedFinished {
			t.Errorf("%s: two runs differ, or stopped is %q", method, a.Stopped)
		}
	}
}

func TestStoppedRunSaysWhyAndHasPoints(t *testing.T) {
	in := testkit.Generated(18, 3, 5, 49)
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	for _, method := range []string{greenfront.Auto, greenfront.Exact, greenfront.Search, greenfront.MOALNS,
		greenfront.MOEAD} {
		interrupted := testkit.Must(greenfront.Front(ctx, in, greenfront.Options{Method: method}))
		late := testkit.Must(greenfront.Front(t.Context(), in, greenfront.Options{
			Method: method, TimeLimit: time.Microsecond,
		}))
		for want, res := range map[string]*result.Result{result.StoppedInterrupted: interrupted,
			result.StoppedTimeLimit: late} {
			if res.Stopped != want || res.Complete || len(values(t, in, res)) == 0 {
				t.Errorf("%s: stopped %q, want %q; complete %v, %d points",
					method, res.Stopped, want, res.Complete, len(res.Points))
			}
		}
	}
}

func TestBadOptions(t *testing.T) {
	in := testkit.Generated(4, 2, 3, 9)
	slow := testkit.Must(greenfront.Solve(t.Context(), in, greenfront.Options{Objective: problem.Energy})).Points[0]
	for want, o := range map[string]greenfront.Options{
		"is not one of":      {Method: greenfront.Epsilon},
		"a cap must be":      {MaxEnergy: new(math.NaN())},
		"threads must be":    {Threads: -1},
		"has no energy; use": {Method: greenfront.MILP, Formulation: "vallada-ruiz", Objective: problem.Energy},
		"on no machine":      {Starts: []problem.Schedule{{{}, {}}}},
		"no start is within": {Starts: []problem.Schedule{slow.Tasks()}, MaxMakespan: new(float64(slow.Makespan) - 1)},
	} {
		if _, err := greenfront.Solve(t.Context(), in, o); !errors.Is(err, greenfront.ErrOptions) ||
			!strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
	if _, err := greenfront.Front(t.Context(), testkit.Worked(), greenfront.Options{}); !errors.Is(err,
		greenfront.ErrOptions) || !strings.Contains(err.Error(), `"power"`) {
		t.Errorf("a front without energy gave %v", err)
	}
}
