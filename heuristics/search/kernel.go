package search

import (
	"math"
	"math/bits"

	"github.com/greenfront/greenfront/problem"
)

// A kernel holds one schedule and changes it by ruin and recreate (Schrimpf et
// al., 2000), with the strings and blinks of Christiaens and Vanden Berghe
// (2020). A step allocates nothing.
type kernel struct {
	in     *problem.Instance
	setups *setups
	unit   float64
	*aim

	// A lane costs its weight times its load, its energy if the aim has any,
	// and the penalty for each tick past the cap.
	limit, penalty float64

	lanes, saved []lane
	cost         float64
	works        []float64 // by job: its ticks where it is, once removed
	touched      []int32
	removed      []int32
	steps        int
	random       uint64

	maxStrings, maxLength, near, blink, focus int
	giveUp                                    float64
}

func newKernel(in *problem.Instance, s *setups, seed uint64) *kernel {
	k := &kernel{in: in, setups: s, unit: float64(s.unit), random: seed, lanes: make([]lane, in.Machines()), saved: make([]lane, in.Machines())}
	for i := range k.lanes {
		k.lanes[i].slots, k.saved[i].slots = make([]slot, 0, in.Jobs()+1), make([]slot, 0, in.Jobs()+1)
	}
	k.maxStrings, k.maxLength, k.near = int(tune("strings", 3)), int(tune("length", 4)), int(tune("near", 4))
	k.blink, k.focus, k.giveUp = int(tune("blink", 8)), int(tune("focus", 0)), tune("giveup", 0)
	return k
}

// next is the wyrand generator.
func (k *kernel) next() uint64 {
	k.random += 0xa0761d6478bd642f
	hi, lo := bits.Mul64(k.random, k.random^0xe7037ed1a0b428db)
	return hi ^ lo
}

func (k *kernel) below(n int) int { return int((k.next() >> 32) * uint64(n) >> 32) }

// set makes the orders the kernel's schedule, under an aim.
func (k *kernel) set(a *aim, orders [][]int, weight float64) {
	k.aim = a
	for i, order := range orders {
		l := &k.lanes[i]
		*l = lane{slots: append(l.slots[:0], slot{job: int32(k.in.Jobs())}), weight: weight}
		if a.hulls != nil {
			l.hull = a.hulls[i]
		}
		for _, job := range order {
			l.insert(k.setups.row(int32(i), int32(job)), int32(job), l.jobs())
			l.work += float64(k.in.Duration(i, job, a.modes[i]))
			l.setup += k.unit * float64(l.slots[l.jobs()-1].setup)
		}
	}
}

// copyOrders writes the schedule to orders, reusing their memory.
func (k *kernel) copyOrders(orders [][]int) [][]int {
	if orders == nil {
		orders = make([][]int, len(k.lanes))
	}
	for i := range k.lanes {
		orders[i] = orders[i][:0]
		for _, s := range k.lanes[i].slots[:k.lanes[i].jobs()] {
			orders[i] = append(orders[i], int(s.job))
		}
	}
	return orders
}

func (k *kernel) laneCost(l *lane, work, setup float64) float64 {
	cost := l.weight * (work + setup)
	if over := work + setup - k.limit; over > 0 {
		cost += k.penalty * over
	}
	if l.hull != nil {
		cost += l.hull.Energy(work, k.limit-setup)
	}
	return cost
}

// reprice sets the cap and the penalty.
func (k *kernel) reprice(limit, penalty float64) {
	k.limit, k.penalty, k.cost = limit, penalty, 0
	for i := range k.lanes {
		l := &k.lanes[i]
		l.cost = k.laneCost(l, l.work, l.setup)
		k.cost += l.cost
	}
}

func (k *kernel) makespan() (most float64) {
	for i := range k.lanes {
		if load := k.lanes[i].load(); load > most {
			most = load
		}
	}
	return most
}

// step tries one change, and keeps it if it raises the cost by less than allowed.
func (k *kernel) step(allowed float64) bool {
	k.steps++
	k.touched, k.removed = k.touched[:0], k.removed[:0]
	before := k.cost
	k.ruin()
	if k.recreate(before + allowed) {
		return true
	}
	for _, i := range k.touched {
		k.lanes[i], k.saved[i] = k.saved[i], k.lanes[i]
	}
	k.cost = before
	return false
}

