package smartpool_test

import (
	"fmt"
	"math"
	"reflect"
	"slices"
	"testing"

	"github.com/greenfront/greenfront/internal/testkit"
	"github.com/greenfront/greenfront/internal/testkit/solvertest"
	"github.com/greenfront/greenfront/pareto"
	"github.com/greenfront/greenfront/scalar"
	"github.com/greenfront/greenfront/smartpool"
)

func TestFindsTheOptimumOfEveryVectorAtAnyThreadCount(t *testing.T) {
	m, want := testkit.Knapsack(8, 16, 0, 1)
	ideal, worst := pareto.Box(want)
	for _, name := range []string{"highs", "cbc"} {
		var fronts [][]scalar.Solution[[]float64]
		for _, threads := range []int{1, 3} {
			knapsack := testkit.Must(scalar.FromMILP(m))
			session := scalar.NewSession(knapsack, solvertest.Require(t, name), scalar.Settings{Threads: threads})
			pooled := 0
			front := testkit.Must(smartpool.Front(t.Context(), session, smartpool.Settings[[]float64]{
				Weights: 7, Pooled: func([]scalar.Solution[[]float64], float64) { pooled++ },
			}))
			for _, s := range front {
				profits := pareto.Point[float64]{X: -s.Point[0], Y: -s.Point[1]}
				if session.Nondominated(s.Point) && !slices.Contains(want, profits) {
					t.Errorf("%s: %v is called proven", name, s.Point)
				}
			}
			fronts = append(fronts, front)
			if pooled != 7 {
				t.Errorf("%s: %d pools for 7 vectors", name, pooled)
			}
		}
		if !reflect.DeepEqual(fronts[0], fronts[1]) {
			t.Errorf("%s: the threads change the result", name)
		}
		for _, w := range smartpool.Vectors(7, [2]float64{worst.X - ideal.X, worst.Y - ideal.Y}) {
			var got, best float64
			for _, s := range fronts[0] {
				got = max(got, -w[0]*s.Point[0]-w[1]*s.Point[1])
			}
			for _, p := range want {
				best = max(best, w[0]*p.X+w[1]*p.Y)
			}
			if math.Abs(got-best) > 1e-9 {
				t.Errorf("%s, weights %v: got %v, want %v", name, w, got, best)
			}
		}
	}
}

func ExampleVectors() {
	fmt.Println(smartpool.Vectors(3, [2]float64{10, 100}))
	// Output: [[0.1 0] [0.05 0.005] [0 0.01]]
}
