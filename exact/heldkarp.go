package exact

import (
	"context"
	"math"
)

// heldKarp fills a table by the dynamic program of Held and Karp. Its state
// f(S, k) is the least setups of an order of the set S that ends with the job k:
//
//	f({k}, k) = the setup of k as a first job
//	f(S, k)   = min over j in S − k of f(S − k, j) + setup(j, k)
//
// A set needs only the states of sets of one job less, so two layers are kept.
// Those subsets are admissible, and so are in the table.
type heldKarp struct {
	ctx   context.Context
	sets  *admissibleSets
	nodes []node // with capacity for all, so that pointers into it stay valid
	// setupInto[k][j] is from bit j to bit k, in the table's unit; [k][k] is for a first job.
	setupInto [MaxJobs][MaxJobs]uint16

	size          int   // of the sets being added
	previousFirst int32 // the first node of the size before
	// The layers of f for the size before and for this one, by node and then by job.
	previous, current []uint16

	// path holds the bits of the set that the walk is at.
	path [MaxJobs]uint8
	// without[d][j] is the node of the first d jobs of path, less the j-th.
	without [MaxJobs + 1][MaxJobs]int32
}

// buildTable takes scratch space of at least [tableSize.scratchBytes].
func (e *engine) buildTable(machine int, size tableSize, scratch []uint16) (*table, error) {
	unit := e.setupUnit(machine)
	h := &heldKarp{
		ctx:      e.ctx,
		sets:     size.sets,
		nodes:    make([]node, 1, size.nodes()),
		previous: scratch[:0],
		current:  scratch[len(scratch)/2:][:0],
	}
	for k := range e.jobs {
		for j := range e.jobs {
			h.setupInto[k][j] = uint16(min(e.setup(machine, j, k)/unit, math.MaxUint16))
		}
	}
	for h.size = 1; h.size < len(size.bySize); h.size++ {
		h.previousFirst = int32(len(h.nodes) - size.bySize[h.size-1])
		if !h.addLayer(0, 0, usage{}, h.sets.eligible) {
			return nil, errStopped
		}
		h.previous, h.current = h.current, h.previous[:0]
	}
	setSubtreeSetups(h.nodes)
	return &table{nodes: h.nodes, unit: unit}, nil
}

// addLayer adds the sets of h.size jobs that descend from a node. The node's set
// has that depth and usage, and its descendants add only some of the given jobs.
// It reports false if the run has stopped.
func (h *heldKarp) addLayer(at int32, depth int, u usage, jobs jobSet) bool {
	n := &h.nodes[at]
	if depth == h.size-1 {
		n.children, _ = h.sets.extensions(u, jobs)
		n.firstChild = int32(len(h.nodes))
		for rest := n.children; rest != 0; rest = rest.withoutFirst() {
			h.extendPath(at, depth, rest.first())
			h.addSet()
		}
		return true
	}
	if at%pollInterval == 0 && h.ctx.Err() != nil {
		return false
	}
	// A child's descendants add only jobs that its later siblings add, or they would
	// have a subset that is not admissible. So the last few children cannot reach h.size.
	child := n.firstChild
	for rest := n.children; rest.size() >= h.size-depth; rest = rest.withoutFirst() {
		bit := rest.first()
		h.extendPath(at, depth, bit)
		if !h.addLayer(child, depth+1, h.sets.with(u, bit), rest.withoutFirst()) {
			return false
		}
		child++
	}
	return true
}

// extendPath adds a bit to the path, which is at a node of that depth.
func (h *heldKarp) extendPath(at int32, depth, bit int) {
	subsets := &h.without[depth+1]
	for j, subset := range h.without[depth][:depth] {
		subsets[j] = h.nodes[subset].child(bit)
	}
	subsets[depth] = at
	h.path[depth] = uint8(bit)
}

// addSet appends the set of the whole path, and its states.
func (h *heldKarp) addSet() {
	path := h.path[:h.size]
	best := uint32(math.MaxUint16)
	for last, bit := range path {
		into := &h.setupInto[bit%MaxJobs] // the remainder spares a bounds check
		cost := uint32(into[bit%MaxJobs])
		if h.size > 1 {
			subset := int(h.without[h.size][last] - h.previousFirst)
			states := h.previous[subset*(h.size-1):][:h.size-1]
			// The subset's jobs are those of the path before the last one, and those after it.
			cost = min(bestTransition(states[:last], path, into), bestTransition(states[last:], path[last+1:], into))
		}
		h.current = append(h.current, uint16(cost))
		best = min(best, cost)
	}
	h.nodes = append(h.nodes, node{setup: uint16(best)})
}

// bestTransition returns the least of states[j] + into[bits[j]], saturated to 16 bits.
func bestTransition(states []uint16, bits []uint8, into *[MaxJobs]uint16) uint32 {
	best := uint32(math.MaxUint16)
	bits = bits[:len(states)]
	for j, state := range states {
		best = min(best, uint32(state)+uint32(into[bits[j]%MaxJobs]))
	}
	return best
}

// setSubtreeSetups goes backwards, since children are stored after their parents.
func setSubtreeSetups(nodes []node) {
	for at := len(nodes) - 1; at >= 0; at-- {
		n := &nodes[at]
		n.subtreeSetup = n.setup
		for _, child := range nodes[n.firstChild:][:n.children.size()] {
			n.subtreeSetup = min(n.subtreeSetup, child.subtreeSetup)
		}
	}
}
