package exact

import (
	"cmp"
	"math"
	"math/bits"
	"slices"

	"github.com/greenfront/greenfront/internal/bound"
	"github.com/greenfront/greenfront/internal/frontier"
	"github.com/greenfront/greenfront/pareto"
	"github.com/greenfront/greenfront/problem"
)

// A candidate is a partition that waits to be expanded.
type candidate struct {
	sets []jobSet
	cost float64
}

// offer takes a partition from the coverer.
func (w *window) offer(row []shelf, cost float64) error {
	sets := make([]jobSet, len(row))
	for i := range row {
		sets[i] = row[i].all
	}
	if w.timeOnly {
		return w.tryFastest(sets)
	}
	if !w.promising(sets) {
		return nil
	}
	if w.batch = append(w.batch, candidate{sets, cost}); len(w.batch) < batchSize && !w.firstOnly {
		return nil
	}
	return w.flush()
}

// flush expands the gathered partitions, the most promising first.
func (w *window) flush() error {
	slices.SortStableFunc(w.batch, func(a, b candidate) int { return cmp.Compare(a.cost, b.cost) })
	batch := w.batch
	w.batch = w.batch[:0]
	for _, c := range batch {
		if c.cost > w.limit || !w.promising(c.sets) {
			continue
		}
		plan, err := w.plan(c.sets)
		if err != nil {
			return err
		}
		if w.ctx.Err() != nil {
			return errStopped
		}
		w.effort += 8 * len(plan)
		wanted, from := frontier.Range{Low: w.low, High: max(w.high, w.reach), MaxEnergy: w.maxEnergy}, &origin{sets: c.sets}
		if w.firstOnly {
			wanted.Low = 0
		}
		if !frontier.Sweep(plan, wanted, w.front, func(int64) *origin { return from }) {
			continue
		}
		if w.firstOnly {
			return errFound
		}
		if w.front.Len() > w.room {
			return w.tooManyPoints()
		}
		w.setLimit()
	}
	return nil
}

// promising reports whether the partition, with modes mixed freely, beats the
// front at some cap in the window.
func (w *window) promising(sets []jobSet) bool {
	var works, setups [MaxJobs]float64
	used, earliest := make([]int, 0, MaxJobs), float64(w.low)
	for i, set := range sets {
		if set == 0 {
			continue
		}
		at := len(used)
		used, setups[at] = append(used, i), float64(w.tables[i].setup(set))-w.timeSlack
		for ; set != 0; set &= set - 1 {
			works[at] += w.work[i][bits.TrailingZeros64(set)]
		}
		earliest = max(earliest, setups[at]+works[at]*w.hulls[i][0].Time)
	}
	for limit := w.high; limit >= w.low && float64(limit) >= earliest; {
		energy := -bound.Slack(w.in, problem.Energy, float64(w.maxEnergy))
		for at, i := range used {
			energy += w.hulls[i].Energy(works[at], float64(limit)-setups[at])
		}
		w.effort += len(used)
		least := int64(math.Ceil(energy))
		better, ok := w.front.LeastX(least)
		if least > w.maxEnergy || !ok || better.X > limit {
			return least <= w.maxEnergy
		}
		limit = better.X - 1
	}
	return false
}

// tryFastest adds the partition's fastest schedule, if it ends by high.
func (w *window) tryFastest(sets []jobSet) error {
	s := make(problem.Schedule, len(sets))
	for i, set := range sets {
		for _, k := range w.order(i, set).Order {
			s[i] = append(s[i], problem.Task{Job: k, Mode: w.in.FastestMode()})
		}
	}
	v, err := w.in.Evaluate(s)
	if err != nil || v.Makespan > w.high {
		return err
	}
	w.front.Add(pareto.Point[int64]{X: v.Makespan, Y: v.Energy}, &origin{schedule: s})
	return errFound
}
