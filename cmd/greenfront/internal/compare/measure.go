// Package compare measures fronts of one instance on a common reference.
package compare

import (
	"math"
	"slices"

	"github.com/greenfront/greenfront/pareto"
)

// A Point has both objectives minimised.
type Point = pareto.Point[float64]

// A Score holds one front's indicators. IGDPlus and Epsilon are measured
// against the nondominated points of all fronts together, in units of the box's
// sides; ClusterCounting is in the objectives' own units.
type Score struct {
	Points            int     `json:"points"`
	Hypervolume       float64 `json:"hypervolume"`
	ScaledHypervolume float64 `json:"scaled_hypervolume"`
	ClusterCounting   float64 `json:"cluster_counting"`
	IGDPlus           float64 `json:"igd_plus"`
	Epsilon           float64 `json:"additive_epsilon"`
	// Coverage is the share of each front's points that this one covers.
	Coverage []float64 `json:"coverage"`
}

// Scores are those of several fronts, in the box from Ideal to Reference.
type Scores struct {
	Ideal, Reference Point
	// Joint counts the nondominated points of all fronts together.
	Joint  int
	Fronts []Score
}

// Measure scores the nondominated points of each front. A nil reference stands
// for the worst value of each objective among them.
func Measure(sets [][]Point, reference *Point) Scores {
	fronts := make([][]Point, len(sets))
	for i, set := range sets {
		fronts[i] = pareto.Filter(set)
	}
	var s Scores
	s.Ideal, s.Reference = pareto.Box(fronts...)
	if reference != nil {
		s.Reference = *reference
	}
	joint := s.inBox(pareto.Filter(slices.Concat(fronts...)))
	s.Joint = len(joint)
	for _, front := range fronts {
		scaled := s.inBox(front)
		score := Score{
			Points:            len(front),
			Hypervolume:       pareto.Hypervolume(front, s.Reference),
			ScaledHypervolume: pareto.ScaledHypervolume(front, s.Ideal, s.Reference),
			ClusterCounting:   pareto.ClusterCounting(front),
			IGDPlus:           pareto.IGDPlus(scaled, joint),
			Epsilon:           pareto.AdditiveEpsilon(scaled, joint),
		}
		for _, other := range fronts {
			score.Coverage = append(score.Coverage, pareto.Coverage(front, other))
		}
		s.Fronts = append(s.Fronts, score)
	}
	return s
}

// inBox maps the ideal point to (0, 0) and the reference point to (1, 1).
func (s Scores) inBox(points []Point) []Point {
	scale := func(v, low, high float64) float64 {
		if high <= low {
			return v - low
		}
		return (v - low) / (high - low)
	}
	scaled := make([]Point, len(points))
	for i, p := range points {
		scaled[i] = Point{X: scale(p.X, s.Ideal.X, s.Reference.X), Y: scale(p.Y, s.Ideal.Y, s.Reference.Y)}
	}
	return scaled
}

// matchPrinted replaces each value by its rounding to six decimals, where a
// front that has no longer values holds that rounding.
func matchPrinted(fronts [][]Point) {
	const micro, half = 1e6, 0.501 // a half may have been rounded either way
	long := func(v float64) bool { return math.Round(v*micro)/micro != v }
	xs, ys := map[float64]bool{}, map[float64]bool{}
	for _, front := range fronts {
		if !slices.ContainsFunc(front, func(p Point) bool { return long(p.X) || long(p.Y) }) {
			for _, p := range front {
				xs[p.X], ys[p.Y] = true, true
			}
		}
	}
	match := func(v float64, printed map[float64]bool) float64 {
		for _, whole := range []float64{math.Floor(v * micro), math.Ceil(v * micro)} {
			if long(v) && math.Abs(whole-v*micro) <= half && printed[whole/micro] {
				return whole / micro
			}
		}
		return v
	}
	for _, front := range fronts {
		for i, p := range front {
			front[i] = Point{X: match(p.X, xs), Y: match(p.Y, ys)}
		}
	}
}
