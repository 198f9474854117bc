package exact

import "math/bits"

// timeBuckets is the number of makespans at which U is sampled.
const timeBuckets = 1024

// admissibleSets decides which sets of jobs one machine might run in a schedule
// with a new point (rule 1). Every subset of an admissible set is admissible.
type admissibleSets struct {
	eligible jobSet
	// By bit: a job's fastest duration and cheapest incoming setup here, and how far
	// its least energy here is above its least anywhere.
	time, extraEnergy []int64
	// firstJobAllowance is how much less than its jobs' times a set can take,
	// since one of them follows no job.
	firstJobAllowance int64

	maxTime int64
	// maxExtraEnergy[t>>bucketShift] is U less the instance's least energy. U is
	// taken at the start of the bucket of t, where it is greatest.
	maxExtraEnergy [timeBuckets]int64
	bucketShift    int
}

// A usage sums the time and the extra energy of a set's jobs.
type usage struct {
	time, extraEnergy int64
}

// newAdmissibleSets takes each job's least energy on any machine.
func (e *engine) newAdmissibleSets(machine int, leastEnergy []int64) *admissibleSets {
	a := &admissibleSets{
		firstJobAllowance: e.relaxation.Refund[machine],
		maxTime:           e.maxMakespan,
		bucketShift:       bits.Len64(uint64(max(0, e.maxMakespan) / timeBuckets)),
	}
	for b, k := range e.jobs {
		energy := e.in.Energy(machine, k, 0)
		for l := range e.in.Modes() {
			energy = min(energy, e.in.Energy(machine, k, l))
		}
		a.time = append(a.time, e.in.Duration(machine, k, e.in.FastestMode())+e.relaxation.Entry[machine][k])
		a.extraEnergy = append(a.extraEnergy, energy-leastEnergy[k])
		if e.in.Eligible(machine, k) {
			a.eligible |= only(b)
		}
	}
	for bucket := range a.maxExtraEnergy {
		a.maxExtraEnergy[bucket] = e.maxNewEnergy(&e.front, int64(bucket)<<a.bucketShift) - e.leastEnergy
	}
	return a
}

// with returns the usage of a set after it takes one more job.
func (a *admissibleSets) with(u usage, bit int) usage {
	return usage{u.time + a.time[bit], u.extraEnergy + a.extraEnergy[bit]}
}

func (a *admissibleSets) admits(u usage) bool {
	time := max(0, u.time-a.firstJobAllowance)
	return time <= a.maxTime && u.extraEnergy <= a.maxExtraEnergy[time>>a.bucketShift]
}

// extensions returns those of the jobs that a set of that usage can take singly
// and stay admissible, and its usage if it took all of those.
func (a *admissibleSets) extensions(u usage, jobs jobSet) (jobSet, usage) {
	withAll := u
	for rest := jobs; rest != 0; rest = rest.withoutFirst() {
		b := rest.first()
		if a.admits(a.with(u, b)) {
			withAll = a.with(withAll, b)
		} else {
			jobs &^= only(b)
		}
	}
	return jobs, withAll
}

// count returns the number of admissible sets of each size, from 0 to the largest.
// It gives up, with false, once more than limit are not empty.
func (a *admissibleSets) count(limit int64) (bySize []int, ok bool) {
	c := setCounter{sets: a, bySize: make([]int, MaxJobs+2), left: limit}
	c.bySize[0] = 1
	c.countSupersets(usage{}, 0, a.eligible)
	bySize = c.bySize
	for bySize[len(bySize)-1] == 0 {
		bySize = bySize[:len(bySize)-1]
	}
	return bySize, c.left >= 0
}

// A setCounter counts admissible sets without storing them.
type setCounter struct {
	sets   *admissibleSets
	bySize []int
	left   int64 // negative once there are too many
}

// countSupersets counts the admissible sets that add some of the jobs to a set
// of that usage and size.
func (c *setCounter) countSupersets(u usage, size int, jobs jobSet) {
	jobs, withAll := c.sets.extensions(u, jobs)
	n := jobs.size()
	if c.sets.admits(withAll) {
		// Then so is any choice among the jobs, and binomial coefficients count those.
		ways := n
		for taken := 1; taken <= n && c.left >= 0; taken++ {
			c.add(size+taken, ways)
			ways = ways * (n - taken) / (taken + 1)
		}
		return
	}
	c.add(size+1, n)
	for ; jobs.withoutFirst() != 0 && c.left >= 0; jobs = jobs.withoutFirst() {
		c.countSupersets(c.sets.with(u, jobs.first()), size+1, jobs.withoutFirst())
	}
}

func (c *setCounter) add(size, sets int) {
	c.bySize[size] += sets
	c.left -= int64(sets)
}
