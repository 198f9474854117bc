package search

import (
	"math/bits"
	"slices"
)

const (
	// A ruin takes up to maxStrings strings of up to maxLength jobs, each next
	// one from among the nearMachines best machines of a job already removed.
	maxStrings, maxLength, nearMachines = 4, 3, 4
	// blinks is how often in 256 an insertion skips a machine.
	blinks = 4
)

// ruin removes a few strings of jobs. Each next string comes from a machine
// that suits a job already removed, which makes room for it there.
func (k *kernel) ruin() {
	machine := k.below(len(k.lanes))
	for k.lanes[machine].jobs() == 0 {
		machine = k.below(len(k.lanes))
	}
	for strings := 1 + k.below(maxStrings); ; {
		if jobs := k.lanes[machine].jobs(); jobs > 0 {
			length := 1 + k.below(min(jobs, maxLength))
			k.remove(int32(machine), k.below(jobs-length+1), length)
		}
		if strings--; strings == 0 {
			return
		}
		job := k.removed[k.below(len(k.removed))]
		machine = int(k.options[int(k.first[job])+k.below(min(int(k.first[job+1]-k.first[job]), nearMachines))].machine)
	}
}

func (k *kernel) remove(machine int32, from, length int) {
	l := k.touch(machine)
	work, setup := 0.0, -l.slots[from+length].setup
	for _, s := range l.slots[from : from+length] {
		work, setup = work+k.options[s.option].work, setup-s.setup
		k.removed = append(k.removed, s.job)
	}
	l.slots = append(l.slots[:from], l.slots[from+length:]...)
	setup += k.link(l, from)
	if int(uint8(k.next())) < min(32+4*l.jobs(), 200) { // it pays more in a long lane
		setup -= k.reconnect(l, from)
	}
	k.change(l, -work, k.unit*float64(setup))
}

// link sets and returns the setup before a slot.
func (k *kernel) link(l *lane, at int) int32 {
	s := &l.slots[at]
	s.setup = int32(k.options[s.option].row[l.before(at).job].in)
	return s.setup
}

// reconnect tries to be rid of the setup before a slot by swapping two adjacent
// runs of jobs, which reverses none (or-3opt). It returns the counts saved.
func (k *kernel) reconnect(l *lane, p int) (saved int32) {
	slots, size := l.slots, len(l.slots)
	if size < 3 || slots[p].setup == 0 {
		return 0
	}
	from, to := k.options[l.before(p).option].row, k.options[slots[p].option].row
	var bestQ, bestR int
	for q, lastQ := next(p, size), p; q != p; q, lastQ = next(q, size), q {
		gain := slots[p].setup - int32(from[slots[q].job].out)
		// Only a first arc that saves much is worth going on from.
		if gain <= saved+slots[p].setup/2 {
			continue
		}
		gain += slots[q].setup
		middle := k.options[slots[lastQ].option].row
		for r, lastR := next(q, size), q; r != p; r, lastR = next(r, size), r {
			if total := gain - int32(middle[slots[r].job].out) + slots[r].setup - int32(to[slots[lastR].job].in); total > saved {
				saved, bestQ, bestR = total, q, r
			}
		}
	}
	if saved > 0 {
		a, c := min(p, bestQ, bestR), max(p, bestQ, bestR)
		b := p + bestQ + bestR - a - c
		slices.Reverse(slots[a:b])
		slices.Reverse(slots[b:c])
		slices.Reverse(slots[a:c])
		k.link(l, a)
		k.link(l, a+c-b)
		k.link(l, c)
	}
	return saved
}

func next(at, size int) int {
	if at+1 == size {
		return 0
	}
	return at + 1
}

// recreate puts each removed job, in random order, where it costs least. It
// gives up as soon as the cost would pass the threshold.
func (k *kernel) recreate(threshold float64) bool {
	for left := k.removed; len(left) > 0; left = left[:len(left)-1] {
		at := k.below(len(left))
		job := left[at]
		left[at] = left[len(left)-1]
		if !k.place(job, threshold-k.cost) {
			return false
		}
	}
	return true
}

// place inserts the job if some machine takes it for less than most. Machines
// are tried by rising floor, and a few are skipped at random. One that costs too
// much even before setups is skipped too, though a job can shorten them.
func (k *kernel) place(job int32, most float64) bool {
	best, place, added := int32(-1), 0, int32(0)
	random := k.next()
	for at, end := k.first[job], k.first[job+1]; at < end && k.options[at].floor < most; at++ {
		o := &k.options[at]
		l := &k.lanes[o.machine]
		work := l.work + o.work
		if random = bits.RotateLeft64(random, 8); uint8(random) < blinks || k.loadCost(l, work+l.setup)+k.energyCost(l, work, l.setup)-l.cost >= most {
			continue
		}
		where, counts := l.cheapestPlace(k.row(o))
		setup := l.setup + k.unit*float64(counts)
		if cost := k.loadCost(l, work+setup) + k.energyCost(l, work, setup) - l.cost; cost < most {
			most, best, place, added = cost, at, where, counts
		}
	}
	if best < 0 {
		return false
	}
	o := &k.options[best]
	l := k.touch(o.machine)
	l.insert(o.row, job, best, place)
	k.change(l, o.work, k.unit*float64(added))
	return true
}
