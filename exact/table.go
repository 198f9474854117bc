package exact

import (
	"math"
	"math/bits"
	"slices"
	"unsafe"

	"github.com/greenfront/greenfront/internal/bound"
	"github.com/greenfront/greenfront/problem"
)

// A table is a machine's family as a tree, with each set's least setups. The
// children of a set each add one job beyond its highest bit. Sets are stored by
// size and then in the order of a depth-first walk; node 0 is the empty set.
type table struct {
	nodes []node
	// unit is the ticks in one count of node.setup. Setups are rounded down to
	// it and saturate, so the table gives lower bounds; usually they are exact.
	unit int64
}

type node struct {
	children jobSet
	first    int32 // the index of the first child
	// setup is that of the best order; least is the least among this set and its
	// descendants, which may be lower, since setups need obey no triangle inequality.
	setup, least uint16
}

func (n *node) child(bit int) int32 {
	return n.first + int32(bits.OnesCount64(n.children&(1<<bit-1)))
}

// setup returns a lower bound on the setups of a member.
func (t *table) setup(set jobSet) int64 {
	at := int32(0)
	for ; set != 0; set &= set - 1 {
		at = t.nodes[at].child(bits.TrailingZeros64(set))
	}
	return int64(t.nodes[at].setup) * t.unit
}

// buildTables sizes every table before it allocates any.
func (e *engine) buildTables() error {
	m := e.in.Machines()
	families, sizes := make([]*family, m), make([][]int, m)
	const nodeBytes = int64(unsafe.Sizeof(node{}))
	var scratch, total int64
	allowed := e.tableBytes()
	least, _ := bound.LeastEnergy(e.in)
	for i := range m {
		families[i] = e.newFamily(i, least)
		var ok bool
		sizes[i], ok = families[i].count(min(allowed/nodeBytes-total, math.MaxInt32))
		for size, count := range sizes[i] {
			total, e.effort = total+int64(count), e.effort+count*(2+size*size/6)
		}
		scratch = max(scratch, 4*int64(widest(sizes[i])))
		if !ok || total*nodeBytes+scratch > allowed {
			return e.tablesTooLarge()
		}
		if e.ctx.Err() != nil || e.effortLeft() < 0 {
			return errStopped
		}
	}
	e.tables = make([]*table, m)
	// Tables are built side by side as far as there is scratch space, which they hand on.
	spare := e.free.Bytes - total*nodeBytes
	buffers := make(chan []uint16, max(1, min(int64(min(m, e.settings.Threads)), spare/max(1, scratch))))
	for range cap(buffers) {
		buffers <- make([]uint16, scratch/2)
	}
	e.free.Bytes = spare
	return e.parallel(m, func(i int) (err error) {
		buffer := <-buffers
		defer func() { buffers <- buffer }()
		e.tables[i], err = e.buildTable(i, families[i], sizes[i], buffer)
		e.advance(0.2 / float64(m))
		return err
	})
}

// widest returns the most path ends among sets of one size.
func widest(sizes []int) (most int) {
	for size, count := range sizes {
		most = max(most, size*count)
	}
	return most
}

// A tabulator runs the dynamic program of Held and Karp over a family, one size
// of set at a time.
type tabulator struct {
	*family
	*table
	stopped func() bool
	into    [MaxJobs][MaxJobs]uint16 // [k][j] is from bit j to bit k; [k][k] is for a first job

	size       int      // of the sets being added
	base       int32    // the first node of the size before
	ends, next []uint16 // for each set of those two sizes, and each job: the best order that ends there
	path       [MaxJobs]uint8
	// without[d][j] is the node of the first d jobs of path, less the j-th.
	without [MaxJobs + 1][MaxJobs]int32
}

