package format

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/greenfront/greenfront/internal/files/number"
	"github.com/greenfront/greenfront/internal/files/series"
	"github.com/greenfront/greenfront/problem"
)

var clockTables = []string{"jobs", "unavailable", "price", "carbon"}

// jobDates reads the table with a row for a job, and a column for each [jobField] that is used.
func (s *sheetReader) jobDates(t *table) error {
	labels := slices.Concat(jobWords, jobSynonyms, vocabulary{"name"})
	if err := t.findHeader(labels); err != nil && !errors.Is(err, errNoHeader) {
		return err
	}
	fields, columns, err := jobColumns(t)
	if err != nil {
		return err
	}
	if len(fields) == 0 {
		t.note("not used, since it has no column release, deadline, due or weight")
		return nil
	}
	label := t.column(jobWords)
	if label < 0 {
		label = t.column(labels)
	}
	if label < 0 {
		return fmt.Errorf(`row %d: the header has no column "job"`, t.header.Number)
	}
	t.ignoreOthers(append(columns, label)...)
	for _, f := range fields {
		*f.of(&s.data) = slices.Repeat([]float64{f.none}, len(s.jobs.names))
	}
	seen := map[int]string{}
	err = t.each(func() error {
		k, err := s.jobs.findOnce(t, t.row, label, seen)
		for at := 0; at < len(fields) && err == nil; at++ {
			(*fields[at].of(&s.data))[k], err = s.jobValue(t, columns[at], fields[at])
		}
		return err
	})
	if missing := len(s.jobs.names) - len(seen); missing > 0 {
		t.note("there is no row, and so no date, for %s", count(missing, "job"))
	}
	return cmp.Or(s.checkClockVersion(), err)
}

// jobColumns returns the fields that the table has, and the column of each.
func jobColumns(t *table) (fields []jobField, columns []int, err error) {
	for _, f := range jobFields {
		words := jobFieldWords[f.name].inMinutes()
		if t.column(words) < 0 {
			continue
		}
		found, err := t.needColumns(words)
		if err != nil {
			return nil, nil, err
		}
		fields = append(fields, f)
		columns = append(columns, found[0])
	}
	for _, c := range t.otherColumns(columns...) {
		text := string(t.header.Cells[c].Text)
		for _, f := range jobFields {
			if _, ok := jobFieldWords[f.name].resembles(text); ok {
				return nil, nil, t.headerError(c, "the heading %s is unknown, and the nearest known one is %q; "+
					"times are minutes or dates. Rename it to that, or to something else", quote(text), f.name)
			}
		}
	}
	return fields, columns, nil
}

func (s *sheetReader) jobValue(t *table, column int, f jobField) (v float64, err error) {
	var given bool
	if f.name == "weight" {
		v, given, err = t.value(column)
	} else {
		v, given, err = s.time(t, column, moment{endsDay: f.name != "release", signed: f.numbers.Signed})
	}
	switch {
	case !given:
		return f.none, nil
	case err == nil && v < 0 && f.name == "deadline":
		return 0, t.errorf(column, "the deadline is before the begin, so no schedule can meet it")
	case f.name == "release":
		return max(v, 0), err
	}
	return v, err
}

// unavailable reads rows of a machine, or of all, and an interval.
func (s *sheetReader) unavailable(t *table) error {
	headings := slices.Concat(machineWords, endWords.inMinutes())
	if err := cmp.Or(s.checkClockVersion(), t.findHeader(headings)); err != nil {
		return err
	}
	ends, err := t.needColumns(vocabulary{"from", "start"}.inMinutes(), endWords.inMinutes())
	if err != nil {
		return fmt.Errorf(`%w; the columns are "machine", "from" and "to", in minutes or as dates`, err)
	}
	label := t.column(machineWords)
	if others := t.otherColumns(ends...); label < 0 && len(others) > 0 {
		return t.headerError(others[0], `head the column of the machines "machine"; `+
			`with no other column than "from", "to" and "notes", the intervals hold for all`)
	}
	t.ignoreOthers(append(ends, label)...)
	s.data.Unavailable = make([][]problem.Interval[float64], len(s.machines.names))
	entries := 0
	return t.each(func() error {
		interval, err := s.interval(t, ends[0], ends[1])
		if err != nil {
			return err
		}
		lists := s.data.Unavailable
		if label >= 0 && !allWords.has(t.row.At(label).Text) {
			i, err := s.machines.find(t, t.row, label)
			if err != nil {
				return err
			}
			lists = lists[i : i+1]
		}
		entries += len(lists)
		if entries > maxOptions {
			return t.errorf(ends[0], "more intervals than the limit of %d", maxOptions)
		}
		for i := range lists {
			lists[i] = append(lists[i], interval)
		}
		return nil
	})
}

