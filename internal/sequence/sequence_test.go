package sequence_test

import (
	"slices"
	"testing"

	"github.com/greenfront/greenfront/internal/sequence"
	"github.com/greenfront/greenfront/internal/testkit"
)

func TestReorderByRunsKeepsJobsAndLowersSetups(t *testing.T) {
	in := testkit.Generated(40, 1, 1, 99)
	order := make([]int, 40)
	for k := range order {
		order[k] = k
	}
	before := slices.Clone(order)
	sequence.Reorder(in, 0, order, 6)
	if !slices.Equal(slices.Sorted(slices.Values(order)), before) || sequence.Setup(in, 0, order) >= sequence.Setup(in, 0, before) {
		t.Errorf("got %v", order)
	}
}
