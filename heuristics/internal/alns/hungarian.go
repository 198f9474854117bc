package alns

import "math"

// A matcher solves square assignment problems by the Hungarian method with
// potentials, in cubic time. Column n is where each augmenting path starts.
type matcher struct {
	u, v, slack []float64
	row, from   []int
	seen        []bool
}

func newMatcher(n int) matcher {
	return matcher{
		make([]float64, n), make([]float64, n+1), make([]float64, n+1),
		make([]int, n+1), make([]int, n+1), make([]bool, n+1),
	}
}

// match returns each column's row in a cheapest assignment, if one is finite.
func (h *matcher) match(table []option) (rows []int, ok bool) {
	n := len(h.u)
	clear(h.u)
	for c := range h.row {
		h.row[c] = none
		h.v[c] = 0
	}
	for r := range n {
		for c := range h.slack {
			h.slack[c] = math.Inf(1)
			h.seen[c] = false
		}
		c := n
		h.row[n] = r
		for h.row[c] != none {
			c = h.grow(table, c)
			if c == none {
				return nil, false
			}
		}
		for ; c != n; c = h.from[c] {
			h.row[c] = h.row[h.from[c]]
		}
	}
	return h.row[:n], true
}

// grow adds a column to the tree, and returns the nearest one outside it.
func (h *matcher) grow(table []option, column int) int {
	n := len(h.u)
	r := h.row[column]
	h.seen[column] = true
	next, step := none, math.Inf(1)
	for c := range n {
		if h.seen[c] {
			continue
		}
		if reduced := table[r*n+c].cost - h.u[r] - h.v[c]; reduced < h.slack[c] {
			h.slack[c], h.from[c] = reduced, column
		}
		if h.slack[c] < step {
			next, step = c, h.slack[c]
		}
	}
	for c, seen := range h.seen {
		if seen {
			h.u[h.row[c]] += step
			h.v[c] -= step
		} else {
			h.slack[c] -= step
		}
	}
	return next
}
