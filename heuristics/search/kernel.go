package search

import (
	"math"
	"math/bits"
	"slices"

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
	options []option // the aim's

	// A lane costs its weight times its load, its energy if the aim has any,
	// and the penalty for each tick past the cap.
	limit, penalty float64

	lanes, saved []lane
	cost         float64
	touched      []int32
	removed      []int32
	steps        int
	random       uint64

	frozen     int   // the strides since the cost last changed
	generation int64 // of the setups, when the kernel last dropped its rows
}

func newKernel(in *problem.Instance, s *setups, seed uint64) *kernel {
	k := &kernel{in: in, setups: s, unit: float64(s.unit), random: seed, lanes: make([]lane, in.Machines()), saved: make([]lane, in.Machines())}
	for i := range k.lanes {
		k.lanes[i].slots, k.saved[i].slots = make([]slot, 0, in.Jobs()+1), make([]slot, 0, in.Jobs()+1)
	}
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
	if k.aim != a {
		k.aim, k.options = a, slices.Clone(a.options)
	}
	if k.setups.maxRows > 0 {
		k.dropRows(nil)
	}
	n := int32(k.in.Jobs())
	for i, order := range orders {
		l := &k.lanes[i]
		*l = lane{slots: append(l.slots[:0], slot{job: n, option: k.first[n] + int32(i)}), weight: weight}
		if k.row(&k.options[l.slots[0].option]); a.hulls != nil {
			l.hull = a.hulls[i]
		}
		for _, job := range order {
			at := k.first[job]
			for k.options[at].machine != int32(i) {
				at++
			}
			l.insert(k.row(&k.options[at]), int32(job), at, l.jobs())
			l.work += k.options[at].work
			l.setup += k.unit * float64(l.slots[l.jobs()-1].setup)
		}
	}
}

func (k *kernel) row(o *option) []link {
	if o.row == nil {
		o.row = k.setups.row(o.machine, o.job)
	}
	return o.row
}

// dropRows lets go of all rows of setups but those that the lanes use.
func (k *kernel) dropRows(lanes []lane) {
	k.generation = k.setups.generation.Load()
	used := make([]bool, len(k.options))
	for i := range lanes {
		for _, s := range lanes[i].slots {
			used[s.option] = true
		}
	}
	for at := range k.options {
		if !used[at] {
			k.options[at].row = nil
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

func (k *kernel) laneCost(l *lane) float64 {
	return k.loadCost(l, l.load()) + k.energyCost(l, l.work, l.setup)
}

func (k *kernel) energyCost(l *lane, work, setup float64) float64 {
	if l.hull == nil {
		return 0
	}
	return l.hull.Energy(work, k.limit-setup)
}

func (k *kernel) loadCost(l *lane, load float64) float64 {
	over := load - k.limit
	return l.weight*load + k.penalty*(over+math.Abs(over))/2
}

// reprice sets the cap and the penalty.
func (k *kernel) reprice(limit, penalty float64) {
	if k.generation != k.setups.generation.Load() {
		k.dropRows(k.lanes)
	}
	k.limit, k.penalty, k.cost = limit, penalty, 0
	for i := range k.lanes {
		l := &k.lanes[i]
		l.cost = k.laneCost(l)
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
		saved := &k.saved[machine]
		room := saved.slots[:len(l.slots)]
		copy(room, l.slots)
		*saved = *l
		saved.slots = room
		k.touched = append(k.touched, machine)
	}
	return l
}

func (k *kernel) change(l *lane, work, setup float64) {
	l.work, l.setup = l.work+work, l.setup+setup
	cost := k.laneCost(l)
	k.cost, l.cost = k.cost+cost-l.cost, cost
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
