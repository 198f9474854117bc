package epsilon_test

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"testing"

	"github.com/greenfront/greenfront/epsilon"
	"github.com/greenfront/greenfront/internal/testkit"
	"github.com/greenfront/greenfront/internal/testkit/solvertest"
	"github.com/greenfront/greenfront/milp"
	"github.com/greenfront/greenfront/pareto"
	"github.com/greenfront/greenfront/scalar"
	"github.com/greenfront/greenfront/solver"
)

type (
	point = pareto.Point[float64]
	solve = func() (solver.Result, error)
)

// An outcome is a run on a model, with its points in the model's own terms.
type outcome struct {
	points, proven []point
	complete       bool
	err            error
	scalar.Report
}

func front(ctx context.Context, m *milp.Model, backend solver.Solver, s scalar.Settings, points int) (o outcome) {
	session := scalar.NewSession(testkit.Must(scalar.FromMILP(m)), backend, s)
	found, err := epsilon.Front(ctx, session, epsilon.Settings{Points: points})
	var coordinates []scalar.Point
	for _, f := range found {
		p := point{X: m.Objectives[0].Value(f.Item), Y: m.Objectives[1].Value(f.Item)}
		o.points = append(o.points, p)
		coordinates = append(coordinates, f.Point)
		if session.Nondominated(f.Point) {
			o.proven = append(o.proven, p)
		}
	}
	o.complete = session.Complete(coordinates)
	o.err = err
	o.Report = session.Report()
	return o
}

func near(p, q point) bool {
	return math.Abs(p.X-q.X) <= 1e-13*math.Abs(q.X) && math.Abs(p.Y-q.Y) <= 1e-13*math.Abs(q.Y)
}

func (o outcome) mustEqual(t *testing.T, want []point) {
	t.Helper()
	if o.err != nil || !o.complete || !slices.EqualFunc(o.points, want, near) {
		t.Fatalf("got %v, complete %v, error %v, doubt %q; want %v", o.points, o.complete, o.err, o.Doubt, want)
	}
}

// mustBeHonest checks that nothing false is claimed.
func (o outcome) mustBeHonest(t *testing.T, want []point) {
	t.Helper()
	for _, p := range o.proven {
		if !slices.ContainsFunc(want, func(q point) bool { return near(p, q) }) {
			t.Errorf("%v is called proven, but the front is %v", p, want)
		}
	}
	if o.complete && len(o.points) != len(want) {
		t.Errorf("%d of %d points are called complete", len(o.points), len(want))
	}
}

func eachSolver(t *testing.T, test func(*testing.T, solver.Solver)) {
	for _, name := range []string{"highs", "cbc", "lpsolve"} {
		t.Run(name, func(t *testing.T) { test(t, solvertest.Require(t, name)) })
	}
}

func TestAllPointsEqualEnumeration(t *testing.T) {
	eachSolver(t, func(t *testing.T, backend solver.Solver) {
		for seed, s := range []scalar.Settings{{}, {Threads: 3}, {Cold: true}, {NoHeuristics: true}} {
			m, want := testkit.Knapsack(uint64(seed), 12, 0, 0.1)
			front(t.Context(), m, backend, s, epsilon.All).mustEqual(t, want)
		}
	})
}

func TestFewPointsAreProvenAndHoldBothEnds(t *testing.T) {
	m, want := testkit.Knapsack(8, 16, 0, 1)
	got := front(t.Context(), m, solvertest.Require(t, "highs"), scalar.Settings{}, 3)
	got.mustBeHonest(t, want)
	if len(want) < 5 || got.complete || len(got.proven) != 3 ||
		got.points[0] != want[0] || got.points[2] != want[len(want)-1] {
		t.Errorf("got %v, complete %v, from %v", got.proven, got.complete, want)
	}
}

func TestKnownAnswersAreNotSolvedAgain(t *testing.T) {
	m, want := testkit.Knapsack(1, 8, 0, 1)
	got := front(t.Context(), m, solvertest.Require(t, "highs"), scalar.Settings{}, 500)
	got.mustBeHonest(t, want)
	if got.Solves > 2*len(want)+2 {
		t.Errorf("%d solves for %d points", got.Solves, len(want))
	}
}

// The points differ by parts in a million, far inside a solver's default gap.
func TestRelativeGapLosesNoPoint(t *testing.T) {
	for _, name := range []string{"highs", "cbc"} {
		m, want := testkit.Knapsack(2, 12, 1e6, 1)
		front(t.Context(), m, solvertest.Require(t, name), scalar.Settings{Cold: true}, epsilon.All).mustEqual(t, want)
	}
}

