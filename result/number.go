package result

import (
	"bytes"
	"fmt"
	"math"
	"strconv"

	"github.com/greenfront/greenfront/problem"
)

// A Number is a value that files print with at least six decimals.
type Number float64

// NumberOf returns ticks in the scale's unit, rounded as the scale prints it.
func NumberOf(s problem.Scale, ticks int64) Number {
	if v := s.Float(ticks); s.PerUnit <= 1e6 && 0 <= ticks && ticks < 1e12 && v < 1e9 {
		return Number(float64((2e6*ticks+s.PerUnit)/(2*s.PerUnit)) / 1e6)
	}
	v, _ := strconv.ParseFloat(s.Format(ticks), 64) // Format prints a valid number
	return Number(v)
}

// rounded returns v to six decimals.
func (v Number) rounded() Number { return Number(math.Round(float64(v)*1e6) / 1e6) }

// AppendTo appends the number as files print it.
func (v Number) AppendTo(b []byte) []byte {
	start := len(b)
	b = strconv.AppendFloat(b, float64(v), 'f', -1, 64)
	dot := bytes.IndexByte(b[start:], '.')
	if dot < 0 {
		return append(b, ".000000"...)
	}
	return append(b, "000000"[min(6, len(b)-start-dot-1):]...)
}

func (v Number) String() string { return string(v.AppendTo(nil)) }

// MarshalJSON implements [encoding/json.Marshaler].
func (v Number) MarshalJSON() ([]byte, error) {
	if f := float64(v); math.IsNaN(f) || math.IsInf(f, 0) {
		return nil, fmt.Errorf("%v cannot be written as JSON", f)
	}
	return v.AppendTo(nil), nil
}
