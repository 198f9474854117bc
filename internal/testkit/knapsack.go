package testkit

import (
	"math/rand/v2"

	"github.com/greenfront/greenfront/milp"
	"github.com/greenfront/greenfront/pareto"
)

// Knapsack returns a random model with two objectives to maximise, whose
// coefficients are base plus up to 50 steps, and its front by enumeration.
func Knapsack(seed uint64, items int, base, step float64) (*milp.Model, []pareto.Point[float64]) {
	rng := rand.New(rand.NewPCG(seed, 7))
	m := &milp.Model{Name: "knapsack"}
	var weight, first, second milp.Expr
	for range items {
		x := m.Binary("item" + string(rune('a'+len(m.Vars))))
		weight = weight.Plus(float64(1+rng.IntN(20)), x)
		first = first.Plus(base+step*float64(1+rng.IntN(50)), x)
		second = second.Plus(base+step*float64(1+rng.IntN(50)), x)
	}
	m.AtMost("capacity", weight, float64(5*items))
	m.Maximize("first", first)
	m.Maximize("second", second)
	var all []pareto.Point[float64]
	values := make([]float64, items)
	for set := range 1 << items {
		for j := range values {
			values[j] = float64(set >> j & 1)
		}
		if m.Check(values, 0) == nil {
			steps := func(e milp.Expr) float64 { return -float64(int64(e.Value(values)/step + 0.5)) }
			all = append(all, pareto.Point[float64]{X: steps(first), Y: steps(second)})
		}
	}
	front := pareto.Filter(all)
	for i, p := range front {
		front[i] = pareto.Point[float64]{X: -p.X * step, Y: -p.Y * step}
	}
	return m, front
}
