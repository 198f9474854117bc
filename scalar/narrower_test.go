package scalar_test

import (
	"flag"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/greenfront/greenfront/epsilon"
	"github.com/greenfront/greenfront/internal/solvertest"
	"github.com/greenfront/greenfront/internal/testkit"
	"github.com/greenfront/greenfront/milp"
	"github.com/greenfront/greenfront/scalar"
)

var knapsackCount = flag.Int("knapsacks", 1, "wide knapsacks of each size of coefficient, for each solver")

// wideKnapsack has too many items to enumerate in fractions, and two rows.
func wideKnapsack(seed uint64, size testkit.Size, items int) *milp.Model {
	rng := rand.New(rand.NewPCG(seed, 12))
	m := &milp.Model{Name: size.Name}
	var sums [4]milp.Expr
	var totals [4]float64
	for range items {
		x := m.Binary("")
		for i := range sums {
			coef := size.Draw(rng)
			sums[i] = sums[i].Plus(coef, x)
			totals[i] += coef
		}
	}
	m.AtMost("weight", sums[0], totals[0]/2)
	m.AtMost("volume", sums[1], totals[1]*0.6)
	m.Maximize("first", sums[2])
	m.Maximize("second", sums[3])
	return m
}

// The exact search and a solver on rows in digits share no arithmetic.
func TestSolverOnDigitsAgreesWithTheExactSearch(t *testing.T) {
	for _, name := range []string{"highs", "cbc"} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			backend := solvertest.Require(t, name)
			for _, size := range testkit.Sizes() {
				for seed := range uint64(*knapsackCount) {
					p := testkit.Must(scalar.FromMILP(wideKnapsack(seed, size, 12+int(seed%10))))
					var fronts [2][]scalar.Point
					var complete [2]bool
					for skip := range 2 {
						r := trial{session: scalar.NewSession(p, backend, scalar.Settings{NoHeuristics: true})}
						if skip == 1 {
							r.session.SkipExactSearch()
						}
						var err error
						r.front, err = epsilon.Front(t.Context(), r.session, epsilon.Settings{Points: epsilon.All})
						fronts[skip], complete[skip] = r.points(), r.session.Complete(r.points())
						if report := r.session.Report(); !complete[skip] || report.BySolver != (skip == 1) {
							t.Logf("DEBUG %s %d skip %d: %v %+v %v", size.Name, seed, skip, err, report.Doubt, report.Imprecise)
						}
					}
					if complete[0] && complete[1] && !slices.Equal(fronts[0], fronts[1]) {
						t.Errorf("%s %d: the solver found %v, want %v", size.Name, seed, fronts[1], fronts[0])
					}
				}
			}
		})
	}
}
