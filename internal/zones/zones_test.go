package zones_test

import (
	"context"
	"flag"
	"fmt"
	"math"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"
	"time"

	"github.com/greenfront/greenfront/internal/prover"
	"github.com/greenfront/greenfront/internal/testkit"
	"github.com/greenfront/greenfront/internal/testkit/solvertest"
	"github.com/greenfront/greenfront/internal/vectors"
	"github.com/greenfront/greenfront/internal/zones"
	"github.com/greenfront/greenfront/milp"
	"github.com/greenfront/greenfront/solver"
)

var modelCount = flag.Int("models", 4, "random models of each size of coefficient, for each solver and prover")

func ignore(float64) {}

// program adds objectives of the integer variables to a random model of two.
func program(seed uint64, size testkit.Size, objectives int) *milp.Model {
	m, rng := testkit.Program(seed, size), rand.New(rand.NewPCG(seed, 3))
	for len(m.Objectives) < objectives {
		o := milp.Objective{Name: fmt.Sprint("f", len(m.Objectives)), Maximize: rng.IntN(2) == 0}
		for j, v := range m.Vars {
			if v.Integer {
				o.Terms = o.Terms.Plus(float64(rng.IntN(3)-1)*size.Draw(rng), j)
			}
		}
		m.Objectives = append(m.Objectives, o)
	}
	rng.Shuffle(objectives, func(a, b int) { m.Objectives[a], m.Objectives[b] = m.Objectives[b], m.Objectives[a] })
	return m
}

type outcome []*big.Rat

func (a outcome) covers(b outcome) bool {
	return slices.EqualFunc(a, b, func(x, y *big.Rat) bool { return x.Cmp(y) <= 0 })
}

// outcomes has the least of each objective, for each setting of the integer variables. Those go
// together as long as the continuous variables are in only one objective.
func outcomes(m milp.Model) (all []outcome) {
	for _, o := range slices.Clone(m.Objectives) {
		m.Objectives = []milp.Objective{o, {}}
		for at, corners := range testkit.Enumerate(&m) {
			if at == len(all) {
				all = append(all, nil)
			}
			least := slices.MinFunc(corners, func(a, b testkit.Pair) int { return a[0].Cmp(b[0]) })
			all[at] = append(all[at], least[0])
		}
	}
	return all
}

func outcomeOf(m milp.Model, values []float64) outcome {
	m.Vars = slices.Clone(m.Vars)
	for j, v := range m.Vars {
		if v.Integer {
			m.Vars[j].Lower, m.Vars[j].Upper = values[j], values[j]
		}
	}
	return slices.Concat(outcomes(m)...)
}

func pointsOf(front []zones.Solution) (points []prover.Point) {
	for _, s := range front {
		points = append(points, s.Point)
	}
	return points
}

// falseClaim returns what the session claims of a front that enumeration refutes, if anything.
func falseClaim(m *milp.Model, s *zones.Session, front []zones.Solution) string {
	truth := outcomes(*m)
	if s.Empty(s.NoCaps()) && len(truth) > 0 {
		return "it is called infeasible"
	}
	var found []outcome
	for _, own := range front {
		v := outcomeOf(*m, own.Item)
		found = append(found, v)
		// On a continuous axis, a solver's proof holds only to its precision.
		clearly := slices.Clone(v)
		for _, a := range prover.Continuous(s.Axes()) {
			if s.Report().BySolver && len(v) > 0 {
				precision := own.Point[a] - s.Axes()[a].Below(own.Point[a])
				clearly[a] = new(big.Rat).Sub(v[a], new(big.Rat).SetFloat64(2*precision))
			}
		}
		beats := func(other outcome) bool { return other.covers(clearly) && !v.covers(other) }
		if s.Nondominated(own.Point) && (len(v) == 0 || slices.ContainsFunc(truth, beats)) {
			return fmt.Sprintf("%v is called proven", v)
		}
	}
	for _, v := range truth {
		if s.Complete(pointsOf(front)) && !slices.ContainsFunc(found, func(own outcome) bool { return own.covers(v) }) {
			return fmt.Sprintf("it is called complete without %v", v)
		}
	}
	return ""
}

