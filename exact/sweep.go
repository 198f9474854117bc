package exact

import (
	"errors"
	"math"

	"github.com/greenfront/greenfront/internal/bound"
)

const (
	// stretchWindows is how many windows one thread takes in a row, each
	// starting from what the last one found.
	stretchWindows = 3
	// A window that takes more than firstBudget of effort is halved, with twice
	// the budget for each half, at most maxSplits times.
	firstBudget = 400_000
	maxSplits   = 5
)

// sweep completes the front, and returns the makespan up to which it is proven.
// Each stretch of the makespan axis starts from the same front and keeps its
// own, so the result does not depend on the threads.
func (e *engine) sweep() (provenUpTo int64, err error) {
	if err := e.checkDigits(); err != nil {
		return -1, err
	}
	if err := e.buildTables(); err != nil {
		return -1, err
	}
	least, err := e.leastMakespan()
	if err != nil {
		return -1, err
	}
	edges := windowEdges(least, e.maxMakespan, e.in.Jobs())
	stretches := (len(edges) - 2 + stretchWindows) / stretchWindows
	fronts, proven := make([]archive, stretches), make([]bool, stretches)
	stretch := func(i int) []int64 { return edges[i*stretchWindows : min((i+1)*stretchWindows+1, len(edges))] }
	err = e.parallel(stretches, func(i int) error {
		err := e.sweepStretch(&fronts[i], stretch(i), min(3*e.maxPoints()/stretches, e.maxPoints()))
		proven[i] = err == nil
		e.advance(0.8 / float64(stretches))
		return err
	})
	provenUpTo = least - 1
	for i := range fronts {
		e.front.Merge(fronts[i].Entries())
		if own := stretch(i); proven[i] && provenUpTo == own[0]-1 {
			provenUpTo = own[len(own)-1] - 1
		}
	}
	if e.front.Len() > e.maxPoints() {
		err = e.tooManyPoints()
	}
	return provenUpTo, err
}

// checkDigits builds the longest stairs first, those of the least energy, so
// that an instance with too fine a front is refused at once.
func (e *engine) checkDigits() error {
	sets, w := make([]jobSet, e.in.Machines()), worker{engine: e}
	for b, k := range e.jobs {
		machine, _ := bound.LeastEnergyPlacement(e.in, k)
		sets[machine] |= 1 << b
	}
	for machine, set := range sets {
		if _, err := w.stair(machine, set); err != nil {
			return err
		}
	}
	return nil
}

// windowEdges returns where each window starts, and one past the last.
// A window spans a share of its makespan: more with few jobs, where opening it
// costs more than searching it.
func windowEdges(low, high int64, jobs int) []int64 {
	width := max(0.03, 0.04*float64(16-jobs))
	edges := []int64{low}
	for low <= high {
		low = min(high+1, low+1+int64(width*max(float64(low), float64(high)/100)))
		edges = append(edges, low)
	}
	return edges
}

func (e *engine) sweepStretch(front *archive, edges []int64, room int) error {
	w := e.newWindow(front)
	w.reach, w.room = edges[len(edges)-1]-1, room
	first, _ := e.front.LeastY(edges[0])
	for _, known := range e.front.Entries() {
		if known.X >= first.X && known.X <= w.reach {
			front.Add(known.Point, known.Item)
		}
	}
	for i := range len(edges) - 1 {
		if err := w.searchOrSplit(edges[i], edges[i+1]-1, 0); err != nil {
			return err
		}
	}
	return nil
}

// searchOrSplit halves a hard window, since a narrower one has a tighter limit.
func (w *window) searchOrSplit(low, high int64, splits int) error {
	w.budget = firstBudget << splits
	if splits == maxSplits || low == high {
		w.budget = math.MaxInt
	}
	if err := w.search(low, high); !errors.Is(err, errSpent) {
		return err
	}
	middle := low + (high-low)/2
	if err := w.searchOrSplit(low, middle, splits+1); err != nil {
		return err
	}
	return w.searchOrSplit(middle+1, high, splits+1)
}
