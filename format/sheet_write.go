package format

import (
	"bufio"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/greenfront/greenfront/internal/files/number"
	"github.com/greenfront/greenfront/internal/files/textio"
	"github.com/greenfront/greenfront/internal/files/unit"
	"github.com/greenfront/greenfront/problem"
)

// A rowWriter takes the cells of one table, and keeps its first error to itself.
type rowWriter interface {
	text(s string)
	number(v float64)
	date(t time.Time)
	endRow()
}

// A sheet is a table to write.
type sheet struct {
	name  string
	write func(rowWriter)
	// In a workbook, a fitted sheet has columns as wide as their cells, and prints across one
	// page. A titled one has its header in the second row.
	fitted, titled bool
}

func writeTexts(w rowWriter, texts ...string) {
	for _, s := range texts {
		w.text(s)
	}
}

// writeLabel writes a name, or a number from 1.
func writeLabel(w rowWriter, names []string, i int) {
	if i >= 0 && i < len(names) {
		w.text(names[i])
	} else {
		w.number(float64(i + 1))
	}
}

func writeLabels(w rowWriter, names []string, n int) {
	for i := range n {
		writeLabel(w, names, i)
	}
	w.endRow()
}

// instanceSheets returns the tables of a workbook or folder. No name of the
// user's becomes that of a sheet or file.
func instanceSheets(d problem.Data, version int, longSetups bool) []sheet {
	v := viewByFamily(d)
	// A table tells families from jobs by their names.
	isJob := func(name string) bool {
		return slices.ContainsFunc(d.Jobs, func(job string) bool { return nameKey(job) == nameKey(name) })
	}
	if unfitName(v.names) != "" || slices.ContainsFunc(v.names, isJob) ||
		slices.ContainsFunc(v.names, func(name string) bool { return number.Is([]byte(name)) }) {
		v = familyView{}
	}
	sheets := []sheet{{name: "processing", write: func(w rowWriter) { writeTimes(w, d, v) }}}
	add := func(wanted bool, name string, write func(rowWriter, problem.Data)) {
		if wanted {
			sheets = append(sheets, sheet{name: name, write: func(w rowWriter) { write(w, d) }})
		}
	}
	setups := setupLayout{d.Machines, d.Jobs, d.Setup, setupAt, false}
	if v.setups != nil {
		setups = setupLayout{d.Machines, v.names, v.setups, (*problem.Matrix).At, true}
	}
	add(len(d.Setup) > 0 && !longSetups, "setup", func(w rowWriter, _ problem.Data) { setups.writeMatrices(w) })
	add(len(d.Setup) > 0 && longSetups, "setup", func(w rowWriter, _ problem.Data) { setups.writePairs(w) })
	add(len(d.InitialSetup) > 0, "initial_setup", func(w rowWriter, d problem.Data) {
		writeCross(w, "job", d.Jobs, d.Machines, d.InitialSetup)
	})
	add(len(d.Power) > 0, "power", writePowers)
	add(len(d.Modes)+len(d.ModeNames) > 0, "modes", writeModes)
	add(len(usedJobFields(d))+len(d.Family)+len(d.Columns) > 0 || d.Quantity != nil, "jobs", writeJobs)
	add(len(d.Unavailable) > 0, "unavailable", writeUnavailable)
	add(d.Price != nil, "price", func(w rowWriter, d problem.Data) { writeProfile(w, "price per kWh", d.Price) })
	add(d.Carbon != nil, "carbon", func(w rowWriter, d problem.Data) { writeProfile(w, "kg per kWh", d.Carbon) })
	add(true, "about", func(w rowWriter, d problem.Data) { writeAbout(w, d, version, v.rule) })
	return sheets
}

// writeTimes writes them by family if it can.
func writeTimes(w rowWriter, d problem.Data, v familyView) {
	amount := "pc"
	if d.Quantity != nil && tableAmount(d.Quantity) != "" {
		amount = d.Quantity.Unit
	}
	switch v.rule {
	case wholeTime:
		writeCross(w, "family (min)", v.names, d.Machines, v.times)
	case hourlyRate:
		writeCross(w, "family ("+amount+"/h)", v.names, d.Machines, v.times)
	case pieceTime:
		writeCross(w, "family (min/"+amount+")", v.names, d.Machines, v.times)
	default:
		writeCross(w, "job", d.Jobs, d.Machines, d.Processing)
	}
}

