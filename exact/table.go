package exact

import (
	"math"
	"slices"
	"unsafe"

	"github.com/greenfront/greenfront/internal/bound"
)

// A table is a machine's admissible sets as a tree, with each set's least setups.
// The children of a set each add one job beyond its last bit. Sets are stored by
// size and then in the order of a depth-first walk; node 0 is the empty set.
type table struct {
	nodes []node
	// unit is the ticks in one count of node.setup. Setups are rounded down to
	// it and saturate, so the table gives lower bounds; usually they are exact.
	unit int64
}

// A node is one set. The tables are most of the engine's memory, hence the narrow fields.
type node struct {
	children   jobSet // the jobs that its children add
	firstChild int32
	// setup is that of the set's best order.
	setup uint16
	// subtreeSetup is the least setup of the set and its descendants. It may be
	// lower than the set's own, since setups need obey no triangle inequality.
	subtreeSetup uint16
}

const nodeBytes = int64(unsafe.Sizeof(node{}))

// child returns the index of the child that adds the bit.
func (n *node) child(bit int) int32 {
	earlier := n.children & (only(bit) - 1)
	return n.firstChild + int32(earlier.size())
}

// setup returns a lower bound on the setups of an admissible set, in ticks.
func (t *table) setup(set jobSet) int64 {
	at := int32(0)
	for ; set != 0; set = set.withoutFirst() {
		at = t.nodes[at].child(set.first())
	}
	return int64(t.nodes[at].setup) * t.unit
}

// A tableSize is what a machine's table will hold, before it is built.
type tableSize struct {
	sets   *admissibleSets
	bySize []int // the number of sets of each size
}

func (s tableSize) nodes() int {
	total := 0
	for _, count := range s.bySize {
		total += count
	}
	return total
}

// scratchBytes is what [heldKarp] needs beside the table: two layers of states,
// each with two bytes for every job of every set of one size.
func (s tableSize) scratchBytes() int64 {
	widest := 0
	for size, count := range s.bySize {
		widest = max(widest, size*count)
	}
	return 2 * 2 * int64(widest)
}

// effort is what building the table takes. A set has size² transitions.
func (s tableSize) effort() int {
	total := 0
	for size, count := range s.bySize {
		total += count * (2 + size*size/6)
	}
	return total
}

// buildTables builds a table for each machine, against the present front and caps.
func (e *engine) buildTables() error {
	sizes, tableBytes, scratchBytes, err := e.sizeTables()
	if err != nil {
		return err
	}
	e.room.Bytes -= tableBytes

	// Tables are built side by side as far as there is scratch space, which they hand on.
	machines := e.in.Machines()
	atOnce := min(int64(machines), int64(e.settings.Threads), e.room.Bytes/max(1, scratchBytes))
	scratches := make(chan []uint16, max(1, atOnce))
	for range cap(scratches) {
		scratches <- make([]uint16, scratchBytes/2)
	}
	e.tables = make([]*table, machines)
	return e.parallel(machines, func(i int) error {
		scratch := <-scratches
		defer func() { scratches <- scratch }()
		t, err := e.buildTable(i, sizes[i], scratch)
		e.tables[i] = t
		e.advance(tablesShare / float64(machines))
		return err
	})
}

// sizeTables counts every table's sets, so that a run without the memory or the
// effort for them ends before any is allocated. It returns the bytes of all the
// tables, and of the largest scratch space that one needs.
func (e *engine) sizeTables() (sizes []tableSize, tableBytes, scratchBytes int64, err error) {
	allowed := e.maxTableBytes()
	leastEnergy, _ := bound.LeastEnergy(e.in)
	for i := range e.in.Machines() {
		sets := e.newAdmissibleSets(i, leastEnergy)
		bySize, ok := sets.count(min((allowed-tableBytes)/nodeBytes, math.MaxInt32))
		size := tableSize{sets, bySize}
		tableBytes += int64(size.nodes()) * nodeBytes
		scratchBytes = max(scratchBytes, size.scratchBytes())
		e.effort += size.effort()
		if !ok || tableBytes+scratchBytes > allowed {
			return nil, 0, 0, e.tablesTooLarge()
		}
		if e.ctx.Err() != nil || e.effortLeft() < 0 {
			return nil, 0, 0, errStopped
		}
		sizes = append(sizes, size)
	}
	return sizes, tableBytes, scratchBytes, nil
}

// setupUnit returns the greatest common divisor of the machine's setups, or a
// multiple of it if typical orders would not fit in 16 bits.
func (e *engine) setupUnit(machine int) int64 {
	var setups []int64
	var divisor int64
	for k := range e.jobs {
		for j := range e.jobs {
			if s := e.setup(machine, j, k); s > 0 {
				setups = append(setups, s)
				divisor = bound.CommonStep(divisor, s)
			}
		}
	}
	if divisor == 0 {
		return 1
	}
	// The median ignores the few huge setups that forbid a pair. Those saturate.
	slices.Sort(setups)
	median := float64(setups[len(setups)/2])
	typical := min(median*2*float64(len(e.jobs)), float64(max(0, e.maxMakespan)))
	return divisor * (1 + int64(typical/float64(divisor)/math.MaxUint16))
}
