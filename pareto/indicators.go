package pareto

import (
	"math"
	"sort"
)

// ScaledHypervolume returns the share, from 0 to 1, of the box between ideal
// and ref that the points dominate: equation 5.16 of Cota (2018). Along a side
// of no length, a point that reaches the box counts for the whole side.
func ScaledHypervolume[V Number](points []Point[V], ideal, ref Point[V]) float64 {
	if !ideal.Covers(ref) {
		return 0
	}
	place := func(v, low, high V) float64 {
		if v <= low {
			return 0
		}
		return float64(v-low) / float64(high-low)
	}
	var inside []Point[float64]
	for _, p := range points {
		if p.Covers(ref) {
			inside = append(inside, Point[float64]{place(p.X, ideal.X, ref.X), place(p.Y, ideal.Y, ref.Y)})
		}
	}
	return Hypervolume(inside, Point[float64]{1, 1})
}

// ClusterCounting returns the hierarchical cluster counting of the nondominated
// points, as in section 6.3.4 of Cota (2018): the sum of the Euclidean distances
// at which single linkage merges them. A wider front scores more.
func ClusterCounting[V Number](points []Point[V]) float64 {
	// Both gaps grow with distance along a front, so only neighbours merge.
	front := Filter(points)
	sum := 0.0
	for i := 1; i < len(front); i++ {
		sum += math.Hypot(float64(front[i].X-front[i-1].X), float64(front[i].Y-front[i-1].Y))
	}
	return sum
}

// IGDPlus returns the mean, over the reference points, of the Euclidean distance
// to the region that the points dominate. It is 0 if they cover the reference,
// and otherwise +Inf if there are none. Scale the objectives first if their
// units differ.
func IGDPlus[V Number](points, reference []Point[V]) float64 {
	front := Filter(points)
	mean := 0.0
	for _, z := range reference {
		// Of the points no worse in X, only the last can be nearest.
		first := sort.Search(len(front), func(i int) bool { return front[i].X > z.X })
		least := math.Inf(1)
		for _, p := range front[max(0, first-1):] {
			dx := max(0, float64(p.X-z.X))
			if dx >= least {
				break
			}
			least = min(least, math.Hypot(dx, max(0, float64(p.Y-z.Y))))
		}
		mean += least / float64(len(reference))
	}
	return mean
}

// AdditiveEpsilon returns the least amount that, taken off both objectives of
// every point, makes the points cover the reference. It is −Inf for an empty
// reference, and otherwise +Inf if there are no points. Scale the objectives
// first if their units differ.
func AdditiveEpsilon[V Number](points, reference []Point[V]) float64 {
	front := Filter(points)
	most := math.Inf(-1)
	for _, z := range reference {
		// The excess in X rises along the front and that in Y falls: look where they cross.
		cross := sort.Search(len(front), func(i int) bool { return front[i].X-z.X >= front[i].Y-z.Y })
		least := math.Inf(1)
		for _, p := range front[max(0, cross-1):min(len(front), cross+1)] {
			least = min(least, float64(max(p.X-z.X, p.Y-z.Y)))
		}
		most = max(most, least)
	}
	return most
}
