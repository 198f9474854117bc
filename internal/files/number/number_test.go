package number

import (
	"math"
	"math/rand/v2"
	"strconv"
	"strings"
	"testing"
)

var (
	amounts = Range{Max: 1e15}
	signed  = Range{Max: 1e15, Signed: true}
)

func TestSpellings(t *testing.T) {
	for text, want := range map[string]float64{
		"1,5": 1.5, "２０．５": 20.5, "0,125": 0.125, "1234,567": 1234.567, "1.234": 1.234,
		"1,234.5": 1234.5, "1.234,5": 1234.5, "1,234,567": 1234567, "1.234.567": 1234567,
		"1 234,5": 1234.5, "1\u202f234": 1234, "1'234": 1234, "1,234.5e1": 12345,
		".5": 0.5, "5.": 5, "1,5E+2": 150, "0.30000000000000004": 0.30000000000000004,
	} {
		for sign, factor := range map[string]float64{"": 1, "+": 1, "-": -1, "−": -1} {
			if got, err := new(Style).Parse([]byte(sign+text), signed); err != nil || got != factor*want {
				t.Errorf("%s%s: got %v, %v", sign, text, got, err)
			}
		}
	}
}

func TestZeroHasNoSign(t *testing.T) {
	if got, err := new(Style).Parse([]byte("-0"), amounts); err != nil || got != 0 || math.Signbit(got) {
		t.Errorf("got %v, %v", got, err)
	}
}

func TestRefusals(t *testing.T) {
	for _, c := range []struct {
		cells string // of one file, apart by bars; the last is refused
		r     Range
		want  string
	}{
		{"1,234", amounts, `"1,234" is ambiguous: write 1234 if the mark separates thousands, or 1,2340 if`},
		{"-1,234", signed, `"-1,234" is ambiguous`},
		{"1,5|1.234", amounts, `"1.234" is ambiguous`},
		{"-1.234|1,5", signed, `the earlier "-1.234" is ambiguous`},
		{"1,234 567", amounts, "is not a number"},
		{"#N/A", amounts, "is not a number"},
		{"NaN", amounts, "is not a number"},
		{"0x10", amounts, "is not a number"},
		{"01.Mai", amounts, "looks like a date"},
		{"1:30", amounts, "looks like a time of day"},
		{"−1,5", amounts, "-1.5 is negative"},
		{"1e999", amounts, "is above the limit of 1e+15"},
		{"-1e999", signed, "is below the limit of -1e+15"},
		{"11", Range{Max: 10}, "11 is above the limit of 10"},
	} {
		var style Style
		cells := strings.Split(c.cells, "|")
		for i, cell := range cells {
			_, err := style.Parse([]byte(cell), c.r)
			if last := i == len(cells)-1; last != (err != nil) || last && !strings.Contains(err.Error(), c.want) {
				t.Errorf("%s of %s: got %v, want %s at the end", cell, c.cells, err, c.want)
			}
		}
	}
}

func TestHasDecimalComma(t *testing.T) {
	for text, want := range map[string]bool{
		"1,5": true, "-1.234,5": true, "1 234,5e3": true, "1,234": true,
		"1.5": false, "1,234.5": false, "1,234,567": false, "a,5": false,
	} {
		if HasDecimalComma([]byte(text)) != want {
			t.Errorf("%s: want %v", text, want)
		}
	}
}

func TestAgreesWithStrconv(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for range 20_000 {
		text := strconv.FormatFloat(rng.Float64()*float64(rng.IntN(1e6)), 'f', rng.IntN(14), 64)
		want, _ := strconv.ParseFloat(text, 64)
		if got, err := new(Style).Parse([]byte(text), amounts); err != nil || got != want {
			t.Fatalf("%s: got %v, %v", text, got, err)
		}
	}
}
