// Package stats tests whether methods differ on a set of instances.
package stats

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mathext"
	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"
)

const (
	maxExactPairs = 50
	// noise is the share of a value below which a difference is taken for rounding.
	noise = 1e-12
)

// SignedRank is the outcome of [Wilcoxon].
type SignedRank struct {
	Lower, Higher int     // how often x is below and above y
	W             float64 // the lesser of the two rank sums
	P             float64 // two-sided
	Exact         bool
}

// Wilcoxon is the signed-rank test of the pairs (x[i], y[i]). Equal pairs are
// dropped, and tied differences share their mean rank. With up to 50 pairs left
// P is exact, given the ties; with more it is the normal approximation,
// corrected for ties and not for continuity. With none it is 1.
func Wilcoxon(x, y []float64) SignedRank {
	type pair struct{ difference, noise float64 }
	var pairs []pair
	for i := range x {
		if p := (pair{x[i] - y[i], noise * max(math.Abs(x[i]), math.Abs(y[i]))}); math.Abs(p.difference) > p.noise {
			pairs = append(pairs, p)
		}
	}
	size := func(p pair) float64 { return math.Abs(p.difference) }
	slices.SortFunc(pairs, func(p, q pair) int { return cmp.Compare(size(p), size(q)) })

	var test SignedRank
	var ranks []float64
	positive := 0.0
	for first, end := 0, 0; first < len(pairs); first = end {
		for end < len(pairs) && size(pairs[end])-size(pairs[first]) <= max(pairs[first].noise, pairs[end].noise) {
			end++
		}
		rank := float64(first+1+end) / 2
		for _, p := range pairs[first:end] {
			ranks = append(ranks, rank)
			if p.difference > 0 {
				positive += rank
				test.Higher++
			}
		}
	}
	total := floats.Sum(ranks)
	test.Lower, test.W, test.Exact = len(pairs)-test.Higher, min(positive, total-positive), len(pairs) <= maxExactPairs
	if test.Exact {
		test.P = min(1, 2*lowerTail(ranks, test.W))
	} else {
		test.P = 2 * distuv.Normal{Mu: total / 2, Sigma: floats.Norm(ranks, 2) / 2}.CDF(test.W)
	}
	return test
}

// lowerTail returns the chance that ranks, each kept on the toss of a coin, sum
// to at most w. All are multiples of a half.
func lowerTail(ranks []float64, w float64) float64 {
	ways := make([]float64, int(2*w)+1)
	ways[0] = 1
	for _, rank := range ranks {
		for sum, step := len(ways)-1, int(2*rank); sum >= step; sum-- {
			ways[sum] += ways[sum-step]
		}
	}
	return math.Ldexp(floats.Sum(ways), -len(ranks))
}

// Holm returns the p-values adjusted for being tested together.
func Holm(p []float64) []float64 {
	sorted, order := slices.Clone(p), make([]int, len(p))
	floats.Argsort(sorted, order)
	adjusted, most := make([]float64, len(p)), 0.0
	for rank, i := range order {
		most = max(most, min(1, float64(len(p)-rank)*p[i]))
		adjusted[i] = most
	}
	return adjusted
}

// ANOVA is the outcome of [BlockedANOVA].
type ANOVA struct {
	F, P           float64
	DF, ResidualDF int
}

// BlockedANOVA tests whether treatments differ in a randomised complete block
// design, given values[treatment][block] with at least two of each. If their
// means are equal F is 0; otherwise, if nothing is left unexplained, it is +Inf.
func BlockedANOVA(values [][]float64) ANOVA {
	treatments, blocks := len(values), len(values[0])
	blockMeans, floor := make([]float64, blocks), 0.0
	for _, row := range values {
		floats.AddScaled(blockMeans, 1/float64(treatments), row)
		floor += noise * noise * floats.Dot(row, row)
	}
	grand := stat.Mean(blockMeans, nil)
	var between, residual float64
	for _, row := range values {
		effect := stat.Mean(row, nil) - grand
		for b, v := range row {
			e := v - blockMeans[b] - effect
			between, residual = between+effect*effect, residual+e*e
		}
	}
	a := ANOVA{DF: treatments - 1, ResidualDF: (treatments - 1) * (blocks - 1)}
	switch d1, d2 := float64(a.DF), float64(a.ResidualDF); {
	case between <= floor:
		a.P = 1
	case residual <= floor:
		a.F = math.Inf(1)
	default:
		// distuv.F takes the tail as 1 − CDF, which loses a small p.
		a.F, a.P = between/d1/(residual/d2), mathext.RegIncBeta(d2/2, d1/2, residual/(residual+between))
	}
	return a
}