func (e *engine) buildTable(machine int, f *family, sizes []int, scratch []uint16) (*table, error) {
	total := 0
	for _, count := range sizes {
		total += count
	}
	t := &tabulator{
		family: f, table: &table{nodes: make([]node, 1, total), unit: e.setupUnit(machine)},
		ends: scratch[:0], next: scratch[len(scratch)/2:][:0],
		stopped: func() bool { return e.ctx.Err() != nil },
	}
	for k := range e.jobs {
		for j := range e.jobs {
			t.into[k][j] = uint16(min(e.setup(machine, j, k)/t.unit, math.MaxUint16))
		}
	}
	for t.size = 1; t.size < len(sizes); t.size++ {
		t.base = int32(len(t.nodes) - sizes[t.size-1])
		if !t.walk(0, 0, tally{}, f.eligible) {
			return nil, errStopped
		}
		t.ends, t.next = t.next, t.ends[:0]
	}
	for at := len(t.nodes) - 1; at >= 0; at-- {
		n := &t.nodes[at]
		n.least = n.setup
		for _, child := range t.nodes[n.first:][:bits.OnesCount64(n.children)] {
			n.least = min(n.least, child.least)
		}
	}
	return t.table, nil
}

// setup is the instance's, by bits; from a bit to itself is for a first job.
func (e *engine) setup(machine, from, to int) int64 {
	if from == to {
		return e.in.Setup(machine, problem.NoJob, e.jobs[to])
	}
	return e.in.Setup(machine, e.jobs[from], e.jobs[to])
}

// setupUnit returns the greatest common divisor of the setups, or a multiple
// of it if typical orders would not fit in 16 bits.
func (e *engine) setupUnit(machine int) int64 {
	var setups []int64
	divisor := int64(0)
	for k := range e.jobs {
		for j := range e.jobs {
			if s := e.setup(machine, j, k); s > 0 {
				setups, divisor = append(setups, s), bound.CommonStep(divisor, s)
			}
		}
	}
	if divisor == 0 {
		return 1
	}
	slices.Sort(setups)
	typical := min(float64(setups[len(setups)/2])*2*float64(len(e.jobs)), float64(max(0, e.maxMakespan)))
	return divisor * (1 + int64(typical/float64(divisor)/math.MaxUint16))
}

// walk descends to the sets of the size before, and adds their children. It
// reports false if the run has stopped.
func (t *tabulator) walk(at int32, depth int, sum tally, candidates jobSet) bool {
	n := &t.nodes[at]
	if depth == t.size-1 {
		n.children, _ = t.extensions(sum, candidates)
		n.first = int32(len(t.nodes))
		for rest := n.children; rest != 0; rest &= rest - 1 {
			t.descend(at, depth, bits.TrailingZeros64(rest))
			t.addSet()
		}
		return true
	}
	if at%256 == 0 && t.stopped() {
		return false
	}
	for rest, child := n.children, n.first; bits.OnesCount64(rest) >= t.size-depth; rest, child = rest&(rest-1), child+1 {
		bit := bits.TrailingZeros64(rest)
		t.descend(at, depth, bit)
		if !t.walk(child, depth+1, t.plus(sum, bit), rest&(rest-1)) {
			return false
		}
	}
	return true
}

// descend extends the path, which is at a node, by one bit.
func (t *tabulator) descend(at int32, depth, bit int) {
	below := &t.without[depth+1]
	for j, subset := range t.without[depth][:depth] {
		below[j] = t.nodes[subset].child(bit)
	}
	below[depth], t.path[depth] = at, uint8(bit)
}

// addSet appends the set of the whole path.
func (t *tabulator) addSet() {
	path, best := t.path[:t.size], uint32(math.MaxUint16)
	for last, bit := range path {
		into := &t.into[bit%MaxJobs]
		cost := uint32(into[bit%MaxJobs])
		if t.size > 1 {
			ends := t.ends[int(t.without[t.size][last]-t.base)*(t.size-1):][:t.size-1]
			cost = min(cheapestEnd(ends[:last], path, into), cheapestEnd(ends[last:], path[last+1:], into))
		}
		t.next, best = append(t.next, uint16(cost)), min(best, cost)
	}
	t.nodes = append(t.nodes, node{setup: uint16(best)})
}

func cheapestEnd(ends []uint16, path []uint8, into *[MaxJobs]uint16) uint32 {
	best := uint32(math.MaxUint16)
	path = path[:len(ends)]
	for j, end := range ends {
		best = min(best, uint32(end)+uint32(into[path[j]%MaxJobs]))
	}
	return best
}
