package exact

import (
	"cmp"
	"slices"
)

// start is the node before a machine's first job, and after its last. Other nodes are bits.
const start = MaxJobs

// A tourSearch finds the best order of a set without a table. It is the branch and bound
// of Carpaneto and Toth (1980) for the asymmetric travelling salesman:
//
//	solve the assignment problem
//	if it is a single cycle, that is an order
//	else take the cycle with the fewest arcs that are not fixed, and for each of those:
//		forbid it, fix the ones before it, and search again
//
// It holds scratch space, so each thread has its own.
type tourSearch struct {
	costs arcCosts
	nodes []int8
	// children[depth] are the branches that wait there.
	children [][]tourBranch

	best       matching
	branchings int // that it may still make
	effort     int
}

// A tourBranch is a matching in which the arc from tail to head is forbidden.
type tourBranch struct {
	matching
	tail, head int8
}

// relax returns the assignment problem's optimum for a set that is not empty.
func (s *tourSearch) relax(setups *machineSetups, set jobSet) (root matching) {
	s.nodes = append(s.nodes[:0], start)
	for rest := set; rest != 0; rest = rest.withoutFirst() {
		s.nodes = append(s.nodes, int8(rest.first()))
	}
	for _, tail := range s.nodes {
		for _, head := range s.nodes {
			s.costs[tail][head] = setups.arcs[tail][head]
		}
	}
	s.effort += len(s.nodes) * len(s.nodes) / 4
	root.solve(&s.costs, s.nodes, &s.effort) // only loops are forbidden, so it succeeds
	return root
}

// solve goes on from [tourSearch.relax], and leaves the best order in s.best. It reports
// false if that takes more than so many branchings.
func (s *tourSearch) solve(root *matching, branchings int) bool {
	s.best.cost = forbidden / 2
	s.branchings = branchings
	s.branch(root, 0)
	return s.branchings >= 0
}

func (s *tourSearch) branch(m *matching, depth int) {
	var buffer [maxNodes]int8
	heads, isTour := s.shortestCycle(m, buffer[:0])
	if isTour {
		s.best = *m
		return
	}
	s.branchings--
	if depth == len(s.children) {
		s.children = append(s.children, nil)
	}
	children := s.children[depth][:0]
	for _, head := range heads {
		tail := m.predecessor[head]
		children = append(children, tourBranch{*m, tail, head})
		cost := s.forbid(tail, head)
		if !children[len(children)-1].replaceArcFrom(&s.costs, tail, s.best.cost-1, &s.effort) {
			children = children[:len(children)-1]
		}
		s.costs[tail][head] = cost
		m.keepArcInto(head)
	}
	s.children[depth] = children
	s.effort += 8 * len(heads)

	byCost := heads[:0]
	for at := range children {
		byCost = append(byCost, int8(at))
	}
	slices.SortStableFunc(byCost, func(a, b int8) int { return cmp.Compare(children[a].cost, children[b].cost) })
	for _, at := range byCost {
		if child := &children[at]; child.cost < s.best.cost && s.branchings >= 0 {
			cost := s.forbid(child.tail, child.head)
			s.branch(&child.matching, depth+1)
			s.costs[child.tail][child.head] = cost
		}
	}
}

// forbid returns what the arc cost before.
func (s *tourSearch) forbid(tail, head int8) int64 {
	cost := s.costs[tail][head]
	s.costs[tail][head] = forbidden
	return cost
}

// shortestCycle appends the open heads of the cycle that has fewest, unless one cycle
// holds every node.
func (s *tourSearch) shortestCycle(m *matching, heads []int8) (_ []int8, isTour bool) {
	var isOpen, seen [maxNodes]bool
	for _, head := range m.heads[:m.open] {
		isOpen[head] = true
	}
	shortest, fewest, cycles := int8(start), maxNodes+1, 0
	for _, first := range s.nodes {
		if seen[first] {
			continue
		}
		cycles++
		open := 0
		for node := first; !seen[node]; node = m.successor[node] {
			seen[node] = true
			if isOpen[node] {
				open++
			}
		}
		if open < fewest {
			shortest, fewest = first, open
		}
	}
	for node := shortest; len(heads) < fewest; node = m.successor[node] {
		if isOpen[node] {
			heads = append(heads, node)
		}
	}
	return heads, cycles == 1
}

// order returns the bits of the best order.
func (s *tourSearch) order() (bits []int) {
	for node := s.best.successor[start]; node != start; node = s.best.successor[node] {
		bits = append(bits, int(node))
	}
	return bits
}
