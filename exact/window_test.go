package exact

import (
	"math"
	"slices"
	"testing"

	"github.com/greenfront/greenfront/internal/testkit"
	"github.com/greenfront/greenfront/pareto"
	"github.com/greenfront/greenfront/problem"
)

func valuesOf(front *archive) []problem.Value {
	var values []problem.Value
	for _, p := range front.Entries() {
		values = append(values, problem.Value{Makespan: p.X, Energy: p.Y})
	}
	return values
}

// A wide window leans on the cutoff and on λ far more than the narrow ones of [Front].
func TestOneWindowFindsTheWholeFront(t *testing.T) {
	testkit.EachBent(t, 40, func(t *testing.T, in *problem.Instance, want []problem.Value) {
		e := engineWithTables(t, in)
		err := e.newWindow(&e.front, allNewPoints).search(capRange{0, e.maxMakespan})
		if got := valuesOf(&e.front); err != nil || !slices.Equal(got, want) {
			t.Fatalf("%s: got %v, error %v; want %v", in.Name(), got, err, want)
		}
	})
}

// No rule may be a tick too eager: each point must be found under the best front that
// does not cover it.
func TestFindsAPointThatIsNewByOneTick(t *testing.T) {
	testkit.EachBent(t, 30, func(t *testing.T, in *problem.Instance, front []problem.Value) {
		for i := 0; i < len(front); i += 1 + len(front)/5 {
			want := pareto.Point[int64]{X: front[i].Makespan, Y: front[i].Energy}
			e := testkit.Must(newEngine(t.Context(), in, Settings{}, problem.Goal{}))
			e.front = archive{}
			e.front.Add(pareto.Point[int64]{X: want.X + 1, Y: want.Y}, nil)
			e.front.Add(pareto.Point[int64]{X: 0, Y: want.Y + 1}, nil)
			if err := e.buildTables(); err != nil {
				t.Fatal(err)
			}
			err := e.newWindow(&e.front, allNewPoints).search(capRange{want.X / 2, want.X + 1})
			if err != nil || !e.front.Covers(want) {
				t.Fatalf("%s: got %v, error %v; want %v", in.Name(), valuesOf(&e.front), err, want)
			}
		}
	})
}

func TestHalvesHoldEveryCapOnce(t *testing.T) {
	for _, r := range []capRange{{4, 5}, {4, 6}, {0, 99}} {
		lower, upper := r.halves()
		adjacent := lower.low == r.low && upper.low == lower.high+1 && upper.high == r.high
		if !adjacent || lower.low > lower.high || upper.low > upper.high {
			t.Errorf("the halves of %v are %v and %v", r, lower, upper)
		}
	}
}

// The instances that [testkit.Front] can enumerate are too small for subgradient steps.
// These larger ones are checked against all their admissible partitions, with no
// pruning by cost.
func TestFrontEqualsThatOfEveryPartition(t *testing.T) {
	for _, in := range []*problem.Instance{testkit.Generated(10, 3, 3, 99), testkit.Generated(9, 4, 3, 9)} {
		e := engineWithTables(t, in)
		w := e.newWindow(&e.front, allNewPoints)
		w.open(capRange{0, e.maxMakespan})
		admissible := map[cacheKey]bool{}
		for i, tab := range e.tables {
			tab.walk(0, 0, func(set jobSet) { admissible[cacheKey{i, set}] = true })
		}
		partition := make([]jobSet, in.Machines())
		var place func(bit int)
		place = func(bit int) {
			if bit == in.Jobs() {
				if err := w.offer(slices.Clone(partition), math.Inf(-1)); err != nil {
					t.Fatal(err)
				}
				return
			}
			for i := range partition {
				partition[i] |= only(bit)
				if admissible[cacheKey{i, partition[i]}] {
					place(bit + 1)
				}
				partition[i] &^= only(bit)
			}
		}
		place(0)
		if err := w.expandPending(); err != nil {
			t.Fatal(err)
		}
		got := testkit.Must(Front(t.Context(), in, Settings{}))
		if want := valuesOf(&e.front); !slices.Equal(testkit.Values(t, in, got.Solutions...), want) {
			t.Errorf("%s: got %d points, which are not the %d wanted", in.Name(), len(got.Solutions), len(want))
		}
	}
}

// Under the greedy front, one window of all caps has more columns than the first
// round may list, and takes more than its budget. Both ways of mending that must
// find what the usual windows find.
func TestHardWindowIsSearchedInRoundsOrInHalves(t *testing.T) {
	searches := map[string]func(*window, capRange) error{
		"rounds": (*window).search,
		"halves": func(w *window, caps capRange) error { return w.searchOrSplit(caps, 0) },
	}
	for _, in := range []*problem.Instance{testkit.Generated(16, 2, 3, 9), testkit.Generated(12, 3, 1, 99)} {
		want := testkit.Values(t, in, testkit.Must(Front(t.Context(), in, Settings{})).Solutions...)
		for name, search := range searches {
			e := engineWithTables(t, in)
			err := search(e.newWindow(&e.front, allNewPoints), capRange{0, e.maxMakespan})
			if got := valuesOf(&e.front); err != nil || !slices.Equal(got, want) {
				t.Errorf("%s, %s: got %d points, error %v; want %d", in.Name(), name, len(got), err, len(want))
			}
		}
	}
}