// touch saves a lane before its first change in a step.
func (k *kernel) touch(machine int32) *lane {
	l := &k.lanes[machine]
	if l.stamp != k.steps {
		l.stamp = k.steps
		slots := append(k.saved[machine].slots[:0], l.slots...)
		k.saved[machine] = *l
		k.saved[machine].slots = slots
		k.touched = append(k.touched, machine)
	}
	return l
}

func (k *kernel) change(l *lane, work, setup float64) {
	l.work, l.setup = l.work+work, l.setup+setup
	cost := k.laneCost(l, l.work, l.setup)
	k.cost, l.cost = k.cost+cost-l.cost, cost
}

// ruin removes a few strings of jobs. Each next string comes from a machine
// that suits a job already removed, which makes room for it there.
func (k *kernel) ruin() {
	machine := k.below(len(k.lanes))
	for range k.focus {
		if other := k.below(len(k.lanes)); k.lanes[other].load() > k.lanes[machine].load() {
			machine = other
		}
	}
	for k.lanes[machine].jobs() == 0 {
		machine = k.below(len(k.lanes))
	}
	for strings := 1 + k.below(k.maxStrings); ; {
		if jobs := k.lanes[machine].jobs(); jobs > 0 {
			length := 1 + k.below(min(jobs, k.maxLength))
			k.remove(int32(machine), k.below(jobs-length+1), length)
		}
		if strings--; strings == 0 {
			return
		}
		choices := k.choices[k.removed[k.below(len(k.removed))]]
		machine = int(choices[k.below(min(len(choices), k.near))].machine)
	}
}

func (k *kernel) remove(machine int32, from, length int) {
	l := k.touch(machine)
	work, setup := int64(0), -l.slots[from+length].setup
	for _, s := range l.slots[from : from+length] {
		work, setup = work+k.in.Duration(int(machine), int(s.job), k.modes[machine]), setup-s.setup
		k.removed = append(k.removed, s.job)
	}
	l.slots = append(l.slots[:from], l.slots[from+length:]...)
	if from < l.jobs() {
		after := &l.slots[from]
		row := k.setups.row(machine, after.job)
		before := len(row) - 1
		if from > 0 {
			before = int(l.slots[from-1].job)
		}
		after.setup = int32(row[before].in)
		setup += after.setup
	}
	k.change(l, -float64(work), k.unit*float64(setup))
}

// recreate puts each removed job, in random order, where it costs least. It
// gives up as soon as the cost would pass the threshold.
func (k *kernel) recreate(threshold float64) bool {
	rest := 0.0
	for _, job := range k.removed {
		rest += k.giveUp * k.choices[job][0].floor
	}
	for left := k.removed; len(left) > 0; left = left[:len(left)-1] {
		at := k.below(len(left))
		job := left[at]
		left[at] = left[len(left)-1]
		rest -= k.giveUp * k.choices[job][0].floor
		if !k.place(job, threshold-k.cost-rest) {
			return false
		}
	}
	return true
}

// place inserts the job if some machine takes it for less than most. Machines
// are tried by rising floor, and a few are skipped at random.
func (k *kernel) place(job int32, most float64) bool {
	var best *choice
	var place int
	var added float64
	blinks := k.next()
	choices := k.choices[job]
	for at := range choices {
		c := &choices[at]
		if c.floor >= most {
			break
		}
		l := &k.lanes[c.machine]
		if blinks = bits.RotateLeft64(blinks, 8); int(uint8(blinks)) < k.blink || k.laneCost(l, l.work+c.work, l.setup)-l.cost >= most {
			continue
		}
		where, counts := l.cheapestPlace(k.setups.row(c.machine, job))
		setup := k.unit * float64(counts)
		if cost := k.laneCost(l, l.work+c.work, l.setup+setup) - l.cost; cost < most {
			most, best, place, added = cost, c, where, setup
		}
	}
	if best == nil {
		return false
	}
	l := k.touch(best.machine)
	l.insert(k.setups.row(best.machine, job), job, place)
	k.change(l, best.work, added)
	return true
}

// exponentials holds evenly spaced quantiles of the exponential distribution,
// which spares the acceptance test a logarithm.
var exponentials = func() (table [1024]float64) {
	for i := range table {
		table[i] = -math.Log((float64(i) + 0.5) / float64(len(table)))
	}
	return table
}()

// try is a step under the Metropolis rule.
func (k *kernel) try(temperature float64) bool {
	return k.step(temperature * exponentials[k.next()%uint64(len(exponentials))])
}
