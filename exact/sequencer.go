package exact

const (
	// A bound on a set's setups takes at most boundBranchings, and its order orderBranchings.
	boundBranchings = 300
	orderBranchings = 300_000
	// maxRemembered is how many values a sequencer keeps for all machines, before it starts afresh.
	maxRemembered = 1 << 20
	// rememberedBytes is about what a map takes for each.
	rememberedBytes = 64
)

// A sequencer finds setups and orders on the machines that have no table. Each thread has
// its own. What it remembers saves time, and changes no answer.
type sequencer struct {
	engine *engine
	tours  tourSearch
	// bounds are by the first of the identical machines, and so are families.
	bounds   map[cacheKey]int64
	families map[int]*familyOrders
	// remembered counts the entries of all the maps, and effort all the work so far.
	remembered, effort int
}

func (q *sequencer) makeRoom() {
	if q.bounds == nil || q.remembered > q.engine.rememberedCapacity() {
		q.bounds = map[cacheKey]int64{}
		q.families = map[int]*familyOrders{}
		q.remembered = 0
	}
}

// setupBound returns a lower bound on the setups of a set, which is nearly always exact.
func (q *sequencer) setupBound(machine int, set jobSet) int64 {
	if set == 0 {
		return 0
	}
	q.makeRoom()
	setups := q.engine.setups[machine]()
	key := q.engine.keyOf(machine, set)
	q.effort += 5
	if bound, ok := q.bounds[key]; ok {
		return bound
	}
	var bound int64
	if counts, few := setups.byFamilies(set); few {
		q.withFamilies(key.machine, func(f *familyOrders) { bound = f.leastFrom(familyState{counts, start}) })
	} else {
		q.tours.effort = 0
		root := q.tours.relax(setups, set)
		bound = root.cost
		if q.tours.solve(&root, boundBranchings) {
			bound = q.tours.best.cost
		}
		q.effort += q.tours.effort
	}
	q.bounds[key] = bound
	q.remembered++
	return bound
}

// withFamilies runs a machine's dynamic program, and accounts for its time and memory.
func (q *sequencer) withFamilies(machine int, use func(*familyOrders)) {
	f := q.families[machine]
	if f == nil {
		f = &familyOrders{setups: q.engine.setups[machine](), least: map[familyState]int64{}}
		q.families[machine] = f
	}
	f.effort = 0
	q.remembered -= len(f.least)
	use(f)
	q.remembered += len(f.least)
	q.effort += f.effort
}

// order returns the bits of a best order of a set that is not empty. It reports false if
// that takes more than so many branchings.
func (q *sequencer) order(machine int, set jobSet, branchings int) (bits []int, ok bool) {
	q.makeRoom()
	setups := q.engine.setups[machine]()
	if counts, few := setups.byFamilies(set); few {
		q.withFamilies(q.engine.firstIdentical[machine], func(f *familyOrders) { bits = f.order(set, counts) })
		return bits, true
	}
	root := q.tours.relax(setups, set)
	if !q.tours.solve(&root, branchings) {
		return nil, false
	}
	return q.tours.order(), true
}