func TestStepBelowTheFeasibilityTolerance(t *testing.T) {
	eachSolver(t, func(t *testing.T, backend solver.Solver) {
		m, want := testkit.Knapsack(3, 10, 0, 1e-8)
		front(t.Context(), m, backend, scalar.Settings{}, epsilon.All).mustEqual(t, want)
	})
}

func TestTimeOutAndErrorAreNotInfeasibility(t *testing.T) {
	m, want := testkit.Knapsack(8, 14, 0, 1)
	crash := errors.New("crashed")
	for _, failure := range []error{nil, crash} {
		for from := 1; from <= 6; from++ {
			script := func(call int, _ *milp.Model, _ *solver.Settings, honest solve) (solver.Result, error) {
				if call < from {
					return honest()
				}
				return solver.Result{Status: solver.TimeLimit, Bound: math.Inf(-1)}, failure
			}
			backend := &testkit.Scripted{Solver: solvertest.Require(t, "highs"), Script: script}
			got := front(t.Context(), m, backend, scalar.Settings{}, epsilon.All)
			got.mustBeHonest(t, want)
			if got.complete || !errors.Is(got.err, failure) || from > 1 && len(got.points) == 0 {
				t.Errorf("failing from call %d with %v: %d points, complete %v, error %v",
					from, failure, len(got.points), got.complete, got.err)
			}
		}
	}
}

// With presolve, this solver calls its start optimal, or else nothing feasible.
func TestWrongOptimumIsSolvedAgainWithoutPresolve(t *testing.T) {
	m, want := testkit.Knapsack(8, 14, 0, 1)
	for _, wrong := range []solver.Result{
		{Status: solver.Infeasible},
		{Status: solver.Optimal, Values: make([]float64, 14)},
	} {
		script := func(_ int, _ *milp.Model, s *solver.Settings, honest solve) (solver.Result, error) {
			if s.Start != nil && !s.NoPresolve {
				return wrong, nil
			}
			return honest()
		}
		backend := &testkit.Scripted{Solver: solvertest.Require(t, "highs"), Script: script}
		got := front(t.Context(), m, backend, scalar.Settings{}, epsilon.All)
		got.mustEqual(t, want)
		if got.Faults == 0 {
			t.Error("no fault was counted")
		}
	}
}

// Here the lie comes first, when nothing is known yet that could refute it.
func TestClaimIsWithdrawnWhenRefutedLater(t *testing.T) {
	m, want := testkit.Knapsack(8, 14, 0, 1)
	script := func(call int, _ *milp.Model, _ *solver.Settings, honest solve) (solver.Result, error) {
		if call == 1 {
			return solver.Result{Status: solver.Optimal, Values: make([]float64, 14)}, nil
		}
		return honest()
	}
	backend := &testkit.Scripted{Solver: solvertest.Require(t, "highs"), Script: script}
	front(t.Context(), m, backend, scalar.Settings{}, epsilon.All).mustEqual(t, want)
}

func TestSolverGetsMinimisationsAndFeasibleStarts(t *testing.T) {
	m, want := testkit.Knapsack(4, 12, 0, 1)
	starts := 0
	script := func(_ int, sub *milp.Model, s *solver.Settings, honest solve) (solver.Result, error) {
		if s.Start != nil {
			starts++
		}
		if sub.Objectives[0].Maximize || s.Start != nil && sub.Check(s.Start, 1e-9) != nil {
			t.Errorf("maximize %v, start %v", sub.Objectives[0].Maximize, sub.Check(s.Start, 1e-9))
		}
		return honest()
	}
	backend := &testkit.Scripted{Solver: solvertest.Require(t, "cbc"), Script: script}
	front(t.Context(), m, backend, scalar.Settings{}, epsilon.All).mustEqual(t, want)
	if starts == 0 {
		t.Error("no solve had a start")
	}
}

func TestInterruptKeepsWhatWasFound(t *testing.T) {
	m, want := testkit.Knapsack(8, 14, 0, 1)
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	script := func(call int, _ *milp.Model, _ *solver.Settings, honest solve) (solver.Result, error) {
		if call == 5 {
			cancel()
		}
		return honest()
	}
	backend := &testkit.Scripted{Solver: solvertest.Require(t, "highs"), Script: script}
	got := front(ctx, m, backend, scalar.Settings{}, epsilon.All)
	got.mustBeHonest(t, want)
	if got.err != nil || got.complete || len(got.proven) < 2 {
		t.Errorf("got %v, complete %v, error %v", got.proven, got.complete, got.err)
	}
}

func ExampleValues() {
	fmt.Println(epsilon.Values(100, 200, epsilon.Settings{Points: 5}))
	// Output: [200 175 150 125 100]
}
