package exact

import (
	"context"
	"math/bits"

	"github.com/greenfront/greenfront/problem"
)

// screenColumns bounds the work of [Screen]; with more sets it rules out little.
const screenColumns = 1 << 16

// Screen rules out pairs of jobs for a MILP, by the engine's bound alone and
// without its search. Its answer reports whether jobs j and k may share the
// machine in some schedule within the goal's caps, or for j = k whether the job
// may run there. The goal needs a cap on the makespan.
//
// It returns nil if it can tell nothing within that much memory, or ctx ends.
func Screen(ctx context.Context, in *problem.Instance, goal problem.Goal, memory int64) func(machine, j, k int) bool {
	e, err := newEngine(ctx, in, Settings{Memory: memory}, goal)
	if err != nil || !goal.MaxMakespan.IsSet() || goal.MaxMakespan.Limit() < 0 {
		return nil
	}
	// Dominated schedules count too.
	e.front, e.maxMakespan = archive{}, goal.MaxMakespan.Limit()
	if e.buildTables() != nil {
		return nil
	}
	w, low := e.newWindow(&e.front), e.maxMakespan
	if e.maxEnergy == mostEnergy(in) {
		w.ignoreEnergy()
		low = 0
	}
	d := w.open(low, e.maxMakespan)
	lists, ok := w.list(d, w.limit, screenColumns)
	if !ok {
		return nil
	}
	for range 2 {
		w.reprice(lists, d.prices, w.limit, 300)
	}
	partners := make([][MaxJobs]jobSet, in.Machines())
	for i, s := range w.survivors(lists, d.prices) {
		for _, c := range s.columns {
			for rest := c.set; rest != 0; rest &= rest - 1 {
				partners[i][bits.TrailingZeros64(rest)] |= c.set
			}
		}
	}
	bitOf := make([]int, in.Jobs())
	for b, k := range e.jobs {
		bitOf[k] = b
	}
	return func(machine, j, k int) bool { return partners[machine][bitOf[j]]>>bitOf[k]&1 == 1 }
}

// survivors returns the shelves at the root of a search, after dropping each
// column that fails at once when it is tried. It is nil if there is no partition.
func (w *window) survivors(lists [][]column, prices []float64) []shelf {
	c, ok := w.newCoverer(lists, prices, w.limit)
	row, tried := c.shelves[:len(lists)], c.shelves[len(lists):2*len(lists)]
	for changed := ok; changed; {
		if _, _, ok = c.propagate(row, -1, 0); !ok {
			break
		}
		changed = false
		for i := range row {
			var kept []column
			for _, candidate := range row[i].columns {
				copy(tried, row)
				tried[i].columns = []column{candidate}
				tried[i].narrow(0, 0, candidate.cost)
				if w.effort > probeEffort {
					kept = append(kept, candidate)
				} else if _, _, fits := c.propagate(tried, -1, 0); fits {
					kept = append(kept, candidate)
				}
			}
			changed = changed || len(kept) < len(row[i].columns)
			if row[i].columns = kept; len(kept) == 0 {
				return nil
			}
			row[i].narrow(0, 0, row[i].most)
		}
	}
	if !ok {
		return nil
	}
	return row
}

// probeEffort bounds the trying of columns.
const probeEffort = 5_000_000
