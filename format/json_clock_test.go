package format

import (
	"os"
	"reflect"
	"strings"
	"testing"

	"github.com/greenfront/greenfront/problem"
)

const version2Sample = "../testdata/clock-v2.json"

func TestVersion2Sample(t *testing.T) {
	want := problem.Data{
		Name: "clock", Processing: [][]float64{{20, 25}, {4, problem.Ineligible()}}, Power: []float64{118, 179},
		Step: 5, Horizon: 2880, Begin: "2027-01-11T06:00", Timezone: "Europe/Berlin", Pausable: true,
		Release: []float64{0, 30}, Deadline: []float64{problem.Never(), 900},
		Due: []float64{-60.5, problem.Never()}, Weight: []float64{1, 2},
		Unavailable: [][]problem.Interval[float64]{{{From: 0, To: 480}, {From: 960, To: 1440}}, nil},
		Price: &problem.Profile{
			Unit: "EUR", Repeat: 1440, From: []float64{0, 960}, Value: []float64{0.28, -0.016},
		},
		Carbon: &problem.Profile{From: []float64{0, 60, 120}, Value: []float64{0.41, 0.38, 0.22}},
	}
	in := instanceAt(t, version2Sample)
	if !reflect.DeepEqual(in.Data(), want) {
		t.Errorf("got %+v\nwant %+v", in.Data(), want)
	}
	if got := written(in, LayoutJSON); got != string(must(os.ReadFile(version2Sample))) {
		t.Errorf("it is written back as\n%s", got)
	}
}

func TestNullIsNoneForAJob(t *testing.T) {
	d := instanceOf(t, `{"processing": [[1]], "release": [null], "weight": [null], "unavailable": [null]}`).Data()
	if d.Release[0] != 0 || d.Weight[0] != 1 || len(d.Unavailable[0]) != 0 {
		t.Errorf("got %+v", d)
	}
}

func TestNoClockStaysVersion1(t *testing.T) {
	in := instanceOf(t, `{"version": 2, "processing": [[1]], "pausable": false, "due": []}`)
	if got := written(in, LayoutJSON); !strings.HasPrefix(got, `{"version": 1,`) {
		t.Errorf("got %s", got)
	}
}

func TestBadClockFields(t *testing.T) {
	for fields, want := range map[string]string{
		`"version": 1, "due": [1, 2]`:         `column 46: due: the field needs "version": 2, and the file says 1`,
		`"step": 5, "version": 1`:             `step: the field needs "version": 2`,
		`"step": 0`:                           "step: it must be above 0",
		`"horizon": 0`:                        "horizon: it must be above 0",
		`"horizon": null`:                     "horizon: found null",
		`"begin": "11.01.2027"`:               `column 35: begin: "11.01.2027" is no date`,
		`"timezone": "Berlin"`:                `timezone: "Berlin" is no time zone`,
		`"pausable": 1`:                       `pausable: found "1", expected true or false`,
		`"release": [1, -2]`:                  "release, job 2: -2 is negative",
		`"due": [1]`:                          "due: found 1 value, but processing on line 1 has 2 jobs",
		`"unavailable": [[1, 2]]`:             `unavailable, machine 1, interval 1: found "1", expected a list`,
		`"unavailable": [[[1, 2, 3]]]`:        "interval 1: found 3 numbers, expected two",
		`"unavailable": [[[2, 1]]]`:           "interval 1: it ends at 1, before it starts at 2",
		`"price": {"from": [0], "vaule": []}`: `price: unknown field "vaule"; the nearest known one is "value"`,
		`"price": {"from": [0]}`:              `price: 1 times under "from" and 0 values`,
		`"price": {"repeat": 0}`:              "price, repeat: it must be above 0",
		`"price": 0.3`:                        `price: found "0.3", expected an object`,
		`"carbon": {"value": [-1]}`:           "carbon, value, entry 1: -1 is negative",
	} {
		_, _, err := readString(`{"processing": [[1, 2]], ` + fields + "}")
		wantError(t, err, want)
	}
}
