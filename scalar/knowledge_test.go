package scalar_test

import (
	"strings"
	"testing"

	"github.com/greenfront/greenfront/epsilon"
	"github.com/greenfront/greenfront/internal/testkit"
	"github.com/greenfront/greenfront/internal/testkit/solvertest"
	"github.com/greenfront/greenfront/milp"
	"github.com/greenfront/greenfront/scalar"
	"github.com/greenfront/greenfront/solver"
)

type solve = func() (solver.Result, error)

// scripted returns a trial of the model by HiGHS alone, whose calls pass through the script.
func scripted(
	t *testing.T, m *milp.Model, script func(int, *milp.Model, *solver.Settings, solve) (solver.Result, error),
) *trial {
	t.Helper()
	backend := &testkit.Scripted{Solver: solvertest.Require(t, "highs"), Script: script}
	r := &trial{model: m, session: scalar.NewSession(testkit.Must(scalar.FromMILP(m)), backend, scalar.Settings{})}
	r.session.SkipExactSearch()
	r.front = testkit.Must(epsilon.Front(t.Context(), r.session, epsilon.Settings{Points: epsilon.All}))
	return r
}

func (r *trial) proven() (count int) {
	for _, p := range r.points() {
		if r.session.Nondominated(p) {
			count++
		}
	}
	return count
}

// This solver calls any start optimal. That is refuted once, and never again.
func TestRefutedSolverIsNotSimplyBelieved(t *testing.T) {
	m, want := testkit.Knapsack(8, 14, 0, 1)
	r := scripted(t, m, func(call int, sub *milp.Model, s *solver.Settings, honest solve) (solver.Result, error) {
		switch {
		case call == 1:
			return solver.Result{Status: solver.Optimal, Values: make([]float64, 14)}, nil
		case call > 3 && s.Start != nil:
			return solver.Result{Status: solver.Optimal, Values: s.Start,
				Objective: sub.Objectives[0].Value(s.Start)}, nil
		}
		return honest()
	})
	if report := r.session.Report(); len(r.front) != len(want) || !r.session.Complete(r.points()) ||
		report.Faults != 1 {
		t.Errorf("%d of %d points, %+v", len(r.front), len(want), report)
	}
}

func TestSolverRefutedTwiceProvesNothing(t *testing.T) {
	m, want := testkit.Knapsack(8, 14, 0, 1)
	lying := true
	backend := &testkit.Scripted{Solver: solvertest.Require(t, "highs")}
	backend.Script = func(_ int, _ *milp.Model, _ *solver.Settings, honest solve) (solver.Result, error) {
		if lying {
			return solver.Result{Status: solver.Infeasible}, nil
		}
		return honest()
	}
	r := trial{session: scalar.NewSession(testkit.Must(scalar.FromMILP(m)), backend, scalar.Settings{})}
	r.session.SkipExactSearch()
	item := make([]float64, 14)
	for refutation := range 2 {
		testkit.Must(r.session.Minimize(t.Context(), scalar.Query[[]float64]{
			Weights: [2]float64{1, 0}, Caps: scalar.NoCaps(),
		}))
		item[0] = float64(refutation)
		testkit.Must(r.session.Offer(item, "user"))
	}
	lying = false
	r.front = testkit.Must(epsilon.Front(t.Context(), r.session, epsilon.Settings{Points: epsilon.All}))
	report := r.session.Report()
	if len(r.front) != len(want) || r.proven() > 0 || report.Faults != 2 ||
		!strings.Contains(report.Doubt, "another solver") {
		t.Errorf("%d of %d points, %d proven, %+v", len(r.front), len(want), r.proven(), report)
	}
}

func TestSolverThatChangedTheModelProvesNothing(t *testing.T) {
	m, want := testkit.Knapsack(8, 14, 0, 1)
	r := scripted(t, m, func(_ int, _ *milp.Model, _ *solver.Settings, honest solve) (solver.Result, error) {
		res, err := honest()
		res.Altered = "it dropped a coefficient"
		return res, err
	})
	report := r.session.Report()
	if len(r.front) != len(want) || r.proven() > 0 || !strings.Contains(report.Imprecise, "it dropped a coefficient") {
		t.Errorf("%d of %d points, %d proven, %+v", len(r.front), len(want), r.proven(), report)
	}
}

// This solver's tolerance lets it take every item, until a row forbids just that.
func TestValuesThatLeakAreExcluded(t *testing.T) {
	m, want := testkit.Knapsack(8, 6, 0, 1)
	everything := []float64{1, 1, 1, 1, 1, 1}
	excluded := 0
	r := scripted(t, m, func(_ int, sub *milp.Model, _ *solver.Settings, honest solve) (solver.Result, error) {
		if cut := sub.Rows[len(sub.Rows)-1]; cut.Name == "exclude_1" && cut.Terms.Value(everything) < cut.Lower {
			excluded++
			return honest()
		}
		return solver.Result{Status: solver.Optimal, Values: everything,
			Objective: sub.Objectives[0].Value(everything)}, nil
	})
	if len(r.front) != len(want) || !r.session.Complete(r.points()) || excluded == 0 {
		t.Errorf("%d of %d points after %d cuts, %+v", len(r.front), len(want), excluded, r.session.Report())
	}
}

// The two cheap options differ by less than a float64 can show at 10⁹.
func TestPointsThatAFloatCannotTellApartAreNotComplete(t *testing.T) {
	var m milp.Model
	base, a, b, c := m.Integer("base", 1, 1), m.Binary("a"), m.Binary("b"), m.Binary("c")
	m.Equal("one", milp.Expr{}.Plus(1, a).Plus(1, b).Plus(1, c), 1)
	m.Minimize("cost", milp.Expr{}.Plus(1e9, base).Plus(1e-9, a).Plus(2e-9, b).Plus(5, c))
	m.Minimize("risk", milp.Expr{}.Plus(3, a).Plus(2, b).Plus(1, c))
	for range 2 {
		r := trial{session: scalar.NewSession(testkit.Must(scalar.FromMILP(&m)), nil, scalar.Settings{})}
		r.front = testkit.Must(epsilon.Front(t.Context(), r.session, epsilon.Settings{Points: epsilon.All}))
		resolution, ok := r.session.Resolution(r.points())
		if r.session.Complete(r.points()) || !ok || max(resolution[0], resolution[1]) != 0x1p-23 {
			t.Errorf("%v is complete to %v (%v), %+v", r.points(), resolution, ok, r.session.Report())
		}
		m.Objectives[0], m.Objectives[1] = m.Objectives[1], m.Objectives[0]
	}
}
