package exact

import "math"

const (
	// maxNodes is the jobs, and one more node for the start and the end of a machine.
	maxNodes = MaxJobs + 1
	// forbidden is the cost of an arc that may not be taken. No sum with it overflows.
	forbidden = math.MaxInt64 / 4
	unmatched = -1
)

// arcCosts are by tail and head.
type arcCosts [maxNodes][maxNodes]int64

// A matching solves an assignment problem: it gives each node one successor and one
// predecessor, at the least cost. That relaxes an order, which is a single cycle.
//
// It keeps its dual solution, so once an arc is forbidden or a node removed, one shortest
// augmenting path solves it again (Jonker and Volgenant, 1987). A branch copies it.
type matching struct {
	cost               int64
	tailDual, headDual [maxNodes]int64
	successor          [maxNodes]int8
	predecessor        [maxNodes]int8
	// heads[:open] are the nodes whose predecessor may still change.
	heads [maxNodes]int8
	open  int
}

// solve matches the nodes from scratch. It reports false if they cannot be.
func (m *matching) solve(costs *arcCosts, nodes []int8, effort *int) bool {
	m.cost = 0
	m.open = copy(m.heads[:], nodes)
	for _, node := range nodes {
		m.successor[node], m.predecessor[node] = unmatched, unmatched
		m.tailDual[node] = 0
	}
	for _, head := range nodes {
		cheapest := nodes[0]
		for _, tail := range nodes[1:] {
			if costs[tail][head] < costs[cheapest][head] {
				cheapest = tail
			}
		}
		if costs[cheapest][head] == forbidden {
			return false
		}
		m.headDual[head] = costs[cheapest][head]
		m.cost += costs[cheapest][head]
		if m.successor[cheapest] == unmatched {
			m.successor[cheapest], m.predecessor[head] = head, cheapest
		}
	}
	for _, tail := range nodes {
		if m.successor[tail] == unmatched && !m.augment(costs, tail, forbidden/2, effort) {
			return false
		}
	}
	return true
}

// keepArcInto fixes the arc that leads to a node.
func (m *matching) keepArcInto(head int8) {
	for at, open := range m.heads[:m.open] {
		if open == head {
			m.open--
			m.heads[at] = m.heads[m.open]
			return
		}
	}
}

// replaceArcFrom solves again after the arc out of a node has been forbidden. Like
// [matching.augment], it reports false if the cost would pass the limit.
func (m *matching) replaceArcFrom(costs *arcCosts, tail int8, limit int64, effort *int) bool {
	m.predecessor[m.successor[tail]] = unmatched
	return m.augment(costs, tail, limit, effort)
}

// makeLoop solves again with a node as its own successor, which must cost 0.
func (m *matching) makeLoop(costs *arcCosts, node int8, limit int64, effort *int) bool {
	tail := m.predecessor[node]
	m.predecessor[m.successor[node]] = unmatched
	m.successor[node], m.predecessor[node] = node, node
	m.keepArcInto(node)
	m.cost -= m.tailDual[node] + m.headDual[node]
	return m.augment(costs, tail, limit, effort)
}

// augment gives a successor to a node that has none, by Dijkstra's search on the reduced
// costs. It reports false, and leaves the matching unusable, if the cost would pass the limit.
func (m *matching) augment(costs *arcCosts, from int8, limit int64, effort *int) bool {
	var (
		distance [maxNodes]int64 // by place in heads
		via      [maxNodes]int8  // by head
	)
	heads := m.heads[:m.open] // those that are reached move to the end
	for at := range heads {
		distance[at] = forbidden
	}
	tail, length, left := from, int64(0), len(heads)
	for tail != unmatched {
		row, offset := &costs[tail], length-m.tailDual[tail]
		nearest := 0
		length = forbidden
		for at, head := range heads[:left] {
			if d := row[head] + offset - m.headDual[head]; d < distance[at] {
				distance[at] = d
				via[head] = tail
			}
			if distance[at] < length {
				nearest, length = at, distance[at]
			}
		}
		*effort += 1 + left/4
		if m.cost+length > limit {
			return false
		}
		left--
		heads[nearest], heads[left] = heads[left], heads[nearest]
		distance[nearest], distance[left] = distance[left], distance[nearest]
		tail = m.predecessor[heads[left]]
	}

	m.cost += length
	m.tailDual[from] += length
	for at := left + 1; at < len(heads); at++ {
		m.headDual[heads[at]] -= length - distance[at]
		m.tailDual[m.predecessor[heads[at]]] += length - distance[at]
	}
	for head := heads[left]; tail != from; {
		tail = via[head]
		m.predecessor[head] = tail
		head, m.successor[tail] = m.successor[tail], head
	}
	return true
}