func TestNoFalseClaimOnRandomModels(t *testing.T) {
	for _, name := range []string{"highs", "cbc"} {
		for _, by := range []string{"exact", "solver"} {
			t.Run(by+"/"+name, func(t *testing.T) {
				t.Parallel()
				for at, size := range testkit.Sizes() {
					count := *modelCount
					if name == "cbc" { // each of its solves is a process
						count /= 3
					}
					checkSize(t, solvertest.Require(t, name), size, by == "exact", uint64(at), count)
				}
			})
		}
	}
}

func checkSize(t *testing.T, backend solver.Solver, size testkit.Size, exact bool, first uint64, count int) {
	wholes, complete := 0, 0
	for seed := first; seed < first+uint64(count); seed++ {
		m := program(seed, size, 3+int(seed%2))
		p := testkit.Must(prover.FromMILP(m))
		continuous := len(prover.Continuous(p.Axes()))
		if continuous > 1 {
			continue
		}
		s := prover.NewSession(p, backend, prover.Settings{
			Threads: 1 + int(seed/2%2), NoHeuristics: true, SolveLimit: 20 * time.Second, Shortcuts: exact,
		})
		if !exact {
			s.SkipExactSearch()
		}
		var front []zones.Solution
		var err error
		switch seed % 7 {
		case 5:
			front, _, err = zones.Sample(t.Context(), s, 6, ignore)
		case 6:
			front, _, err = zones.SmartPool(t.Context(), s, zones.Lattice(len(m.Objectives), 10), false, ignore)
		default:
			front, _, err = zones.All(t.Context(), s, ignore)
			wholes++
			if s.Complete(pointsOf(front)) {
				complete++
			} else if size.Easy && (exact || continuous == 0) {
				t.Errorf("%s is not complete: %v, %+v", m.Name, err, s.Report().Doubt)
			}
		}
		if claim := falseClaim(m, s, front); claim != "" {
			t.Errorf("%s: %s (%v)", m.Name, claim, err)
		}
	}
	t.Logf("%-20s %d of %d whole fronts are complete", size.Name, complete, wholes)
}

func knapsack(seed uint64, items, objectives int) *milp.Model {
	rng, m := rand.New(rand.NewPCG(seed, 5)), &milp.Model{}
	sums := make([]milp.Expr, objectives+1)
	for range items {
		x := m.Binary("")
		for at := range sums {
			sums[at] = sums[at].Plus(float64(1+rng.IntN(300)), x)
		}
	}
	m.AtMost("capacity", sums[0], float64(75*items))
	for _, sum := range sums[1:] {
		m.Maximize("", sum)
	}
	return m
}

func session(m *milp.Model, backend solver.Solver, shortcuts bool) *zones.Session {
	settings := prover.Settings{Threads: 2, NoHeuristics: true, Shortcuts: shortcuts}
	return prover.NewSession(testkit.Must(prover.FromMILP(m)), backend, settings)
}

func whole(ctx context.Context, t *testing.T, s *zones.Session) []prover.Point {
	t.Helper()
	front, settled, err := zones.All(ctx, s, ignore)
	if err != nil || settled != s.Complete(pointsOf(front)) || settled != (ctx.Err() == nil) {
		t.Fatalf("settled %v, complete %v: %v", settled, s.Complete(pointsOf(front)), err)
	}
	return pointsOf(front)
}

func TestARunGoesOnFromWhatItSaved(t *testing.T) {
	m, backend := knapsack(1, 20, 3), solvertest.Require(t, "highs")
	s := session(m, backend, true)
	want := whole(t.Context(), t, s)
	if solves := s.Report().Solves; len(want) < 30 || solves > 3*len(want) {
		t.Errorf("%d solves for %d points", solves, len(want))
	}

	ctx, stop := context.WithCancel(t.Context())
	defer stop()
	first := session(m, backend, true)
	first.OnSolve(func() error {
		if first.Report().Solves > len(want) {
			stop()
		}
		return nil
	})
	for _, p := range whole(ctx, t, first) {
		if first.Nondominated(p) && !slices.Contains(want, p) {
			t.Errorf("%v is called proven", p)
		}
	}
	second := session(m, backend, true)
	testkit.Must(0, second.UnmarshalJSON(testkit.Must(first.MarshalJSON())))
	if got := whole(t.Context(), t, second); !slices.Equal(got, want) || second.Report().Solves >= s.Report().Solves {
		t.Errorf("%d of %d points in %d more solves", len(got), len(want), second.Report().Solves)
	}
}

