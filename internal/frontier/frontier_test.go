package frontier_test

import (
	"math"
	"slices"
	"testing"

	"github.com/greenfront/greenfront/internal/frontier"
	"github.com/greenfront/greenfront/internal/greedy"
	"github.com/greenfront/greenfront/internal/sequence"
	"github.com/greenfront/greenfront/internal/testkit"
	"github.com/greenfront/greenfront/problem"
)

// On one machine there is one assignment, so its staircase is the whole front.
func TestExpandedMachineIsItsFront(t *testing.T) {
	for seed := range uint64(150) {
		in := testkit.Instance(seed, 6, 1)
		c := frontier.NewCollector(in)
		c.Expand(sequence.Orders(greedy.Fast(in)), problem.Goal{})
		if got, want := testkit.Values(t, in, c.Solutions(0)...), testkit.Front(in); !slices.Equal(got, want) {
			t.Fatalf("seed %d: got %v, want %v", seed, got, want)
		}
	}
}

func TestSampledStaircaseKeepsItsEnds(t *testing.T) {
	in := testkit.Generated(60, 1, 5, 9)
	order := sequence.Orders(greedy.Fast(in))[0]
	var b frontier.Builder
	whole, sampled := b.NewMachine(in, 0, order, math.MaxInt).Choices, b.NewMachine(in, 0, order, 100).Choices
	same := func(a, b frontier.Choice) bool { return a.Time == b.Time && a.Energy == b.Energy }
	if len(sampled) > 200 || !same(whole[0], sampled[0]) || !same(whole[len(whole)-1], sampled[len(sampled)-1]) {
		t.Errorf("%d of %d steps were kept, or an end was lost", len(sampled), len(whole))
	}
}
