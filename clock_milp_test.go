package greenfront_test

import (
	"errors"
	"flag"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/greenfront/greenfront"
	"github.com/greenfront/greenfront/internal/testkit"
	"github.com/greenfront/greenfront/internal/testkit/solvertest"
	"github.com/greenfront/greenfront/model"
	"github.com/greenfront/greenfront/pareto"
	"github.com/greenfront/greenfront/problem"
	"github.com/greenfront/greenfront/result"
)

var clockModels = flag.Uint64("clock-models", 10, "how many random instances each formulation on a clock gets")

// A clockCase is a random instance, and the options of one formulation and solver.
type clockCase struct {
	seed    uint64
	in      *problem.Instance
	truth   testkit.ClockTruth
	options greenfront.Options
	// mustProve is false for lp_solve, which need only claim nothing false.
	mustProve bool
}

// eachClockCase gives every formulation and solver instances of its own. Any twenty
// seeds in a row take each pair once, and so do a formulation's first ten on HiGHS
// and on CBC.
func eachClockCase(t *testing.T, first uint64, test func(*testing.T, clockCase)) {
	for _, name := range []string{"highs", "cbc", "lpsolve"} {
		for _, f := range model.ClockFormulations() {
			first += 10_005
			from, count := first, *clockModels
			options := greenfront.Options{Formulation: string(f), Threads: 1}
			if name == "lpsolve" {
				count, options.TimeLimit = count/4, time.Second
			}
			t.Run(name+"/"+string(f), func(t *testing.T) {
				t.Parallel()
				options.Backend = solvertest.Require(t, name)
				for seed := from; seed < from+count; seed++ {
					in := testkit.ClockInstance(seed, 4, 2, 10)
					options.ColdStart = seed%3 == 0
					test(t, clockCase{seed, in, testkit.EnumerateClock(in), options, name != "lpsolve"})
				}
			})
		}
	}
}

// checkFront fails if the front claims anything false, and returns its result.
func (c clockCase) checkFront(t *testing.T, method string) (res *result.Result, exists bool) {
	t.Helper()
	pair := testkit.Pairs()[c.seed%20]
	c.options.Method, c.options.Objectives = method, pair[:]
	res, err := greenfront.Front(t.Context(), c.in, c.options)
	if len(c.truth) == 0 && (errors.Is(err, greenfront.ErrInfeasible) || err == nil && !c.mustProve) {
		return nil, false
	}
	if err != nil || len(c.truth) == 0 {
		t.Fatalf("seed %d: got %v, with %d true values", c.seed, err, len(c.truth))
	}
	want := c.truth.Front(pair, problem.Goal{})
	for _, p := range res.Points {
		v := testkit.Must(c.in.Evaluate(p.ScheduleOf(c.in)))
		if got := (pareto.Point[int64]{X: v.Of(pair[0]), Y: v.Of(pair[1])}); p.Proven && !slices.Contains(want, got) {
			t.Errorf("seed %d, %v: %v is called proven, but the front is %v", c.seed, pair, got, want)
		}
	}
	if res.Complete && len(res.Points) != len(want) {
		t.Errorf("seed %d, %v: %d points are called complete, of %d", c.seed, pair, len(res.Points), len(want))
	}
	if c.mustProve && (res.Stopped != result.StoppedFinished || !res.Points[0].Proven) {
		t.Errorf("seed %d, %v: %s (%s), %q", c.seed, pair, res.Stopped, res.Reason, res.Notes)
	}
	return res, true
}

func TestClockModelsGiveTheWholeFront(t *testing.T) {
	eachClockCase(t, 0, func(t *testing.T, c clockCase) {
		c.options.Points = greenfront.AllPoints
		if res, exists := c.checkFront(t, greenfront.Epsilon); exists && c.mustProve && !res.Complete {
			t.Errorf("seed %d: the front is not complete: %q", c.seed, res.Notes)
		}
	})
}

func TestClockModelsSampleTheFront(t *testing.T) {
	eachClockCase(t, 100_000, func(t *testing.T, c clockCase) {
		c.options.Points, c.options.Weights = 4, 4
		c.checkFront(t, []string{greenfront.Epsilon, greenfront.SmartPool}[(c.seed+c.seed/20)%2])
	})
}

func TestClockModelsMeetGoalsWithCaps(t *testing.T) {
	eachClockCase(t, 200_000, func(t *testing.T, c clockCase) {
		for round := range uint64(2) {
			c.checkGoal(t, c.truth.Goal(2*c.seed+round))
		}
	})
}

