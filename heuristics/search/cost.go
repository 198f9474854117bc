package search

import "math"

// A schedule costs the sum over its machines of loadCost and energyCost. They are
// two functions because each inlines, and one for their sum would not.

// loadCost returns weight·load + penalty·max(0, load − cap).
func (k *kernel) loadCost(seq *machineSequence, load float64) float64 {
	over := load - k.makespanCap
	return seq.weight*load + k.penalty*(over+math.Abs(over))/2 // max, without a branch
}

// energyCost returns the least energy for the work in the time that the cap and
// the setups leave, with modes mixed freely. It is 0 if energy does not count.
func (k *kernel) energyCost(seq *machineSequence, work, setup float64) float64 {
	if seq.hull == nil {
		return 0
	}
	return seq.hull.Energy(work, k.makespanCap-setup)
}

func (k *kernel) sequenceCost(seq *machineSequence) float64 {
	return k.loadCost(seq, seq.load()) + k.energyCost(seq, seq.work, seq.setup)
}

// setCap sets the cap on the makespan, and the penalty for each tick past it.
func (k *kernel) setCap(makespanCap, penalty float64) {
	k.makespanCap = makespanCap
	k.penalty = penalty
	k.recomputeCost()
}

// recomputeCost follows any change of the cap, the penalty or the weights. As it
// comes after each batch of steps, it is also where the kernel notices that the
// setup table has forgotten its rows.
func (k *kernel) recomputeCost() {
	if k.generation != k.setups.generation.Load() {
		k.dropRowsExcept(k.sequences)
	}
	k.cost = 0
	for i := range k.sequences {
		seq := &k.sequences[i]
		seq.cost = k.sequenceCost(seq)
		k.cost += seq.cost
	}
}

// addLoad adds ticks of work and of setup to a sequence, and updates the costs.
func (k *kernel) addLoad(seq *machineSequence, work, setup float64) {
	seq.work += work
	seq.setup += setup
	cost := k.sequenceCost(seq)
	k.cost = k.cost + cost - seq.cost
	seq.cost = cost
}

// endsBy reports whether no load is above the limit.
func (k *kernel) endsBy(limit float64) bool {
	for i := range k.sequences {
		if k.sequences[i].load() > limit {
			return false
		}
	}
	return true
}

// feasible reports whether the schedule is within the cap.
func (k *kernel) feasible() bool { return k.endsBy(k.makespanCap) }

func (k *kernel) makespan() (most float64) {
	for i := range k.sequences {
		most = max(most, k.sequences[i].load())
	}
	return most
}

func (k *kernel) totalLoad() (total float64) {
	for i := range k.sequences {
		total += k.sequences[i].load()
	}
	return total
}

// energy returns the schedule's energy within the cap, with modes mixed freely.
func (k *kernel) energy() (total float64) {
	for i := range k.sequences {
		seq := &k.sequences[i]
		total += k.energyCost(seq, seq.work, seq.setup)
	}
	return total
}
