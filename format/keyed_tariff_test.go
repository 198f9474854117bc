package format

import (
	"reflect"
	"strings"
	"testing"

	"github.com/greenfront/greenfront/problem"
)

const keyedTariff = "n 1\nm 1\no 1\nhl 143\npeak_start 108\npeak_end\n125\nrate_in_peak 0.5\nrate_off_peak 0.3\n" +
	"max_cost\nv 1\nlambda 1\npi 60\nprocessing\n25\nsetup\n0\n"

func TestKeyedTariff(t *testing.T) {
	if instanceOf(t, keyedTariff).HasClock() {
		t.Error("the tariff is used unasked")
	}
	want := problem.Profile{Repeat: 1440, From: []float64{0, 1080, 1260}, Value: []float64{0.3, 0.5, 0.3}}
	for days, horizon := range map[string]float64{"": 1440, "n_day 3\n": 4320} {
		in, notes, err := ReadOptions{Tariff: true}.ReadFile(fileOf(t, days+keyedTariff))
		if err != nil {
			t.Fatal(err)
		}
		d := in.Data()
		if d.Step != 10 || d.Horizon != horizon || !reflect.DeepEqual(*d.Price, want) || len(notes) > 0 {
			t.Errorf("got %+v, %+v, %q", d, d.Price, notes)
		}
	}
}

func TestBadKeyedTariffs(t *testing.T) {
	for _, c := range [][3]string{
		{"hl 143\n", "", `p.csv: cost needs the file's tariff, and the key "hl" is missing`},
		{"rate_in_peak 0.5", "rate_in_peak", "line 8: rate_in_peak: the tariff needs one value, and found 0"},
		{"108", "108 20", "line 5: peak_start: the tariff needs one value, and found 2"},
		{"108", "10.5", "peak_start: 10.5 is not a whole number"},
		{"125", "144", "peak_end: 144 is past the day's last step"},
		{"125", "100", "peak_end: 100 is before peak_start"},
		{"max_cost", "n_day 0", "n_day: it must be above 0"},
	} {
		_, _, err := ReadOptions{Tariff: true}.ReadFile(fileOf(t, strings.Replace(keyedTariff, c[0], c[1], 1)))
		wantError(t, err, c[2])
	}
}
