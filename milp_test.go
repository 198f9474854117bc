package greenfront_test

import (
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/greenfront/greenfront"
	"github.com/greenfront/greenfront/internal/testkit"
	"github.com/greenfront/greenfront/internal/testkit/solvertest"
	"github.com/greenfront/greenfront/milp"
	"github.com/greenfront/greenfront/model"
	"github.com/greenfront/greenfront/problem"
	"github.com/greenfront/greenfront/result"
	"github.com/greenfront/greenfront/solver"
)

func TestEveryFormulationAndSolverFindsTheOptimum(t *testing.T) {
	for _, name := range []string{"highs", "cbc", "lpsolve"} {
		for _, f := range model.Formulations() {
			t.Run(name+"/"+string(f), func(t *testing.T) {
				t.Parallel()
				backend := solvertest.Require(t, name)
				for seed := range uint64(16) {
					in := testkit.Instance(100+seed, 4, 4)
					front := testkit.Front(in)
					goal := testkit.Goal(rand.New(rand.NewPCG(seed, 4)), front)
					if !f.HasEnergy() {
						goal = problem.Goal{MaxMakespan: goal.MaxMakespan}
					}
					checkOptimum(t, in, front, goal, greenfront.Options{
						Method: greenfront.MILP, Backend: backend, Formulation: string(f), ColdStart: seed%2 == 0,
					})
				}
			})
		}
	}
}

func TestMILPHoldsOnBentInstances(t *testing.T) {
	backend := solvertest.Require(t, "highs")
	testkit.EachBent(t, 8, func(t *testing.T, in *problem.Instance, front []problem.Value) {
		goal := testkit.Goal(rand.New(rand.NewPCG(uint64(len(front)), 5)), front)
		if !in.HasEnergy() {
			goal = problem.Goal{}
		}
		checkOptimum(t, in, front, goal, greenfront.Options{Method: greenfront.MILP, Backend: backend})
	})
}

func TestAllPointsEqualTheExactEngine(t *testing.T) {
	for _, name := range []string{"highs", "cbc"} {
		for _, f := range []model.Formulation{model.Compact, model.Thesis} {
			t.Run(name+"/"+string(f), func(t *testing.T) {
				t.Parallel()
				for seed := range uint64(9) {
					in := testkit.Instance(seed, 4, 3)
					want := testkit.Must(greenfront.Front(t.Context(), in,
						greenfront.Options{Method: greenfront.Exact}))
					got := testkit.Must(greenfront.Front(t.Context(), in, greenfront.Options{
						Method: greenfront.Epsilon, Points: greenfront.AllPoints, Backend: solvertest.Require(t, name),
						Formulation: string(f), ColdStart: seed%3 == 0,
					}))
					if !got.Complete || got.Stopped != result.StoppedFinished ||
						!slices.Equal(values(t, in, got), values(t, in, want)) {
						t.Fatalf("seed %d: got %v (%s %s), want %v",
							seed, values(t, in, got), got.Stopped, got.Reason, values(t, in, want))
					}
				}
			})
		}
	}
}

// A loose tolerance lets binaries stray from 0 and 1, so big-constant rows and
// caps leak, and the solver claims values that no schedule has.
func TestLeakingBinariesAreCaught(t *testing.T) {
	in := testkit.Generated(4, 2, 3, 9)
	leaks := 0
	backend := &testkit.Scripted{Solver: solvertest.Require(t, "highs"), Script: func(_ int, m *milp.Model,
		s *solver.Settings, honest func() (solver.Result, error)) (solver.Result, error) {
		s.Tolerance = 0.02
		res, err := honest()
		if res.Values != nil && m.Check(res.Values, 1e-6) != nil {
			leaks++
		}
		return res, err
	}}
	got := testkit.Must(greenfront.Front(t.Context(), in, greenfront.Options{
		Method: greenfront.Epsilon, Points: greenfront.AllPoints, Backend: backend, Formulation: "thesis",
		ColdStart: true, Threads: 1,
	}))
	checkHonest(t, in, got, testkit.Front(in))
	if leaks == 0 || len(got.Points) == 0 {
		t.Errorf("%d leaks, %d points", leaks, len(got.Points))
	}
}