// tableAmount returns the quantities' unit, if a heading can hold it.
func tableAmount(q *problem.Quantities) string {
	amount, _ := unit.AmountIn("(" + q.Unit + ")")
	return amount.Name
}

func writeCross(w rowWriter, corner string, keys, machines []string, byMachine [][]float64) {
	w.text(corner)
	writeLabels(w, machines, len(byMachine))
	for k := range byMachine[0] {
		writeLabel(w, keys, k)
		for _, row := range byMachine {
			if row[k] == problem.Ineligible() {
				w.text("x")
			} else {
				w.number(row[k])
			}
		}
		w.endRow()
	}
}

// writeSingleCSV writes the processing times, with the powers as a last row.
func writeSingleCSV(out *bufio.Writer, d problem.Data) {
	w := &csvWriter{w: out}
	writeCross(w, "job", d.Jobs, d.Machines, d.Processing)
	if len(d.Power) > 0 {
		w.text("power (kW)")
		for _, v := range d.Power {
			w.number(v)
		}
		w.endRow()
	}
}

// A setupLayout is setups to write, between jobs or between families.
type setupLayout struct {
	machines, keys []string
	matrices       []*problem.Matrix
	at             entryOf
	hasDiagonal    bool
}

type entryOf func(s *problem.Matrix, from, to int) float64

// rows calls row for each job before on each machine, or just once for
// each if the machines share one matrix, with the row's first cells to write.
func (l setupLayout) rows(w rowWriter, header func(), row func(s *problem.Matrix, from int, begin func())) {
	matrices, shared := l.matrices, areShared(l.matrices, l.at)
	if shared {
		matrices = matrices[:1]
	} else {
		w.text("machine")
	}
	w.text("from")
	header()
	for i, s := range matrices {
		for from := range s.Size() {
			row(s, from, func() {
				if !shared {
					writeLabel(w, l.machines, i)
				}
				writeLabel(w, l.keys, from)
			})
		}
	}
}

func areShared(matrices []*problem.Matrix, at entryOf) bool {
	for _, s := range matrices {
		for from := 0; from < s.Size() && s != matrices[0]; from++ {
			for to := range s.Size() {
				if at(s, from, to) != at(matrices[0], from, to) {
					return false
				}
			}
		}
	}
	return true
}

// setupAt returns 0 on the diagonal, which is not used, and for no matrix.
func setupAt(s *problem.Matrix, from, to int) float64 {
	if s == nil || from == to {
		return 0
	}
	return s.At(from, to)
}

func (l setupLayout) writeMatrices(w rowWriter) {
	header := func() { writeLabels(w, l.keys, l.matrices[0].Size()) }
	l.rows(w, header, func(s *problem.Matrix, from int, begin func()) {
		begin()
		for to := range s.Size() {
			w.number(l.at(s, from, to))
		}
		w.endRow()
	})
}

func (l setupLayout) writePairs(w rowWriter) {
	header := func() {
		writeTexts(w, "to", "minutes")
		w.endRow()
	}
	l.rows(w, header, func(s *problem.Matrix, from int, begin func()) {
		for to := range s.Size() {
			if to != from || l.hasDiagonal {
				begin()
				writeLabel(w, l.keys, to)
				w.number(s.At(from, to))
				w.endRow()
			}
		}
	})
}

func writePowers(w rowWriter, d problem.Data) {
	writeTexts(w, "machine", "power (kW)")
	w.endRow()
	for i, v := range d.Power {
		writeLabel(w, d.Machines, i)
		w.number(v)
		w.endRow()
	}
}

func writeModes(w rowWriter, d problem.Data) {
	writeTexts(w, "mode", "speed", "power factor")
	w.endRow()
	modes := d.Modes
	if len(modes) == 0 {
		modes = problem.StandardModes(1)
	}
	for l, mode := range modes {
		writeLabel(w, d.ModeNames, l)
		w.number(mode.Speed)
		w.number(mode.Power)
		w.endRow()
	}
}

