package problem

import (
	"math"
	"math/big"
	"strconv"
)

// A Scale converts between integer ticks and a unit: minutes or kWh.
type Scale struct {
	// PerUnit is the number of ticks in one unit.
	PerUnit int64
	// Rounded is true if no exact scale fits in 64 bits, so that each
	// duration, setup or energy was rounded to a whole tick.
	Rounded bool
}

// Decimals returns how many decimals tell any two tick counts apart: at least 6.
func (s Scale) Decimals() int { return max(6, len(strconv.FormatInt(s.PerUnit-1, 10))) }

// Float returns ticks in units, as closely as a float64 can.
func (s Scale) Float(ticks int64) float64 { return float64(ticks) / float64(s.PerUnit) }

// Format returns ticks in units with [Scale.Decimals] decimals.
func (s Scale) Format(ticks int64) string {
	return big.NewRat(ticks, s.PerUnit).FloatString(s.Decimals())
}

// Cap returns the cap that admits every value which is, or which [Scale.Format]
// prints as, units or less. A value copied from a result therefore admits its
// own schedule: 27.833333 admits 27⅚. NaN and +Inf give no cap.
func (s Scale) Cap(units float64) Cap {
	switch {
	case !(units*float64(s.PerUnit) < 2*maxTicks):
		return Cap{}
	case units < 0:
		return AtMost(-1)
	}
	digits := new(big.Int).Exp(big.NewInt(10), big.NewInt(int64(s.Decimals())), nil)
	printed := floor(new(big.Rat).Mul(decimal(units), new(big.Rat).SetInt(digits)))
	// Ticks print as more than that from printed + ½ upwards.
	edge := new(big.Rat).Add(new(big.Rat).SetInt(printed), big.NewRat(1, 2))
	edge.Mul(edge, new(big.Rat).SetFrac(big.NewInt(s.PerUnit), digits))
	limit := floor(edge).Int64()
	if edge.IsInt() {
		limit--
	}
	// Units may have more digits than are printed. Every value that a float64
	// cannot tell from it is admitted too.
	own := new(big.Rat).SetFloat64((math.Nextafter(units, math.Inf(1)) - units) / 2)
	own.Add(own, new(big.Rat).SetFloat64(units))
	return AtMost(max(limit, floor(own.Mul(own, big.NewRat(s.PerUnit, 1))).Int64()))
}

// decimal returns the shortest decimal that rounds to the finite number v.
func decimal(v float64) *big.Rat {
	r, _ := new(big.Rat).SetString(strconv.FormatFloat(v, 'e', -1, 64))
	return r
}

// floor rounds down a fraction that is not negative.
func floor(r *big.Rat) *big.Int { return new(big.Int).Quo(r.Num(), r.Denom()) }
