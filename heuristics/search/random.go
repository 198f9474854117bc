package search

import (
	"math"
	"math/bits"
)

// goldenGamma is 2⁶⁴ over the golden ratio. Multiplying by it scatters small numbers.
const goldenGamma = 0x9e3779b97f4a7c15

// A random is the state of Wang Yi's wyrand generator. A step draws a dozen
// numbers or more, and these methods inline, which those of a rand.Rand cannot,
// as it calls its source through an interface.
type random uint64

func newRandom(seed uint64, thread int) random { return random(seed*goldenGamma + uint64(thread)<<40) }

func (r *random) next() uint64 {
	*r += 0xa0761d6478bd642f
	hi, lo := bits.Mul64(uint64(*r), uint64(*r)^0xe7037ed1a0b428db)
	return hi ^ lo
}

// below returns a number from 0 to n-1.
func (r *random) below(n int) int { return int((r.next() >> 32) * uint64(n) >> 32) }

// exponential returns a draw from the exponential distribution of mean 1.
func (r *random) exponential() float64 {
	return exponentialQuantiles[r.next()%uint64(len(exponentialQuantiles))]
}

// exponentialQuantiles are evenly spaced, and spare each step a logarithm.
var exponentialQuantiles = func() (table [1024]float64) {
	for i := range table {
		table[i] = -math.Log((float64(i) + 0.5) / float64(len(table)))
	}
	return table
}()
