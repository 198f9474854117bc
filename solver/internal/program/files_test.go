package program

import (
	"math"
	"math/rand/v2"
	"strconv"
	"strings"
	"testing"

	"github.com/greenfront/greenfront/milp"
)

func TestWriteModelKeepsEveryBit(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 4))
	for range 200 {
		v := rng.NormFloat64() * math.Pow(10, float64(rng.IntN(34)-15))
		var m milp.Model
		x := milp.Expr{}.Plus(v, m.Continuous("x", v, math.Inf(1)))
		m.AtMost("row", x, v)
		m.Minimize("cost", x)
		var text strings.Builder
		if err := WriteModel(&text, &m); err != nil {
			t.Fatal(err)
		}
		found := 0
		for field := range strings.FieldsSeq(text.String()) {
			if got, err := strconv.ParseFloat(field, 64); err == nil && got == v {
				found++
			}
		}
		if found != 4 {
			t.Fatalf("%v should be the cost, coefficient, side and bound of:\n%s", v, &text)
		}
	}
}
