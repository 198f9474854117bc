package exact

import (
	"math"
	"math/bits"
)

// A jobSet has bit b set if it holds the job engine.jobs[b]. Those are sorted by
// falling size, so a set's first bit is its largest job.
type jobSet uint64

// only returns the set of one bit.
func only(bit int) jobSet { return 1 << bit }

// allJobs returns the set of the first n bits.
func allJobs(n int) jobSet { return math.MaxUint64 >> (MaxJobs - n) }

func (s jobSet) has(bit int) bool     { return s>>bit&1 == 1 }
func (s jobSet) size() int            { return bits.OnesCount64(uint64(s)) }
func (s jobSet) first() int           { return bits.TrailingZeros64(uint64(s)) }
func (s jobSet) last() int            { return bits.Len64(uint64(s)) - 1 }
func (s jobSet) withoutFirst() jobSet { return s & (s - 1) }

// A setSummer adds up a value for each job of a set. It holds the sum for every
// value of each byte of a set, so that a sum takes a few look-ups and no loop over jobs.
type setSummer [MaxJobs / 8][256]float64

// reset takes the values, by bit.
func (s *setSummer) reset(values []float64) {
	for b, v := range values {
		sums := &s[b/8]
		highest := 1 << (b % 8)
		for lower := range highest {
			sums[highest|lower] = sums[lower] + v
		}
	}
}

func (s *setSummer) sum(set jobSet) float64 {
	// Most instances have at most 24 jobs, and never enter the loop.
	total := s[0][uint8(set)] + s[1][uint8(set>>8)] + s[2][uint8(set>>16)]
	for at := 3; set>>(8*at) != 0; at++ {
		total += s[at][uint8(set>>(8*at))]
	}
	return total
}
