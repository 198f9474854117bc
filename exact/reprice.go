package exact

import (
	"math"
	"math/bits"
	"slices"
)

// A setSum adds up a value for each job of a set, a byte of the set at a time.
type setSum [MaxJobs / 8][256]float64

func (s *setSum) fill(values []float64) {
	for b, v := range values {
		table, bit := &s[b/8], 1<<(b%8)
		for low := range bit {
			table[bit|low] = table[low] + v
		}
	}
}

func (s *setSum) of(set jobSet) float64 {
	total := s[0][uint8(set)] + s[1][uint8(set>>8)] + s[2][uint8(set>>16)]
	for at := 3; set>>(8*at) != 0; at++ {
		total += s[at][uint8(set>>(8*at))]
	}
	return total
}

// reprice raises the bound on partitions of the listed columns by subgradient
// steps on the jobs' prices, and drops the columns that then cannot be in one
// of at most the target cost. It updates the columns' costs and the prices.
func (w *window) reprice(lists [][]column, prices []float64, target float64, steps int) {
	n := len(prices)
	shift, best, direction := make([]float64, n), make([]float64, n), make([]float64, n)
	least := make([]float64, len(lists))
	bestBound, size, stalls := math.Inf(-1), 1.0, 0
	for step := 0; step < steps && size > 0.02; step++ {
		var count [MaxJobs]float64
		w.sums.fill(shift)
		bound := sum(prices) + sum(shift)
		for i, list := range lists {
			var set jobSet
			least[i], set = w.cheapest(list)
			for bound += least[i]; set != 0; set &= set - 1 {
				count[bits.TrailingZeros64(set)]++
			}
		}
		if stalls++; bound > bestBound {
			bestBound, stalls = bound, 0
			copy(best, shift)
		} else if stalls%4 == 0 {
			size *= 0.7
		}
		room := target - bound + w.margin(prices) + w.margin(shift)
		if !(room >= 0) {
			break
		}
		if step%8 == 7 {
			for i, list := range lists {
				lists[i] = slices.DeleteFunc(list, func(c column) bool { return c.cost-w.sums.of(c.set) > least[i]+room })
			}
		}
		norm := 0.0
		for b := range direction {
			direction[b] = 0.6*direction[b] + 1 - count[b]
			norm += direction[b] * direction[b]
		}
		for b := range shift {
			shift[b] += size * (1.05*room + 1e-4*math.Abs(target)) * direction[b] / max(norm, 1)
		}
	}
	w.sums.fill(best)
	for _, list := range lists {
		for at := range list {
			list[at].cost -= w.sums.of(list[at].set)
		}
	}
	for b := range prices {
		prices[b] += best[b]
	}
}

func (w *window) cheapest(list []column) (least float64, set jobSet) {
	least = math.Inf(1)
	for _, c := range list {
		if cost := c.cost - w.sums.of(c.set); cost < least {
			least, set = cost, c.set
		}
	}
	w.effort += len(list) / 4
	return least, set
}