func (c clockCase) checkGoal(t *testing.T, goal problem.Goal) {
	t.Helper()
	o := c.options
	o.Method, o.Objective = greenfront.MILP, goal.Minimize
	for objective, limit := range map[problem.Objective]**float64{
		problem.Makespan: &o.MaxMakespan, problem.Energy: &o.MaxEnergy,
		problem.Tardiness: &o.MaxTardiness, problem.Cost: &o.MaxCost, problem.Carbon: &o.MaxCarbon,
	} {
		if own := goal.Cap(objective); own.IsSet() {
			units := c.in.Scale(objective).Float(own.Limit())
			if objective != problem.Cost {
				units = max(0, units)
			}
			*limit, goal = &units, goal.WithCap(objective, c.in.Cap(objective, units))
		}
	}
	want, feasible := goal.Best(c.truth)
	if feasible && !o.ColdStart { // some of these break the caps, and some wait
		for _, s := range append(slices.Clone(c.truth[:min(3, len(c.truth))]), c.truth[len(c.truth)-1]) {
			o.Starts = append(o.Starts, s.Schedule)
		}
		admitted := func(s problem.Schedule) bool { return goal.Admits(testkit.Must(c.in.Evaluate(s))) }
		if !slices.ContainsFunc(o.Starts, admitted) {
			o.Starts = nil
		}
	}
	res, err := greenfront.Solve(t.Context(), c.in, o)
	switch {
	case !feasible && errors.Is(err, greenfront.ErrInfeasible), err == nil && len(res.Points) == 0 && !c.mustProve:
		return
	case err != nil || !feasible || len(res.Points) == 0:
		t.Fatalf("seed %d, %+v: got %v, but feasible is %v", c.seed, goal, err, feasible)
	}
	got, proven := testkit.Must(c.in.Evaluate(res.Points[0].ScheduleOf(c.in))), res.Points[0].Proven
	partner, _ := c.in.Partner(goal.Minimize)
	least := result.NumberOf(c.in.Scale(goal.Minimize), want.Of(goal.Minimize))
	if !goal.Admits(got) || proven && got.Of(goal.Minimize) != want.Of(goal.Minimize) || *res.LowerBound > least ||
		c.mustProve && (!proven || got.Of(partner) != want.Of(partner)) {
		t.Errorf("seed %d, %+v: got %+v (proven: %v, bound %v), want %+v",
			c.seed, goal, got, proven, *res.LowerBound, want.Value)
	}
}

// Prices of many digits make every cost wide, so that each proof is by digits.
func TestClockModelsProveFinePrices(t *testing.T) {
	eachClockCase(t, 300_000, func(t *testing.T, c clockCase) {
		if c.seed%4 != 0 {
			return
		}
		d := testkit.ClockData(c.seed, 3, 2, 8)
		for _, p := range []*problem.Profile{d.Price, d.Carbon} {
			for at, v := range p.Value {
				p.Value[at] = (math.Round(v*10)*1e6 + float64(3*at)) / 1e7
			}
		}
		c.in = testkit.Must(problem.New(d))
		c.truth = testkit.EnumerateClock(c.in)
		for round := range uint64(3) {
			c.checkGoal(t, c.truth.Goal(3*c.seed+round))
		}
	})
}

func TestEnergyAgainstMakespanWithoutAClock(t *testing.T) {
	in := testkit.Generated(4, 2, 3, 9)
	want := testkit.Front(in)
	slices.Reverse(want)
	o := greenfront.Options{
		Method: greenfront.Epsilon, Points: greenfront.AllPoints, Backend: solvertest.Require(t, "highs"), Threads: 1,
		Objectives: []problem.Objective{problem.Energy, problem.Makespan},
	}
	var got []problem.Value
	res := testkit.Must(greenfront.Front(t.Context(), in, o))
	for _, p := range res.Points {
		got = append(got, testkit.Must(in.Evaluate(p.Tasks())))
	}
	if !res.Complete || !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
	o.Method, o.Weights, o.StartMethod = greenfront.SmartPool, 3, greenfront.LAALNS
	for _, p := range testkit.Must(greenfront.Front(t.Context(), in, o)).Points {
		if v := testkit.Must(in.Evaluate(p.Tasks())); p.Proven && !slices.Contains(want, v) {
			t.Errorf("%v is called proven", v)
		}
	}
	o.Method, o.Points = greenfront.Epsilon, 2
	last := testkit.Must(greenfront.Subproblems(t.Context(), in, o))[1]
	goal := problem.Goal{Minimize: problem.Energy, MaxMakespan: problem.AtMost(want[len(want)-1].Makespan)}
	if last.Goal != goal || last.MILP.Objectives[0].Name != "energy" {
		t.Errorf("the last subproblem is %+v, want %+v", last.Goal, goal)
	}
}

