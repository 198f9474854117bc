package format

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/greenfront/greenfront/internal/files/number"
	"github.com/greenfront/greenfront/problem"
)

// A jobField is a field of the clock with a number for each job.
type jobField struct {
	name    string
	of      func(*problem.Data) *[]float64
	none    float64 // for a job that has none
	numbers number.Range
}

var jobFields = []jobField{
	{"release", func(d *problem.Data) *[]float64 { return &d.Release }, 0, amounts},
	{"deadline", func(d *problem.Data) *[]float64 { return &d.Deadline }, problem.Never(), amounts},
	{"due", func(d *problem.Data) *[]float64 { return &d.Due }, problem.Never(), signedAmounts},
	{"weight", func(d *problem.Data) *[]float64 { return &d.Weight }, 1, amounts},
}

func usedJobFields(d problem.Data) []jobField {
	return slices.DeleteFunc(slices.Clone(jobFields), func(f jobField) bool { return len(*f.of(&d)) == 0 })
}

// checkUnit refuses a profile's unit that contradicts its values, which are per kWh.
func checkUnit(unit string) error {
	if strings.Contains(strings.ToLower(unit), "mwh") {
		return fmt.Errorf("%s is not per kWh, as the values must be; "+
			"divide them by 1,000, and name only the currency", quote(unit))
	}
	return nil
}

// A setting is a field of the clock with one value: a float64, a string or a bool.
type setting struct {
	key   string
	value any
}

// settingsOf returns those that are set.
func settingsOf(d problem.Data) (set []setting) {
	for _, s := range []setting{
		{"step", d.Step}, {"horizon", d.Horizon}, {"begin", d.Begin}, {"timezone", d.Timezone},
		{"pausable", d.Pausable},
	} {
		if s.value != 0.0 && s.value != "" && s.value != false {
			set = append(set, s)
		}
	}
	return set
}

// errZero is for a step, a horizon or a repeat, whose 0 in [problem.Data] means none.
var errZero = errors.New("it must be above 0; leave it out for the default")
