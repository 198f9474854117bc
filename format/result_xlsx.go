package format

import (
	"bufio"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/xuri/excelize/v2"

	"github.com/greenfront/greenfront/problem"
	"github.com/greenfront/greenfront/result"
)

// writeResultXLSX writes the front, every schedule or set of values, and the
// facts that the table shows. Schedules go on in a new sheet when one is full.
func writeResultXLSX(w *bufio.Writer, res resultFile) error {
	sheets := []sheet{{name: "front", write: res.writeFrontSheet}}
	for first, last := 0, 0; first < len(res.Points); first = last {
		for rows := 1; last < len(res.Points); last++ {
			p := res.Points[last]
			rows += len(p.Values) + len(slices.Concat(p.Schedule...))
			if rows > excelize.TotalRows && last > first {
				break
			}
		}
		name, from, to := strings.TrimSuffix(res.detailName(), "s")+"s", first, last
		if first > 0 {
			name += " " + strconv.Itoa(len(sheets))
		}
		if own := (resultFile{res.Schedules()}); own.Result == nil {
			sheets = append(sheets, sheet{name: name, write: func(w rowWriter) { res.writeValuesSheet(w, from, to) }})
		} else {
			sheets = append(sheets, sheet{name: name, write: func(w rowWriter) {
				own.writeSchedulesSheet(w, from, to)
			}})
		}
	}
	return writeWorkbook(w, append(sheets, sheet{name: "about", write: res.writeAboutSheet}))
}

// writeFrontSheet puts the objectives that are no axis last, as the CSV form does.
func (res resultFile) writeFrontSheet(w rowWriter) {
	named := res.Measures(Point{})
	leading := min(2, len(named))
	for _, m := range named[:leading] {
		w.text(m.Name)
	}
	writeTexts(w, "proven", "point")
	for _, m := range named[leading:] {
		w.text(m.Name)
	}
	w.endRow()
	for at, p := range res.Points {
		measures := res.Measures(p)
		for _, m := range measures[:leading] {
			writeUnlessAbsent(w, m.Value, m.Absent)
		}
		w.text(strconv.FormatBool(p.Proven))
		writeLabel(w, nil, at)
		for _, m := range measures[leading:] {
			w.number(float64(m.Value))
		}
		w.endRow()
	}
}

func writeUnlessAbsent(w rowWriter, v Number, absent bool) {
	if absent {
		w.text("")
	} else {
		w.number(float64(v))
	}
}

func (res resultFile) writeSchedulesSheet(w rowWriter, from, to int) {
	writeTexts(w, "point", "machine", "job", "mode", "start", "end", "energy")
	more := res.version2Columns()
	for _, c := range more {
		w.text(c.heading)
	}
	w.endRow()
	for at, p := range res.Points[from:to] {
		for i, tasks := range p.Schedule {
			for _, t := range tasks {
				writeLabel(w, nil, from+at)
				writeLabel(w, res.Instance.Machines, i)
				writeLabel(w, res.Instance.Jobs, t.Job-1)
				w.number(float64(t.Mode))
				w.number(float64(t.Start))
				w.number(float64(t.End))
				writeUnlessAbsent(w, t.Energy, res.Instance.NoEnergy)
				for _, c := range more {
					c.write(w, t)
				}
				w.endRow()
			}
		}
	}
}

// A sheetColumn is a column of the sheet of schedules.
type sheetColumn struct {
	heading string
	write   func(rowWriter, Task)
}

// version2Columns follow those of version 1. Dates are text with their offset from
// UTC, which a date in a workbook cannot hold.
func (res resultFile) version2Columns() []sheetColumn {
	if res.FileVersion() == ResultVersion {
		return nil
	}
	columns := []sheetColumn{{"setup_start", func(w rowWriter, t Task) { w.number(float64(t.SetupStart)) }}}
	for _, o := range []problem.Objective{problem.Tardiness, problem.Cost, problem.Carbon} {
		if res.Defines(o) {
			columns = append(columns, sheetColumn{o.String(), func(w rowWriter, t Task) { w.number(float64(t.Of(o))) }})
		}
	}
	if begin := res.begin(); !begin.IsZero() {
		date := func(minutes Number) string { return result.DateAt(begin, float64(minutes)).Format(time.RFC3339) }
		columns = append(columns,
			sheetColumn{"start_date", func(w rowWriter, t Task) { w.text(date(t.Start)) }},
			sheetColumn{"end_date", func(w rowWriter, t Task) { w.text(date(t.End)) }})
	}
	return columns
}

func (res resultFile) writeValuesSheet(w rowWriter, from, to int) {
	writeTexts(w, "point", "variable", "value")
	w.endRow()
	for at, p := range res.Points[from:to] {
		for _, name := range slices.Sorted(maps.Keys(p.Values)) {
			writeLabel(w, nil, from+at)
			w.text(name)
			w.number(p.Values[name])
			w.endRow()
		}
	}
}

func (res resultFile) unitsText() string {
	text := "minutes and kWh"
	for _, o := range []problem.Objective{problem.Cost, problem.Carbon} {
		if res.Defines(o) && res.Unit(o) != "" {
			text += fmt.Sprintf("; %v in %s", o, res.Unit(o))
		}
	}
	return text
}

func (res resultFile) writeAboutSheet(w rowWriter) {
	rows := append([][2]string{{"key", "value"}, {"Version", strconv.Itoa(res.FileVersion())}}, res.facts()...)
	rows = append(rows, [2]string{"SHA-256", res.Instance.SHA256})
	if !res.General() {
		rows = append(rows, [2]string{"Units", res.unitsText()})
	}
	for _, flag := range slices.Sorted(maps.Keys(res.Run.Options)) {
		rows = append(rows, [2]string{"Option " + flag, res.Run.Options[flag]})
	}
	for _, name := range slices.Sorted(maps.Keys(res.Run.Versions)) {
		rows = append(rows, [2]string{"Release of " + name, res.Run.Versions[name]})
	}
	for _, line := range res.Reading {
		rows = append(rows, [2]string{"Read", line})
	}
	writePairs(w, rows)
}