func nightShift(horizon float64) *problem.Instance {
	return testkit.Must(problem.New(problem.Data{
		Processing: [][]float64{{3, 2, 4}, {2, 3, 5}}, Power: []float64{60, 120}, Horizon: horizon,
		Price: &problem.Profile{From: []float64{0, 6}, Value: []float64{2, -1}},
	}))
}

func TestFormulationOnAClockIsChosenOrRefused(t *testing.T) {
	o := greenfront.Options{Method: greenfront.MILP, Objective: problem.Cost, Backend: solvertest.Require(t, "highs")}
	for horizon, want := range map[float64]model.Formulation{12: model.TimeIndexed, 50_000: model.StartTime} {
		res := testkit.Must(greenfront.Solve(t.Context(), nightShift(horizon), o))
		if res.Run.Options["formulation"] != string(want) || !res.Points[0].Proven {
			t.Errorf("horizon %v: got %v, want a proof by %s", horizon, res.Run.Options, want)
		}
	}
	// A solver cannot see one step in so many.
	res := testkit.Must(greenfront.Solve(t.Context(), nightShift(1e8), o))
	if res.Proof == result.ProofSolver || !strings.Contains(fmt.Sprint(res.Notes), "--step") && res.Proof == "" {
		t.Errorf("got the proof %q, and %q", res.Proof, res.Notes)
	}
	for _, c := range []struct {
		in          *problem.Instance
		formulation model.Formulation
		kind        error
		words       string
	}{
		{nightShift(1e12), model.TimeIndexed, greenfront.ErrTooLarge, "--formulation start-time"},
		{nightShift(12), model.Compact, greenfront.ErrOptions, "does not support the horizon, the price"},
		{nightShift(12), model.ValladaRuiz, greenfront.ErrOptions, "use time-indexed or start-time"},
		{testkit.Generated(3, 2, 1, 9), model.StartTime, greenfront.ErrOptions, "needs a clock"},
	} {
		o.Method, o.Objective, o.Formulation = greenfront.Epsilon, 0, string(c.formulation)
		_, err := greenfront.Front(t.Context(), c.in, o)
		if !errors.Is(err, c.kind) || !strings.Contains(err.Error(), c.words) {
			t.Errorf("%s: got %v, want %q", c.formulation, err, c.words)
		}
	}
	o.Formulation, o.StartMethod = "", greenfront.LAALNS
	if _, err := greenfront.Front(t.Context(), nightShift(12), o); !errors.Is(err, greenfront.ErrOptions) {
		t.Errorf("starts by LA-ALNS gave %v", err)
	}
}

func TestCheckpointKeepsToItsPair(t *testing.T) {
	in, path := nightShift(12), filepath.Join(t.TempDir(), "checkpoint.json")
	o := greenfront.Options{
		Method: greenfront.Epsilon, Points: greenfront.AllPoints, Backend: solvertest.Require(t, "highs"),
		Threads: 1, Checkpoint: path,
	}
	first := testkit.Must(greenfront.Front(t.Context(), in, o))
	if text := string(testkit.Must(os.ReadFile(path))); !strings.Contains(text, `"checkpoint_version":3`) {
		t.Errorf("an earlier release would take this for makespan and energy: %.100s", text)
	}
	o.Formulation = string(model.StartTime)
	again := testkit.Must(greenfront.Front(t.Context(), in, o))
	if again.Run.Solves != 0 || !again.Complete || !slices.Equal(again.Coordinates(), first.Coordinates()) {
		t.Errorf("resumed with %d solves to %v, want %v", again.Run.Solves, again.Coordinates(), first.Coordinates())
	}
	for _, pair := range [][]problem.Objective{{problem.Cost, problem.Makespan}, {problem.Makespan, problem.Energy}} {
		o.Objectives = pair
		_, err := greenfront.Front(t.Context(), in, o)
		if err == nil || !strings.Contains(err.Error(), "of makespan,cost") {
			t.Errorf("%v: got %v", pair, err)
		}
	}
	if err := os.WriteFile(path, []byte(`{"checkpoint_version":4}`), 0o666); err != nil {
		t.Fatal(err)
	}
	if _, err := greenfront.Front(t.Context(), in, o); err == nil || !strings.Contains(err.Error(), "reads up to 3") {
		t.Errorf("a later version gave %v", err)
	}
}