func writeAbout(w rowWriter, d problem.Data, version int, rule *timeRule) {
	times := "Minutes at speed 1. An x means that the machine cannot run the job."
	if rule == hourlyRate || rule == pieceTime {
		times = "By family, at speed 1. An x means that the machine cannot run the family."
	}
	writeTexts(w, "key", "value")
	w.endRow()
	w.text("version")
	w.number(float64(version))
	w.endRow()
	for _, row := range [][]string{
		{"name", d.Name},
		{"times", times},
		{"setups", "Minutes from the job before to the next. Without a machine column they hold for all."},
		{"modes", "Speed divides a job's time, and the power factor multiplies the machine's power."},
	} {
		writeTexts(w, row...)
		w.endRow()
	}
	settings := slices.Concat(settingsOf(d), profileSettings("price", d.Price), profileSettings("carbon", d.Carbon))
	for _, s := range settings {
		w.text(s.key)
		if v, ok := s.value.(float64); ok {
			w.number(v)
		} else {
			w.text(fmt.Sprint(s.value))
		}
		w.endRow()
	}
}

func profileSettings(name string, p *problem.Profile) (set []setting) {
	if p != nil && p.Unit != "" {
		set = append(set, setting{name + " unit", p.Unit})
	}
	if p != nil && p.Repeat != 0 {
		set = append(set, setting{name + " repeat", p.Repeat})
	}
	return set
}

// isOrderHeading reports whether the jobs table would not take a heading for one that is only carried along.
func isOrderHeading(name string, d problem.Data) bool {
	isSlip := func(f jobField) bool { _, ok := jobFieldWords[f.name].resembles(name); return ok }
	isQuantity := slices.Contains(quantityWords, withoutUnit(name))
	return jobWords.heads([]byte(name)) || isJobFieldHeading(name) || slices.ContainsFunc(jobFields, isSlip) ||
		isQuantity && d.Quantity != nil || keyword(name) == "family" && len(d.Family) > 0
}

func writeJobs(w rowWriter, d problem.Data) {
	fields, columns := usedJobFields(d), d.Columns
	if len(d.Family) > 0 {
		columns = slices.Concat([]problem.Column{{Name: "family", Values: d.Family}}, columns)
	}
	w.text("job")
	for _, c := range columns {
		w.text(c.Name)
	}
	if d.Quantity != nil {
		w.text(strings.TrimSuffix("quantity ("+tableAmount(d.Quantity)+")", " ()"))
	}
	for _, f := range fields {
		w.text(f.name)
	}
	w.endRow()
	for k := range d.Processing[0] {
		writeLabel(w, d.Jobs, k)
		for _, c := range columns {
			w.text(c.Values[k])
		}
		if d.Quantity != nil {
			w.number(d.Quantity.Values[k])
		}
		for _, f := range fields {
			if v := (*f.of(&d))[k]; v == problem.Never() {
				w.text("none")
			} else {
				w.number(v)
			}
		}
		w.endRow()
	}
}

func writeUnavailable(w rowWriter, d problem.Data) {
	writeTexts(w, "machine", "from", "to")
	w.endRow()
	for i, intervals := range d.Unavailable {
		for _, interval := range intervals {
			writeLabel(w, d.Machines, i)
			w.number(interval.From)
			w.number(interval.To)
			w.endRow()
		}
	}
}

func writeProfile(w rowWriter, heading string, p *problem.Profile) {
	writeTexts(w, "from", heading)
	w.endRow()
	for at, from := range p.From {
		w.number(from)
		w.number(p.Value[at])
		w.endRow()
	}
}

// A csvWriter quotes every separator that a reader might guess, and guards formulas.
type csvWriter struct {
	w   *bufio.Writer
	row []byte
}

func (c *csvWriter) text(s string) {
	s = textio.Guard(s)
	if strings.ContainsAny(s, ",;\t|\"\r\n") {
		s = `"` + strings.ReplaceAll(s, `"`, `""`) + `"`
	}
	c.row = append(append(c.row, s...), ',')
}

func (c *csvWriter) number(v float64) { c.row = append(appendNumber(c.row, v), ',') }

func (c *csvWriter) date(t time.Time) { c.text(dateText(t)) }

func (c *csvWriter) endRow() {
	c.row[len(c.row)-1] = '\n'
	put(c.w, c.row)
	c.row = c.row[:0]
}
