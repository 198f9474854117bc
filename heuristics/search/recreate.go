package search

import "math/bits"

// blinkChance is how often in 256 an insertion skips a machine. Such blinks keep
// a greedy insertion from always undoing the ruin in the same way.
const blinkChance = 4

// recreate inserts each removed job, in random order, where it costs least. It
// gives up, and returns false, as soon as the cost would reach the threshold.
func (k *kernel) recreate(threshold float64) bool {
	for left := k.removed; len(left) > 0; left = left[:len(left)-1] {
		at := k.random.Below(len(left))
		job := left[at]
		left[at] = left[len(left)-1]
		if !k.insertCheapest(job, threshold-k.cost) {
			return false
		}
	}
	return true
}

// insertCheapest inserts the job where it adds least cost, if that is below
// toBeat, and reports whether it did. The package comment has the reason for the
// two cuts, which spare most machines a scan of their positions.
func (k *kernel) insertCheapest(job int32, toBeat float64) bool {
	const none = -1
	var (
		best         int32 = none
		bestPosition int
		bestAdded    int32
	)
	blinks := k.random.Next() // a byte for each machine
	for at, end := k.objective.first[job], k.objective.first[job+1]; at < end; at++ {
		p := &k.placements[at]
		if p.leastCost >= toBeat {
			break // no later placement costs less
		}
		blinks = bits.RotateLeft64(blinks, 8)
		if uint8(blinks) < blinkChance {
			continue
		}
		seq := &k.sequences[p.machine]
		work := seq.work + p.work
		withoutSetup := k.loadCost(seq, work+seq.setup) + k.energyCost(seq, work, seq.setup) - seq.cost
		if withoutSetup >= toBeat {
			continue
		}
		position, added := seq.cheapestPosition(k.cachedSetups(p))
		setup := seq.setup + k.setupUnit*float64(added)
		cost := k.loadCost(seq, work+setup) + k.energyCost(seq, work, setup) - seq.cost
		if cost < toBeat {
			toBeat = cost
			best, bestPosition, bestAdded = at, position, added
		}
	}
	if best == none {
		return false
	}
	p := &k.placements[best]
	seq := k.edit(p.machine)
	seq.insert(p.setups, job, best, bestPosition)
	k.addLoad(seq, p.work, k.setupUnit*float64(bestAdded))
	return true
}
