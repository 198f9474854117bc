package prover_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/greenfront/greenfront/internal/prover"
	"github.com/greenfront/greenfront/internal/testkit"
	"github.com/greenfront/greenfront/internal/testkit/solvertest"
	"github.com/greenfront/greenfront/milp"
)

// tradeOffs returns a program whose corners are known: each variable, from 0 to 1, adds to the first
// objective and takes from the second, so they rise in the order of their ratios. Many ratios tie.
// An equation gives each a twin, so that the program has rows.
func tradeOffs(seed uint64, variables int) (m *milp.Model, corners [][2]float64) {
	rng, m := rand.New(rand.NewPCG(seed, 7)), &milp.Model{}
	var first, second milp.Expr
	var steps [][2]float64
	for range variables {
		step := [2]float64{float64(rng.IntN(7)), float64(rng.IntN(7))}
		x, twin := m.Continuous("", 0, math.Inf(1)), m.Continuous("", 0, 3)
		m.AtMost("", milp.Expr{}.Plus(3, x).Plus(-1, twin), 0)
		first, second = first.Plus(step[0]/3, twin), second.Plus(step[1], x)
		steps = append(steps, step)
	}
	m.Minimize("first", first)
	m.Maximize("second", second)
	steps = slices.DeleteFunc(steps, func(step [2]float64) bool { return step[1] == 0 })
	order := func(a, b [2]float64) int { return int(a[0]*b[1] - b[0]*a[1]) }
	slices.SortFunc(steps, order)
	corners = [][2]float64{{}}
	for at, step := range steps {
		last := corners[len(corners)-1]
		if step[0] == 0 || at > 0 && order(step, steps[at-1]) == 0 {
			corners = corners[:len(corners)-1]
		}
		corners = append(corners, [2]float64{last[0] + step[0], last[1] - step[1]})
	}
	return m, corners
}

func TestCornersOfLinearPrograms(t *testing.T) {
	for seed := range uint64(24) {
		m, want := tradeOffs(seed, 2+int(seed))
		p := testkit.Must(prover.FromMILP(m))
		if len(prover.Continuous(p.Axes())) < 2 {
			continue
		}
		name, tolerance := []string{"highs", "highs", "cbc"}[seed%3], 0.0
		s := prover.NewSession(p, solvertest.Require(t, name), prover.Settings{Cold: true})
		if seed%3 > 0 {
			s.SkipExactSearch()
			tolerance = 1e-5
		}
		chain, err := prover.Corners(t.Context(), s)
		isNear := func(got prover.Solution[[]float64], want [2]float64) bool {
			return max(math.Abs(got.Point[0]-want[0]), math.Abs(got.Point[1]-want[1])) <= tolerance
		}
		if err != nil || !chain.Whole || chain.BySolver != (seed%3 > 0) ||
			!slices.EqualFunc(chain.Corners, want, isNear) {
			t.Errorf("seed %d: got %d corners (%v), whole %v, want %v", seed, len(chain.Corners), err, chain.Whole,
				want)
		}
	}
}

// The proof of a basis and the solver share no arithmetic. These programs have rows of every kind, and free variables.
func TestExactCornersAgreeWithTheSolvers(t *testing.T) {
	for seed := range uint64(12) {
		rng, m := rand.New(rand.NewPCG(seed, 8)), &milp.Model{}
		n := 4 + 2*int(seed)
		terms := func() (e milp.Expr) {
			for j := range n {
				e = e.Plus(float64(rng.IntN(200)-60)/10, j)
			}
			return e
		}
		for range n {
			m.Continuous("", -float64(rng.IntN(3)), 1+float64(rng.IntN(30))/10)
		}
		m.Vars[0].Lower, m.Vars[0].Upper = math.Inf(-1), math.Inf(1)
		m.Equal("", append(terms()[1:], milp.Term{Var: 0, Coef: 7}), 0)
		for range n / 3 {
			m.AtMost("", terms(), 40)
			m.Rows = append(m.Rows, milp.Row{Terms: terms(), Lower: -25.5, Upper: 60})
		}
		m.Maximize("", terms())
		m.Minimize("", terms())
		var chains [2]prover.Chain
		for at := range chains {
			s := prover.NewSession(testkit.Must(prover.FromMILP(m)), solvertest.Require(t, "highs"),
				prover.Settings{Cold: true})
			if at == 1 {
				s.SkipExactSearch()
			}
			chains[at] = testkit.Must(prover.Corners(t.Context(), s))
		}
		isNear := func(a, b prover.Solution[[]float64]) bool {
			return max(math.Abs(a.Point[0]-b.Point[0]), math.Abs(a.Point[1]-b.Point[1])) < 1e-6
		}
		if exact := chains[0]; !exact.Whole || exact.BySolver ||
			!slices.EqualFunc(exact.Corners, chains[1].Corners, isNear) {
			t.Errorf("seed %d: %d corners, by the solver %v; want %d", seed, len(exact.Corners), exact.BySolver,
				len(chains[1].Corners))
		}
	}
}
