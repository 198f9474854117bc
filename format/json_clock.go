package format

import (
	"fmt"
	"slices"

	"github.com/greenfront/greenfront/internal/calendar"
	"github.com/greenfront/greenfront/internal/files/number"
	"github.com/greenfront/greenfront/problem"
)

var clockFields = []string{
	"step", "horizon", "begin", "timezone", "release", "deadline", "due", "weight", "unavailable", "pausable",
	"price", "carbon",
}

func (j *jsonReader) clockField(name string) (err error) {
	j.needsLaterVersion()
	d := &j.data
	switch name {
	case "step":
		d.Step, err = j.positive()
	case "horizon":
		d.Horizon, err = j.positive()
	case "begin":
		d.Begin, err = j.checkedText(calendar.CheckDate)
	case "timezone":
		d.Timezone, err = j.checkedText(calendar.CheckZone)
	case "pausable":
		d.Pausable, err = j.boolean()
	case "unavailable":
		err = j.list("machine", maxMachines, j.intervals, j.optional(&j.machines))
	case "price":
		d.Price, err = j.profile(signedAmounts)
	case "carbon":
		d.Carbon, err = j.profile(amounts)
	default:
		err = j.perJob(jobFields[slices.IndexFunc(jobFields, func(f jobField) bool { return f.name == name })])
	}
	return err
}

func (j *jsonReader) positive() (float64, error) {
	v, err := j.number()
	if err == nil && v == 0 {
		err = j.errorf("%w", errZero)
	}
	return v, err
}

func (j *jsonReader) perJob(f jobField) error {
	values := f.of(&j.data)
	return j.list("job", maxJobs, func(int) (err error) {
		v := f.none
		if !j.takeWord("null") {
			v, err = j.numberIn(f.numbers)
		}
		*values = append(*values, v)
		return err
	}, j.optional(&j.jobs))
}

// intervals reads when one machine is unavailable.
func (j *jsonReader) intervals(machine int) error {
	j.data.Unavailable = append(j.data.Unavailable, nil)
	if j.takeWord("null") {
		return nil
	}
	isPair := func(n int) error {
		if n != 2 {
			return fmt.Errorf("found %s, expected two: [from, to]", count(n, "number"))
		}
		return nil
	}
	return j.list("interval", maxPeriods, func(int) error {
		ends, err := j.numbers(nil, "", maxPeriods, false, isPair)
		if err != nil {
			return err
		}
		interval := problem.Interval[float64]{From: ends[0], To: ends[1]}
		j.data.Unavailable[machine] = append(j.data.Unavailable[machine], interval)
		return nil
	}, anyLength)
}

func (j *jsonReader) profile(values number.Range) (*problem.Profile, error) {
	var p problem.Profile
	entries := func(list *[]float64, r number.Range) error {
		return j.list("entry", maxPeriods, func(int) error {
			v, err := j.numberIn(r)
			*list = append(*list, v)
			return err
		}, anyLength)
	}
	err := j.fields([]string{"unit", "repeat", "from", "value"}, func(name string) (err error) {
		switch name {
		case "unit":
			p.Unit, err = j.checkedText(checkUnit)
		case "repeat":
			p.Repeat, err = j.positive()
		case "from":
			err = entries(&p.From, amounts)
		case "value":
			err = entries(&p.Value, values)
		}
		return err
	})
	return &p, err
}
