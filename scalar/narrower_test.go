package scalar_test

import (
	"flag"
	"math/rand/v2"
	"path/filepath"
	"slices"
	"testing"

	"github.com/greenfront/greenfront/epsilon"
	"github.com/greenfront/greenfront/internal/testkit"
	"github.com/greenfront/greenfront/internal/testkit/solvertest"
	"github.com/greenfront/greenfront/lpreader"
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
				complete := 0
				for seed := range uint64(*knapsackCount) {
					p := testkit.Must(scalar.FromMILP(wideKnapsack(seed, size, 9+3*int(seed%4))))
					var trials [2]trial
					for i := range trials {
						r := &trials[i]
						r.session = scalar.NewSession(p, backend, scalar.Settings{NoHeuristics: true})
						if i == 1 {
							r.session.SkipExactSearch()
						}
						r.front = testkit.Must(epsilon.Front(t.Context(), r.session,
							epsilon.Settings{Points: epsilon.All}))
					}
					want, got := trials[0].points(), trials[1].points()
					if trials[1].session.Complete(got) {
						complete++
					} else if size.Name != "1e-6 to 1e9" { // where a float64 may not tell two points apart
						t.Errorf("%s %d is not complete: %s", size.Name, seed, trials[1].session.Report().Doubt)
					}
					if trials[1].session.Complete(got) && !slices.Equal(got, want) {
						t.Errorf("%s %d: the solver found %v, want %v", size.Name, seed, got, want)
					}
				}
				t.Logf("%-20s %d of %d complete", size.Name, complete, *knapsackCount)
			}
		})
	}
}

// Each of these models has made a solver give a false proof.
func TestAwkwardModelsWithoutTheExactSearch(t *testing.T) {
	files := testkit.Must(filepath.Glob("../testdata/proofs/*.lp"))
	if len(files) == 0 {
		t.Fatal("there are no models")
	}
	for _, file := range files {
		p := testkit.Must(scalar.FromMILP(testkit.Must(lpreader.ReadFile(file))))
		if !p.Axes()[0].Finite() && !p.Axes()[1].Finite() {
			continue
		}
		exact := trial{session: scalar.NewSession(p, solvertest.Require(t, "highs"), scalar.Settings{})}
		testkit.Must(exact.run(t, 0))
		for _, name := range []string{"highs", "cbc", "lpsolve"} {
			r := trial{session: scalar.NewSession(p, solvertest.Require(t, name), scalar.Settings{})}
			r.session.SkipExactSearch()
			_, err := r.run(t, 0)
			got, want := r.points(), exact.points()
			complete := r.session.Complete(got)
			if complete && !slices.Equal(got, want) || !complete && name != "lpsolve" {
				t.Errorf("%s, %s: got %v, complete %v (%v); want %v", file, name, got, complete, err, want)
			}
			for _, p := range got {
				if r.session.Nondominated(p) && !slices.Contains(want, p) {
					t.Errorf("%s, %s: %v is called proven", file, name, p)
				}
			}
		}
	}
}
