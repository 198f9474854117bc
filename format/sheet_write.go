package format

import (
	"bufio"
	"fmt"
	"slices"
	"strings"

	"github.com/greenfront/greenfront/internal/files/textio"
	"github.com/greenfront/greenfront/problem"
)

// A rowWriter takes the cells of one table, and keeps its first error to itself.
type rowWriter interface {
	text(s string)
	number(v float64)
	endRow()
}

// A sheet is a table to write.
type sheet struct {
	name  string
	write func(rowWriter)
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
	sheets := []sheet{{"processing", func(w rowWriter) { writeCross(w, d, d.Processing) }}}
	add := func(wanted bool, name string, write func(rowWriter, problem.Data)) {
		if wanted {
			sheets = append(sheets, sheet{name, func(w rowWriter) { write(w, d) }})
		}
	}
	add(len(d.Setup) > 0 && !longSetups, "setup", writeSetupMatrices)
	add(len(d.Setup) > 0 && longSetups, "setup", writeSetupPairs)
	add(len(d.InitialSetup) > 0, "initial_setup", func(w rowWriter, d problem.Data) {
		writeCross(w, d, d.InitialSetup)
	})
	add(len(d.Power) > 0, "power", writePowers)
	add(len(d.Modes) > 0, "modes", writeModes)
	add(len(usedJobFields(d)) > 0, "jobs", writeJobDates)
	add(len(d.Unavailable) > 0, "unavailable", writeUnavailable)
	add(d.Price != nil, "price", func(w rowWriter, d problem.Data) { writeProfile(w, "price per kWh", d.Price) })
	add(d.Carbon != nil, "carbon", func(w rowWriter, d problem.Data) { writeProfile(w, "kg per kWh", d.Carbon) })
	add(true, "about", func(w rowWriter, d problem.Data) { writeAbout(w, d, version) })
	return sheets
}

func writeCross(w rowWriter, d problem.Data, byMachine [][]float64) {
	w.text("job")
	writeLabels(w, d.Machines, len(byMachine))
	for k := range byMachine[0] {
		writeLabel(w, d.Jobs, k)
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
	writeCross(w, d, d.Processing)
	if len(d.Power) > 0 {
		w.text("power (kW)")
		for _, v := range d.Power {
			w.number(v)
		}
		w.endRow()
	}
}

// setupRows calls row for each job before on each machine, or just once for
// each if the machines share one matrix, with the row's first cells to write.
func setupRows(w rowWriter, d problem.Data, header func(), row func(s *problem.Matrix, from int, begin func())) {
	matrices := d.Setup
	shared := !slices.ContainsFunc(matrices, func(s *problem.Matrix) bool { return !sameSetups(s, matrices[0]) })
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
					writeLabel(w, d.Machines, i)
				}
				writeLabel(w, d.Jobs, from)
			})
		}
	}
}

func sameSetups(a, b *problem.Matrix) bool {
	for from := 0; from < a.Size() && a != b; from++ {
		for to := range a.Size() {
			if setupAt(a, from, to) != setupAt(b, from, to) {
				return false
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

func writeSetupMatrices(w rowWriter, d problem.Data) {
	header := func() { writeLabels(w, d.Jobs, d.Setup[0].Size()) }
	setupRows(w, d, header, func(s *problem.Matrix, from int, begin func()) {
		begin()
		for to := range s.Size() {
			w.number(setupAt(s, from, to))
		}
		w.endRow()
	})
}

func writeSetupPairs(w rowWriter, d problem.Data) {
	header := func() {
		writeTexts(w, "to", "minutes")
		w.endRow()
	}
	setupRows(w, d, header, func(s *problem.Matrix, from int, begin func()) {
		for to := range s.Size() {
			if to != from {
				begin()
				writeLabel(w, d.Jobs, to)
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
	for l, mode := range d.Modes {
		writeLabel(w, nil, l)
		w.number(mode.Speed)
		w.number(mode.Power)
		w.endRow()
	}
}

func writeAbout(w rowWriter, d problem.Data, version int) {
	writeTexts(w, "key", "value")
	w.endRow()
	w.text("version")
	w.number(float64(version))
	w.endRow()
	for _, row := range [][]string{
		{"name", d.Name},
		{"times", "Minutes at speed 1. An x means that the machine cannot run the job."},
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

func writeJobDates(w rowWriter, d problem.Data) {
	fields := usedJobFields(d)
	w.text("job")
	for _, f := range fields {
		w.text(f.name)
	}
	w.endRow()
	for k := range d.Processing[0] {
		writeLabel(w, d.Jobs, k)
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

func (c *csvWriter) endRow() {
	c.row[len(c.row)-1] = '\n'
	put(c.w, c.row)
	c.row = c.row[:0]
}