func TestSolversAcceptTheStarts(t *testing.T) {
	in := testkit.Generated(5, 2, 3, 49)
	front := testkit.Front(in)
	middle := front[len(front)/2]
	for _, name := range []string{"highs", "cbc"} {
		o := greenfront.Options{
			Backend: solvertest.Require(t, name), Method: greenfront.MILP,
			MaxEnergy: new(in.EnergyScale().Float(middle.Energy)),
		}
		started := testkit.Must(greenfront.Solve(t.Context(), in, o))
		if start := started.Starts[0]; !start.Accepted || start.Source != greenfront.Search ||
			values(t, in, started)[0] != middle {
			t.Errorf("%s: got %v from %+v, want %v", name, values(t, in, started), start, middle)
		}
		o.Method, o.MaxEnergy, o.Points = greenfront.Epsilon, nil, 4
		sampled := testkit.Must(greenfront.Front(t.Context(), in, o))
		checkHonest(t, in, sampled, front)
		if len(sampled.Starts) == 0 ||
			slices.ContainsFunc(sampled.Points, func(p result.Point) bool { return !p.Proven }) {
			t.Errorf("%s: a point is not proven, or no start is recorded", name)
		}
	}
}

func failingFrom(t *testing.T, first int, res solver.Result, err error) solver.Solver {
	t.Helper()
	return &testkit.Scripted{Solver: solvertest.Require(t, "highs"), Script: func(call int, _ *milp.Model,
		_ *solver.Settings, honest func() (solver.Result, error)) (solver.Result, error) {
		if call < first {
			return honest()
		}
		return res, err
	}}
}

func TestDeadSolverLeavesThePointsSoFar(t *testing.T) {
	in := testkit.Generated(6, 2, 3, 9)
	for _, method := range []string{greenfront.Epsilon, greenfront.SmartPool} {
		res := testkit.Must(greenfront.Front(t.Context(), in, greenfront.Options{
			Method: method, Backend: failingFrom(t, 6, solver.Result{}, errors.New("segfault")),
		}))
		checkHonest(t, in, res, testkit.Front(in))
		if res.Stopped != result.StoppedSolverError || !strings.Contains(res.Reason, "segfault") || res.Complete ||
			len(res.Points) < 2 {
			t.Errorf("%s: %d points, stopped %q: %s", method, len(res.Points), res.Stopped, res.Reason)
		}
	}
}

func TestSpareTimeGoesToUnfinishedSolves(t *testing.T) {
	in := testkit.Generated(6, 2, 3, 9)
	for _, method := range []string{greenfront.Epsilon, greenfront.SmartPool} {
		backend := &testkit.Scripted{Solver: solvertest.Require(t, "highs"), Script: func(call int, _ *milp.Model,
			_ *solver.Settings, honest func() (solver.Result, error)) (solver.Result, error) {
			if call == 6 {
				return solver.Result{Status: solver.TimeLimit, Bound: math.Inf(-1)}, nil
			}
			return honest()
		}}
		o := greenfront.Options{
			Method: method, Backend: backend, Points: 5, Weights: 6, Threads: 1, TimeLimit: time.Hour,
			SolveLimit: time.Hour,
		}
		if res := testkit.Must(greenfront.Front(t.Context(), in, o)); res.Stopped != result.StoppedFinished {
			t.Errorf("%s: stopped %q: %s", method, res.Stopped, res.Reason)
		}
	}
}

