package exact

import (
	"cmp"
	"errors"
	"math"
	"math/bits"
	"slices"

	"github.com/greenfront/greenfront/internal/bound"
	"github.com/greenfront/greenfront/problem"
)

const (
	firstColumns = 1 << 12 // the columns listed at first,
	maxColumns   = 1 << 22 // and at most
	batchSize    = 256     // the partitions gathered before the best are expanded
)

var (
	errFound = errors.New("found a schedule")
	errSpent = errors.New("out of effort")
)

// A window finds every point with a makespan cap from low to high that its
// front lacks.
//
// Each machine has a price for time, and a set's cost is its least energy plus
// that price for the time past low. A partition that is news at cap T then
// costs at most the energy to beat at T, plus all prices for the time from low
// to T. The greatest such value is the limit.
type window struct {
	worker
	front     *archive
	low, high int64
	reach     int64 // how far up found partitions are added to the front
	room      int   // the most points that the front may have
	maxEnergy int64
	// timeOnly ignores energy, and asks only for a schedule that ends by high.
	timeOnly bool
	// firstOnly ends with errFound at the first news.
	firstOnly bool

	hulls      []bound.Hull
	timePrices []float64
	paces      []bound.Vertex // the best mode at each machine's price
	jobPrices  []float64      // those that worked last
	timeSlack  float64
	limit      float64

	// effort counts work in units that do not depend on the clock; at budget the
	// window ends with errSpent.
	effort, budget, polls int
	batch                 []candidate
	shelves               []shelf // a row of machines for each depth of a coverer
	buffers               [][]column
	sums                  setSum
}

func (e *engine) newWindow(front *archive) *window {
	m := e.in.Machines()
	return &window{
		worker: worker{engine: e}, front: front, maxEnergy: e.maxEnergy, budget: math.MaxInt, room: math.MaxInt,
		hulls: e.relax.Hulls, timePrices: make([]float64, m), paces: make([]bound.Vertex, m), buffers: make([][]column, m),
	}
}

const balanceSteps = 60

// ignoreEnergy sets timeOnly.
func (w *window) ignoreEnergy() {
	w.timeOnly, w.hulls = true, nil
	w.timePrices, _ = w.relax.Balance(balanceSteps)
	for _, h := range w.relax.Hulls {
		w.hulls = append(w.hulls, bound.Hull{{Time: h[0].Time}})
	}
}

// search lists ever more columns, cheapest first, so that a poor front is
// mended before it can make the lists long.
func (w *window) search(low, high int64) error {
	d := w.open(low, high)
	searched := math.Inf(-1)
	for most := firstColumns; w.limit+w.margin(d.prices) >= d.bound && w.limit > searched; most *= 4 {
		if err := w.checkColumns(most); err != nil {
			return err
		}
		target, floor := w.limit, max(searched, d.bound)
		lists, ok := w.list(d, target, most)
		for try := 0; !ok && try < 8; try++ {
			target = floor + (target-floor)/3
			lists, ok = w.list(d, target, most)
		}
		if w.ctx.Err() != nil {
			return errStopped
		}
		if !ok {
			continue
		}
		prices := slices.Clone(d.prices)
		if columns := countColumns(lists); len(lists) > 2 && columns > 48*len(lists) {
			w.reprice(lists, prices, target, 40*bits.Len(uint(columns/64)))
			w.jobPrices = prices
		}
		if err := w.cover(lists, prices, target); err != nil {
			return err
		}
		if searched = target; w.limit > searched {
			d = w.better(d, prices)
		}
	}
	return nil
}

func countColumns(lists [][]column) (count int) {
	for _, list := range lists {
		count += len(list)
	}
	return count
}

// open sets the window's range, prices and limit.
func (w *window) open(low, high int64) duals {
	w.low, w.high, w.effort, w.batch = low, high, 0, w.batch[:0]
	w.timeSlack = bound.Slack(w.in, problem.Makespan, float64(high))
	if !w.timeOnly {
		w.relax.Price(w.timePrices, float64(low+high)/2, 40)
	}
	for i, h := range w.hulls {
		w.paces[i] = h.Cheapest(w.timePrices[i])
	}
	w.setLimit()
	answer := w.relax.NewAnswer()
	w.relax.Evaluate(answer, w.timePrices, !w.timeOnly)
	prices := make([]float64, len(w.jobs))
	for b, k := range w.jobs {
		prices[b] = answer.Costs[k]
	}
	return w.better(w.evaluate(prices), w.jobPrices)
}

func (w *window) better(d duals, prices []float64) duals {
	if prices == nil || slices.Equal(prices, d.prices) {
		return d
	}
	if other := w.evaluate(prices); other.bound > d.bound {
		return other
	}
	return d
}

func (w *window) setLimit() {
	slope, slack := sum(w.timePrices), bound.Slack(w.in, problem.Energy, float64(w.maxEnergy))
	at := func(makespan, energy int64) float64 { return float64(energy) + slope*float64(makespan-w.low) + slack }
	if w.timeOnly {
		w.limit = at(w.high, 0)
		return
	}
	w.limit = at(w.high, toBeat(w.front, w.high, w.maxEnergy))
	entries := w.front.Entries()
	from, _ := slices.BinarySearchFunc(entries, w.low+1, func(e entry, x int64) int { return cmp.Compare(e.X, x) })
	for i := from; i < len(entries) && entries[i].X <= w.high; i++ {
		energy := w.maxEnergy
		if i > 0 {
			energy = min(energy, entries[i-1].Y-1)
		}
		w.limit = max(w.limit, at(entries[i].X-1, energy))
	}
}

func (w *window) poll() error {
	w.effort += len(w.tables)
	if w.polls++; w.polls%256 == 0 && w.ctx.Err() != nil {
		return errStopped
	}
	if w.effort > w.budget {
		return errSpent
	}
	return nil
}