// interval leaves out what is before the begin.
func (s *sheetReader) interval(t *table, fromColumn, toColumn int) (problem.Interval[float64], error) {
	from, fromErr := s.neededTime(t, fromColumn, moment{})
	to, toErr := s.neededTime(t, toColumn, moment{endsDay: true})
	err := cmp.Or(fromErr, toErr)
	if err == nil && to < from {
		err = t.errorf(toColumn, "the interval ends before it starts")
	}
	return problem.Interval[float64]{From: max(from, 0), To: max(to, 0)}, err
}

func (s *sheetReader) price(t *table) (err error) {
	s.data.Price, err = s.profile(t, series.Price, signedAmounts)
	return err
}

func (s *sheetReader) carbon(t *table) (err error) {
	s.data.Carbon, err = s.profile(t, series.Carbon, amounts)
	return err
}

// profile reads rows of a time and the value that holds from then to the next.
func (s *sheetReader) profile(t *table, q series.Quantity, r number.Range) (*problem.Profile, error) {
	if err := cmp.Or(s.checkClockVersion(), t.findHeader(startWords.inMinutes())); err != nil {
		return nil, err
	}
	times, values, unit, err := profileColumns(t, q)
	if err != nil {
		return nil, fmt.Errorf(`%w; the columns are "from" and %q, and a download goes after --%[2]s`, err, q)
	}
	p := s.profiles[string(q)]
	if unit.Name != "" && p.Unit != "" && unit.Name != p.Unit {
		return nil, t.headerError(values, "the heading says %s, and the about table %s", unit.Name, quote(p.Unit))
	}
	p.Unit = cmp.Or(p.Unit, unit.Name)
	var last float64
	err = t.each(func() error {
		from, err := s.neededTime(t, times, moment{})
		v, given, valueErr := t.valueIn(values, r)
		switch first := len(p.From) == 0; {
		case err != nil || valueErr != nil:
			return cmp.Or(err, valueErr)
		case !given:
			return t.errorf(values, "the %s is missing", q)
		case !first && from <= last:
			return t.errorf(times, "the time is not after that of the row above")
		case first && from > 0 && p.Repeat == 0:
			return t.errorf(times, `nothing holds from minute 0; start there, or give "%s repeat" under about`, q)
		case p.Repeat > 0 && (from < 0 || from >= p.Repeat):
			return t.errorf(times, "the time is not within the %s's repeat of %v minutes", q, p.Repeat)
		case len(p.From) == maxPeriods:
			return t.errorf(times, "more rows than the limit of %d", maxPeriods)
		case from <= 0: // of the rows up to the begin, only the last holds
			p.From, p.Value = nil, nil
		}
		last = from
		p.From = append(p.From, max(from, 0))
		p.Value = append(p.Value, unit.PerKWh(v))
		return nil
	})
	if err == nil && len(p.From) == 0 {
		err = errors.New("the table has no rows")
	}
	return p, err
}

// profileColumns returns the columns of the times and of the values, and the unit that
// heads those. A table with an end column is refused, since a gap in it would go unseen.
func profileColumns(t *table, q series.Quantity) (times, values int, unit series.Unit, err error) {
	found, err := t.needColumns(startWords.inMinutes())
	if err != nil {
		return 0, 0, unit, err
	}
	others := t.otherColumns(found...)
	if len(others) != 1 {
		return 0, 0, unit, fmt.Errorf("row %d: found %s beside the times, expected one",
			t.header.Number, count(len(others), "column"))
	}
	heading := t.header.Cells[others[0]].Text
	unit, ok := q.UnitIn(string(heading))
	if !ok && !(vocabulary{string(q), "value"}).has(heading) {
		err = t.headerError(others[0], "the unit of %s is unknown", quote(string(heading)))
	}
	return found[0], others[0], unit, err
}