func TestNeverWorseThanTheStart(t *testing.T) {
	in := testkit.Generated(12, 3, 3, 49)
	own := testkit.Must(greenfront.Solve(t.Context(), in,
		greenfront.Options{Method: greenfront.Search, Iterations: 50})).Points[0]
	for source, o := range map[string]greenfront.Options{
		"user": {Starts: []problem.Schedule{own.Tasks()}}, greenfront.Search: {},
		greenfront.LAALNS: {StartMethod: greenfront.LAALNS},
	} {
		o.Method, o.Backend = greenfront.MILP, failingFrom(t, 1,
			solver.Result{Status: solver.TimeLimit, Bound: math.Inf(-1)}, nil)
		res := testkit.Must(greenfront.Solve(t.Context(), in, o))
		if len(res.Starts) != 1 || res.Starts[0].Source != source || res.Starts[0].Accepted ||
			res.Points[0].Makespan != res.Starts[0].Makespan ||
			res.Proof == result.ProofSolver || res.Stopped != result.StoppedTimeLimit {
			t.Errorf("%s: got %+v, stopped %q, from %+v", source, res.Points, res.Stopped, res.Starts)
		}
	}
}

func TestPolishOnlyAddsToSmartPool(t *testing.T) {
	in := testkit.Generated(6, 2, 3, 9)
	o := greenfront.Options{Method: greenfront.SmartPool, Backend: solvertest.Require(t, "highs"), Weights: 5}
	polished := testkit.Must(greenfront.Front(t.Context(), in, o))
	o.NoPolish = true
	plain := testkit.Must(greenfront.Front(t.Context(), in, o))
	checkHonest(t, in, polished, testkit.Front(in))
	checkHonest(t, in, plain, testkit.Front(in))
	for _, v := range values(t, in, plain) {
		if !slices.ContainsFunc(values(t, in, polished),
			func(p problem.Value) bool { return p.Makespan <= v.Makespan && p.Energy <= v.Energy }) {
			t.Errorf("polishing lost %v", v)
		}
	}
	if len(polished.Points) < 3*len(plain.Points) {
		t.Errorf("%d points polished, %d plain", len(polished.Points), len(plain.Points))
	}
}

func TestFixAndOptimizeImprovesAndShowsNoPartsBound(t *testing.T) {
	in := testkit.Generated(24, 8, 1, 49)
	optimum := testkit.Must(greenfront.Solve(t.Context(), in,
		greenfront.Options{Method: greenfront.Exact})).Points[0].Makespan
	res := testkit.Must(greenfront.Solve(t.Context(), in, greenfront.Options{
		Method: greenfront.FixAndOptimize, Backend: solvertest.Require(t, "highs"), ColdStart: true, Iterations: 3,
	}))
	if got := res.Points[0]; got.Makespan >= res.Starts[0].Makespan || *res.LowerBound > optimum ||
		got.Proven && got.Makespan != optimum {
		t.Errorf("got %v from %v with bound %v; the optimum is %v",
			got.Makespan, res.Starts[0].Makespan, res.LowerBound, optimum)
	}
}

func TestHugeModelIsNotBuilt(t *testing.T) {
	_, err := greenfront.Solve(t.Context(), testkit.Generated(250, 30, 1, 0),
		greenfront.Options{Method: greenfront.MILP})
	if !errors.Is(err, greenfront.ErrTooLarge) || !strings.Contains(err.Error(), "--method search") {
		t.Errorf("got %v", err)
	}
}

// Nothing that the run finds refutes this solver's first answer.
func TestWrongOptimumThatNothingRefutesIsCaught(t *testing.T) {
	in := testkit.Generated(5, 2, 3, 49)
	truth := testkit.Front(in)
	lying := func() solver.Solver {
		return &testkit.Scripted{Solver: solvertest.Require(t, "highs"), Script: func(_ int, _ *milp.Model,
			s *solver.Settings, honest func() (solver.Result, error)) (solver.Result, error) {
			if s.NoPresolve {
				return honest()
			}
			return solver.Result{Status: solver.Infeasible}, nil
		}}
	}
	checkOptimum(t, in, truth, problem.Goal{}, greenfront.Options{
		Method: greenfront.MILP, ColdStart: true, Backend: lying(),
	})
	res := testkit.Must(greenfront.Front(t.Context(), in, greenfront.Options{
		Method: greenfront.Epsilon, Points: 3, ColdStart: true, Backend: lying(),
	}))
	checkHonest(t, in, res, truth)
	if len(res.Points) != 3 || !strings.Contains(res.Notes[0], "refuted") {
		t.Errorf("%d points, notes %q", len(res.Points), res.Notes)
	}
}
