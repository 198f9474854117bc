package exact

import "math/bits"

// buckets is the resolution of family.allowed.
const buckets = 1024

// A family is the sets of jobs that one machine might run in a schedule that
// the front does not cover. A set is out if, even with its cheapest setups and
// every other job at its least energy, it is too slow or too costly. Both only
// grow with the set, so every subset of a member is a member.
type family struct {
	eligible    jobSet
	time, extra []int64 // by bit: least time, and energy above the job's least
	refund      int64
	shift       int
	allowed     [buckets]int64 // by time >> shift: the most extra energy
	maxTime     int64
}

// A tally sums a set's time and extra energy.
type tally struct {
	time, extra int64
}

// newFamily takes each job's least energy.
func (e *engine) newFamily(machine int, least []int64) *family {
	f := &family{refund: e.relax.Refund[machine], maxTime: e.maxMakespan, shift: bits.Len64(uint64(max(0, e.maxMakespan) / buckets))}
	for b, k := range e.jobs {
		energy := e.in.Energy(machine, k, 0)
		for l := range e.in.Modes() {
			energy = min(energy, e.in.Energy(machine, k, l))
		}
		f.time = append(f.time, e.in.Duration(machine, k, e.in.FastestMode())+e.relax.Entry[machine][k])
		f.extra = append(f.extra, energy-least[k])
		if e.in.Eligible(machine, k) {
			f.eligible |= 1 << b
		}
	}
	for i := range f.allowed {
		f.allowed[i] = toBeat(&e.front, int64(i)<<f.shift, e.maxEnergy) - e.leastEnergy
	}
	return f
}

func (f *family) plus(t tally, bit int) tally {
	return tally{t.time + f.time[bit], t.extra + f.extra[bit]}
}

func (f *family) admits(t tally) bool {
	time := max(0, t.time-f.refund)
	return time <= f.maxTime && t.extra <= f.allowed[time>>f.shift]
}

// extensions returns which of the candidates a member with that tally can take,
// and its tally with all of those.
func (f *family) extensions(t tally, candidates jobSet) (jobSet, tally) {
	all := t
	for rest := candidates; rest != 0; rest &= rest - 1 {
		if b := bits.TrailingZeros64(rest); f.admits(f.plus(t, b)) {
			all = f.plus(all, b)
		} else {
			candidates &^= 1 << b
		}
	}
	return candidates, all
}

// count returns the number of members of each size. It gives up, with false,
// once there are more than limit.
func (f *family) count(limit int64) (sizes []int, ok bool) {
	sizes = make([]int, MaxJobs+2)
	var visit func(t tally, size int, candidates jobSet)
	visit = func(t tally, size int, candidates jobSet) {
		children, all := f.extensions(t, candidates)
		count := bits.OnesCount64(children)
		if f.admits(all) { // then so is every choice among the children
			for taken, ways := 1, count; taken <= count && limit >= 0; taken, ways = taken+1, ways*(count-taken)/(taken+1) {
				sizes[size+taken], limit = sizes[size+taken]+ways, limit-int64(ways)
			}
			return
		}
		sizes[size+1], limit = sizes[size+1]+count, limit-int64(count)
		for ; children&(children-1) != 0 && limit >= 0; children &= children - 1 {
			visit(f.plus(t, bits.TrailingZeros64(children)), size+1, children&(children-1))
		}
	}
	sizes[0] = 1
	visit(tally{}, 0, f.eligible)
	for sizes[len(sizes)-1] == 0 {
		sizes = sizes[:len(sizes)-1]
	}
	return sizes, limit >= 0
}
