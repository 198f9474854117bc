package search

import "github.com/greenfront/greenfront/internal/bound"

// A slot is a job in a lane, with the setup before it in counts, and its index
// in the kernel's options.
type slot struct {
	job, setup, option int32
}

// A lane is a machine's jobs in order. Its last slot is the end, job n, which
// has no setup.
type lane struct {
	slots       []slot
	work, setup float64 // in ticks
	cost        float64
	hull        bound.Hull
	// weight is the price of a tick of load.
	weight float64
	// stamp is the step that last saved this lane.
	stamp int
}

func (l *lane) jobs() int     { return len(l.slots) - 1 }
func (l *lane) load() float64 { return l.work + l.setup }

// before returns the slot before another; the end also stands for the start.
func (l *lane) before(at int) slot {
	if at == 0 {
		at = len(l.slots)
	}
	return l.slots[at-1]
}

// cheapestPlace returns where a job with that row adds least setup, and how
// many counts that is.
func (l *lane) cheapestPlace(row []link) (place int, added int32) {
	const placeBits = 32
	best, in := int64(1)<<62, int64(row[len(row)-1].in)
	for at, s := range l.slots {
		next := row[s.job]
		best = min(best, (in+int64(next.out)-int64(s.setup))<<placeBits|int64(at))
		in = int64(next.in)
	}
	return int(int32(best)), int32(best >> placeBits)
}

// insert puts the job before the slot at place.
func (l *lane) insert(row []link, job, option int32, place int) {
	before := l.before(place).job
	l.slots = l.slots[:len(l.slots)+1]
	copy(l.slots[place+1:], l.slots[place:])
	l.slots[place] = slot{job, int32(row[before].in), option}
	after := &l.slots[place+1]
	after.setup = int32(row[after.job].out)
}
