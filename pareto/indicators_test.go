package pareto_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/greenfront/greenfront/pareto"
)

func ExampleScaledHypervolume() {
	front := []pareto.Point[float64]{{X: 10, Y: 400}, {X: 20, Y: 200}, {X: 50, Y: 100}}
	ideal, worst := pareto.Box(front)
	fmt.Printf("%.2f\n", pareto.ScaledHypervolume(front, ideal, worst))
	// Output: 0.50
}

func ExampleClusterCounting() {
	fmt.Println(pareto.ClusterCounting([]pareto.Point[int64]{{X: 0, Y: 16}, {X: 3, Y: 12}, {X: 8, Y: 0}}))
	// Output: 18
}

func ExampleIGDPlus() {
	reference := []pareto.Point[int64]{{X: 0, Y: 4}, {X: 4, Y: 0}}
	fmt.Println(pareto.IGDPlus([]pareto.Point[int64]{{X: 1, Y: 3}}, reference))
	// Output: 2
}

func ExampleAdditiveEpsilon() {
	reference := []pareto.Point[int64]{{X: 0, Y: 4}, {X: 4, Y: 0}}
	fmt.Println(pareto.AdditiveEpsilon([]pareto.Point[int64]{{X: 1, Y: 3}}, reference))
	// Output: 3
}

type cell = pareto.Point[int64]

func TestIndicatorsFollowTheirDefinitions(t *testing.T) {
	rng := rand.New(rand.NewPCG(8, 8))
	cloud := func() []cell {
		points := make([]cell, 1+rng.IntN(25))
		for i := range points {
			x := rng.Int64N(20)
			points[i] = cell{X: x, Y: 15 - x + rng.Int64N(8)}
		}
		return points
	}
	for range 300 {
		a, reference := cloud(), cloud()
		igd, epsilon := 0.0, math.Inf(-1)
		for _, z := range reference {
			distance, shift := math.Inf(1), math.Inf(1)
			for _, p := range a {
				dx, dy := float64(p.X-z.X), float64(p.Y-z.Y)
				distance = min(distance, math.Hypot(max(dx, 0), max(dy, 0)))
				shift = min(shift, max(dx, dy))
			}
			igd += distance / float64(len(reference))
			epsilon = max(epsilon, shift)
		}
		squares := 0.0
		for i := range int64(150) {
			if slices.ContainsFunc(a, func(p cell) bool { return p.Covers(cell{X: 2 + i%15, Y: 3 + i/15}) }) {
				squares++
			}
		}
		for name, pair := range map[string][2]float64{
			"IGD+":             {pareto.IGDPlus(a, reference), igd},
			"additive ε":       {pareto.AdditiveEpsilon(a, reference), epsilon},
			"cluster counting": {pareto.ClusterCounting(a), mergeDistances(pareto.Filter(a))},
			"hypervolume":      {pareto.ScaledHypervolume(a, cell{X: 2, Y: 3}, cell{X: 17, Y: 13}), squares / 150},
		} {
			if !(math.Abs(pair[0]-pair[1]) < 1e-9) {
				t.Fatalf("%s of %v against %v: got %v, want %v", name, a, reference, pair[0], pair[1])
			}
		}
	}
}

// mergeDistances sums single linkage as the weight of a minimum spanning tree.
func mergeDistances(points []cell) (sum float64) {
	for joined := 1; joined < len(points); joined++ {
		least, next := math.Inf(1), joined
		for _, p := range points[:joined] {
			for k, q := range points[joined:] {
				if d := math.Hypot(float64(p.X-q.X), float64(p.Y-q.Y)); d < least {
					least, next = d, joined+k
				}
			}
		}
		points[joined], points[next] = points[next], points[joined]
		sum += least
	}
	return sum
}

func TestIndicatorsAtTheEdges(t *testing.T) {
	p := cell{X: 3, Y: 4}
	one := []cell{p}
	for name, pair := range map[string][2]float64{
		"a box that is a point":   {pareto.ScaledHypervolume(one, p, p), 1},
		"a point outside it":      {pareto.ScaledHypervolume([]cell{{X: 3, Y: 5}}, p, p), 0},
		"a box inside out":        {pareto.ScaledHypervolume(one, cell{X: 9, Y: 9}, p), 0},
		"one cluster":             {pareto.ClusterCounting(one), 0},
		"IGD+ of nothing":         {pareto.IGDPlus(nil, one), math.Inf(1)},
		"IGD+ against nothing":    {pareto.IGDPlus(one, nil), 0},
		"additive ε of nothing":   {pareto.AdditiveEpsilon(nil, one), math.Inf(1)},
		"additive ε of the equal": {pareto.AdditiveEpsilon(one, one), 0},
	} {
		if pair[0] != pair[1] {
			t.Errorf("%s: got %v, want %v", name, pair[0], pair[1])
		}
	}
}
