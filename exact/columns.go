package exact

import (
	"math"
	"math/bits"
)

// A column is a set on a machine, with its cost in the current window less the
// prices of its jobs.
type column struct {
	set  jobSet
	cost float64
}

// cost returns the least that a set adds to a window's objective: its energy,
// with modes mixed freely, plus the machine's price for each tick of makespan
// past the window's start. It is infinite if the set does not fit.
func (w *window) cost(machine int, work, setup float64) float64 {
	h, price := w.hulls[machine], w.timePrices[machine]
	low, high := float64(w.low)+w.timeSlack, float64(w.high)+w.timeSlack
	if setup+work*h[0].Time > high {
		return math.Inf(1)
	}
	end := min(max(setup+work*w.paces[machine].Time, low), high)
	return h.Energy(work, end-setup) + price*(end-low)
}

// A lister walks one machine's table for the columns of at most some cost.
type lister struct {
	*window
	machine int
	nodes   []node
	unit    float64
	prices  []float64
	// A set costs at least the sum of its jobs' shares, plus the price of its
	// setups, less the price of the window's start. gain[b] is the most that the
	// bits from b on can lower that.
	shares, gain [MaxJobs + 1]float64
	threshold    float64
	leastOnly    bool // lower the threshold to each column found, and keep none
	room         int
	columns      []column
}

func (w *window) newLister(machine int, prices []float64) *lister {
	t := w.tables[machine]
	l := &lister{window: w, machine: machine, nodes: t.nodes, unit: float64(t.unit), prices: prices}
	price, pace := w.timePrices[machine], w.paces[machine]
	l.gain[len(prices)] = -price*(float64(w.low)+w.timeSlack) - w.margin(prices)
	for b := len(prices) - 1; b >= 0; b-- {
		l.gain[b] = l.gain[b+1]
		if t.nodes[0].children>>b&1 == 1 {
			l.shares[b] = w.work[machine][b]*(pace.Energy+price*pace.Time) - prices[b]
			l.gain[b] += min(0, l.shares[b])
		}
	}
	return l
}

// visit handles a set and its descendants. It reports false when out of room.
func (l *lister) visit(at int32, set jobSet, work, paid, shares float64) bool {
	n := &l.nodes[at]
	l.effort++
	if cost := l.cost(l.machine, work, float64(n.setup)*l.unit) - paid; cost <= l.threshold {
		switch {
		case l.leastOnly:
			l.threshold = cost
		case len(l.columns) == l.room:
			return false
		default:
			l.columns = append(l.columns, column{set, cost})
		}
	}
	price, fastest, high := l.timePrices[l.machine], l.hulls[l.machine][0].Time, float64(l.high)+l.timeSlack
	works, floor := l.work[l.machine], shares+price*float64(n.least)*l.unit
	for rest, child := n.children, n.first; rest != 0; rest, child = rest&(rest-1), child+1 {
		b := bits.TrailingZeros64(rest)
		if floor+l.gain[b] > l.threshold {
			break
		}
		setup, more := float64(l.nodes[child].least)*l.unit, work+works[b]
		if setup+more*fastest > high || shares+l.shares[b]+l.gain[b+1]+price*setup > l.threshold {
			continue
		}
		if !l.visit(child, set|1<<b, more, paid+l.prices[b], shares+l.shares[b]) {
			return false
		}
	}
	return true
}

// duals are prices for the jobs, with the bound that they give. Any partition
// costs the bound, plus how far each of its columns is above its machine's least.
type duals struct {
	prices, least []float64
	bound         float64
}

// evaluate finds each machine's least column in its whole table.
func (w *window) evaluate(prices []float64) duals {
	d := duals{prices: prices, bound: sum(prices)}
	for i := range w.tables {
		l := w.newLister(i, prices)
		l.leastOnly = true // the empty set, at cost 0, sets the first threshold
		l.visit(0, 0, 0, 0, 0)
		d.least, d.bound = append(d.least, l.threshold), d.bound+l.threshold
	}
	return d
}

// list returns every column that can be in a partition of at most that cost,
// or false if there are more than room.
func (w *window) list(d duals, cost float64, room int) ([][]column, bool) {
	lists := make([][]column, len(w.tables))
	for i := range lists {
		l := w.newLister(i, d.prices)
		l.threshold, l.room, l.columns = d.least[i]+cost-d.bound+w.margin(d.prices), room, w.buffers[i][:0]
		ok := l.visit(0, 0, 0, 0, 0)
		if lists[i], w.buffers[i] = l.columns, l.columns; !ok {
			return nil, false
		}
		room -= len(l.columns)
	}
	return lists, true
}

// margin bounds the round-off in any sum of costs and prices.
func (w *window) margin(prices []float64) float64 {
	size := float64(w.maxEnergy) + sum(w.timePrices)*float64(w.high)
	for _, p := range prices {
		size += math.Abs(p)
	}
	return size * 1e-12
}

func sum(values []float64) (total float64) {
	for _, v := range values {
		total += v
	}
	return total
}
