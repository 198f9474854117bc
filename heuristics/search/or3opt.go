package search

import "slices"

// or3optChance returns how often in 256 a removal is followed by or3opt, which
// pays more in a long sequence.
func or3optChance(jobs int) int { return min(32+4*jobs, 200) }

// or3opt tries to be rid of the arc into position p by swapping two adjacent
// segments of the cycle. This is the one 3-opt move that reverses no segment, so
// it suits asymmetric setups. With p′ the position before p, and so on:
//
//	p′ [p … q′] [q … r′] r    becomes    p′ [q … r′] [p … q′] r
//
// It makes the best such move that it finds, if any saves setup, and returns the
// units saved.
func (k *kernel) or3opt(seq *machineSequence, p int) (saved int32) {
	slots := seq.slots
	size := len(slots)
	if size < 3 || slots[p].setup == 0 {
		return 0
	}
	beforeP := k.placements[seq.before(p).placement].setups
	atP := k.placements[slots[p].placement].setups
	var bestQ, bestR int
	for prevQ, q := p, following(p, size); q != p; prevQ, q = q, following(q, size) {
		// Replace p′→p by p′→q. Only a first arc that saves much is worth going on from.
		firstGain := slots[p].setup - int32(beforeP[slots[q].job].out)
		if firstGain <= saved+slots[p].setup/2 {
			continue
		}
		beforeQ := k.placements[slots[prevQ].placement].setups
		openGain := firstGain + slots[q].setup // q′→q is gone too
		for prevR, r := q, following(q, size); r != p; prevR, r = r, following(r, size) {
			// Replace r′→r by q′→r and r′→p.
			gain := openGain + slots[r].setup - int32(beforeQ[slots[r].job].out) - int32(atP[slots[prevR].job].in)
			if gain > saved {
				saved = gain
				bestQ, bestR = q, r
			}
		}
	}
	if saved > 0 {
		k.swapSegments(seq, p, bestQ, bestR)
	}
	return saved
}

// swapSegments cuts the cycle before three positions, and swaps two of the three
// segments. Any two give the same cycle, so it takes those without the dummy job,
// which then stays last.
func (k *kernel) swapSegments(seq *machineSequence, p, q, r int) {
	first, last := min(p, q, r), max(p, q, r)
	middle := p + q + r - first - last
	slices.Reverse(seq.slots[first:middle])
	slices.Reverse(seq.slots[middle:last])
	slices.Reverse(seq.slots[first:last])
	k.relink(seq, first)
	k.relink(seq, first+last-middle)
	k.relink(seq, last)
}

// following returns the next position in a cycle of that size.
func following(at, size int) int {
	if at+1 == size {
		return 0
	}
	return at + 1
}
