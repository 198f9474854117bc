package stats

import (
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/floats"
)

func TestWilcoxonOnWorkedValues(t *testing.T) {
	tenth := 0.1
	for name, c := range map[string]struct {
		x, y []float64
		want SignedRank
	}{
		"always higher":    {[]float64{2, 4, 6, 8, 10}, []float64{1, 2, 3, 4, 5}, SignedRank{0, 5, 0, 2.0 / 32, true}},
		"a zero and a tie": {[]float64{0, 1, -1, 2, 3}, make([]float64, 5), SignedRank{1, 3, 1.5, 6.0 / 16, true}},
		"all equal":        {[]float64{1, 0}, []float64{1, 0}, SignedRank{P: 1, Exact: true}},
		"rounding":         {[]float64{tenth + 0.2, 0.3, 0}, []float64{0.3, 0.2, 0.1}, SignedRank{1, 1, 1.5, 1, true}},
	} {
		if got := Wilcoxon(c.x, c.y); got != c.want {
			t.Errorf("%s: got %+v, want %+v", name, got, c.want)
		}
	}
}

func TestExactPCountsEveryChoiceOfSigns(t *testing.T) {
	rng, zeros := rand.New(rand.NewPCG(1, 2)), make([]float64, 8)
	for range 20 {
		x := make([]float64, len(zeros))
		for i := range x {
			x[i] = float64(rng.IntN(9) - 3)
		}
		got, asExtreme := Wilcoxon(x, zeros), 0.0
		for signs := range 256 {
			flipped := make([]float64, len(x))
			for i, v := range x {
				flipped[i] = v * float64(1-2*(signs>>i&1))
			}
			if Wilcoxon(flipped, zeros).W <= got.W {
				asExtreme++
			}
		}
		if got.P != asExtreme/256 {
			t.Errorf("%v: p is %v, want %v", x, got.P, asExtreme/256)
		}
	}
}

func TestApproximatePCorrectsForTies(t *testing.T) {
	// With all sizes tied this is the sign test: z = (40 − 32) / 4.
	x := make([]float64, 64)
	for i := range x {
		x[i] = math.Copysign(1, 39.5-float64(i))
	}
	if got := Wilcoxon(x, make([]float64, 64)); got.Exact || math.Abs(got.P-math.Erfc(math.Sqrt2)) > 1e-15 {
		t.Errorf("got %+v", got)
	}
}

func TestHolm(t *testing.T) {
	got := Holm([]float64{0.04, 0.01, 0.03, 0.9})
	if !floats.EqualApprox(got, []float64{0.09, 0.04, 0.09, 0.9}, 1e-15) {
		t.Errorf("got %v", got)
	}
}

func TestBlockedANOVA(t *testing.T) {
	// Two treatments give the paired t-test: differences 1, 2, 3 have t² = 12 on 2 degrees.
	got := BlockedANOVA([][]float64{{10, 50, 90}, {11, 52, 93}})
	if got.DF != 1 || got.ResidualDF != 2 || math.Abs(got.F-12) > 1e-9 ||
		math.Abs(got.P-(1-math.Sqrt(12.0/14))) > 1e-9 {
		t.Errorf("got %+v", got)
	}
	if got := BlockedANOVA([][]float64{{0.1, 0.7}, {0.1, 0.7}, {0.1, 0.7}}); got.F != 0 || got.P != 1 {
		t.Errorf("equal treatments: got %+v", got)
	}
	if got := BlockedANOVA([][]float64{{0.1, 0.7}, {0.2, 0.8}}); !math.IsInf(got.F, 1) || got.P != 0 {
		t.Errorf("a constant gap: got %+v", got)
	}
}