// This solver's first answers are the empty knapsack, which it calls optimal.
func TestARefutedSolverLosesNoPoint(t *testing.T) {
	m, honest := knapsack(2, 9, 3), solvertest.Require(t, "highs")
	want := whole(t.Context(), t, session(m, honest, false))
	s := session(m, &testkit.Scripted{
		Solver: honest,
		Script: func(call int, _ *milp.Model, _ *solver.Settings, solve func() (solver.Result, error)) (solver.Result,
			error) {
			if call == 1 {
				return solver.Result{Status: solver.Optimal, Values: make([]float64, 9)}, nil
			}
			return solve()
		},
	}, false)
	s.SkipExactSearch()
	if got := whole(t.Context(), t, s); !slices.Equal(got, want) {
		t.Errorf("got %d of %d points, after %d faults", len(got), len(want), s.Report().Faults)
	}
}

// coverage returns the furthest that a point of the front is from the sample, in units of its ranges.
func coverage(front, sample []prover.Point) (worst float64) {
	var all [][]float64
	for _, p := range slices.Concat(front, sample) {
		all = append(all, p[:])
	}
	low, high := vectors.Box(all)
	places := vectors.Scaled(all, low, high)
	for _, p := range places[:len(front)] {
		nearest := math.Inf(1)
		for _, q := range places[len(front):] {
			nearest = min(nearest, math.Hypot(p[0]-q[0], math.Hypot(p[1]-q[1], p[2]-q[2])))
		}
		worst = max(worst, nearest)
	}
	return worst
}

func TestSampleIsSpreadOverTheFront(t *testing.T) {
	backend := solvertest.Require(t, "highs")
	for seed := range uint64(3) {
		m := knapsack(seed, 24, 3)
		front := whole(t.Context(), t, session(m, backend, true))
		found, settled, err := zones.Sample(t.Context(), session(m, backend, true), 12, ignore)
		sample := pointsOf(found)
		isOff := func(p prover.Point) bool { return !slices.Contains(front, p) }
		if err != nil || !settled || len(sample) != 12 || slices.ContainsFunc(sample, isOff) {
			t.Fatalf("seed %d: %d points, settled %v: %v", seed, len(sample), settled, err)
		}
		if got := coverage(front, sample); got > 0.5 {
			t.Errorf("seed %d: a point of the front is %.2f from the sample", seed, got)
		}
	}
	s := session(knapsack(1, 6, 3), backend, false)
	if found, _, _ := zones.Sample(t.Context(), s, 64, ignore); !s.Complete(pointsOf(found)) {
		t.Error("a front that is smaller than the sample is not complete")
	}
}

func TestLattice(t *testing.T) {
	for _, c := range [][3]int{{3, 2, 3}, {3, 10, 10}, {3, 20, 15}, {3, 21, 21}, {4, 20, 20}, {5, 20, 15}} {
		if got := zones.Lattice(c[0], c[1]); len(got) != c[2] {
			t.Errorf("%d objectives and %d vectors give %d", c[0], c[1], len(got))
		}
	}
	if got := fmt.Sprint(zones.Lattice(3, 6)); got != "[[1 0 0] [0.5 0.5 0] [0.5 0 0.5] [0 1 0] [0 0.5 0.5] [0 0 1]]" {
		t.Error(got)
	}
}

// The third objective is 0 at every extreme, and its steps are too fine to count.
func TestAnObjectiveWithoutRangeHasAFiniteWeight(t *testing.T) {
	m := &milp.Model{}
	a, b, c, d := m.Binary("a"), m.Binary("b"), m.Binary("c"), m.Binary("d")
	m.Objectives = []milp.Objective{
		{Name: "gain", Maximize: true, Terms: milp.Expr{}.Plus(2, a).Plus(3, b)},
		{Name: "cost", Terms: milp.Expr{}.Plus(1, a).Plus(2, b)},
		{Name: "fine", Terms: milp.Expr{}.Plus(1e-9, c).Plus(1e9, d)},
	}
	p := testkit.Must(prover.FromMILP(m))
	s := prover.NewSession(p, solvertest.Require(t, "highs"), prover.Settings{Threads: 1})
	front, _, err := zones.SmartPool(t.Context(), s, zones.Lattice(3, 10), false, ignore)
	if err != nil || !p.Axes()[2].Discrete || len(front) < 2 || falseClaim(m, s, front) != "" {
		t.Errorf("got %d points, %v; the axis is %+v", len(front), err, p.Axes()[2])
	}
}
