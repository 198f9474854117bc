package format

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"maps"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/greenfront/greenfront/internal/files/textio"
	"github.com/greenfront/greenfront/problem"
)

// A source is a sheet of a workbook, or a CSV file.
type source struct {
	name  string
	place string // begins a message, and ends with ": " unless empty
	// visit opens the table for the time of a call.
	visit func(func(*table) error) error
}

// The tables' names, by their spellings.
var tableNames = map[string]string{
	"processing": "processing", "processing times": "processing", "processing time": "processing",
	"setup": "setup", "setups": "setup", "setup times": "setup", "changeover": "setup", "changeovers": "setup",
	"initial setup": "initial_setup", "initial setups": "initial_setup",
	"first job setup": "initial_setup", "first job setups": "initial_setup",
	"power": "power", "powers": "power", "machines": "power",
	"modes": "modes", "mode": "modes",
	"about": "about",
	"jobs":  "jobs", "due dates": "jobs",
	"unavailable": "unavailable", "breaks": "unavailable",
	"price": "price", "prices": "price", "carbon": "carbon",
}

// A sheetReader builds an instance from tables.
type sheetReader struct {
	data           problem.Data
	notes          []string
	jobs, machines *roster
	grids          map[int]*setupGrid
	hasSetups      bool
	options        ReadOptions
	version        float64 // as the about table states it, or 0
	// begin is the date of minute 0, if there is one.
	begin time.Time
	// profiles hold the units and repeats that the about table gives, by name.
	profiles map[string]*problem.Profile
}

func readSheets(sources []source, o ReadOptions) (problem.Data, []string, error) {
	s := sheetReader{jobs: newRoster("job"), machines: newRoster("machine"), grids: map[int]*setupGrid{}, options: o}
	s.profiles = map[string]*problem.Profile{"price": {}, "carbon": {}}
	if err := s.settleBegin(); err != nil {
		return s.data, nil, fmt.Errorf("begin: %w", err)
	}
	known, perMachine, err := s.sort(sources)
	if err != nil {
		return s.data, nil, err
	}
	for _, step := range []struct {
		name string
		read func(*table) error
	}{
		{"about", s.about}, {"processing", s.processing}, {"power", s.power},
		{"modes", s.modes}, {"initial_setup", s.initialSetups},
		{"setup", func(t *table) error { return s.setups(t, known["setup"].place, allMachines) }},
		{"jobs", s.jobDates}, {"unavailable", s.unavailable}, {"price", s.price}, {"carbon", s.carbon},
	} {
		if src, ok := known[step.name]; ok {
			if err := s.read(src, step.read); err != nil {
				return s.data, nil, err
			}
		}
	}
	for _, src := range perMachine {
		if err := s.read(src, func(t *table) error { return s.machineSetups(t, src) }); err != nil {
			return s.data, nil, err
		}
	}
	for _, name := range []string{"price", "carbon"} {
		if p := s.profiles[name]; p.From == nil && (p.Unit != "" || p.Repeat != 0) {
			return s.data, nil, fmt.Errorf("%sit describes a %s table, and there is none", known["about"].place, name)
		}
	}
	err = s.finishSetups()
	return s.data, s.notes, err
}

func (s *sheetReader) read(src source, read func(*table) error) error {
	var opened *table
	err := src.visit(func(t *table) error {
		opened = t
		return read(t)
	})
	if err != nil {
		return fmt.Errorf("%s%w", src.place, err)
	}
	for _, note := range opened.notes {
		s.notes = append(s.notes, src.place+note)
	}
	return nil
}

// sort tells the sources apart by name. If none is named for the processing
// times, a single other one that is not empty holds them.
func (s *sheetReader) sort(sources []source) (known map[string]source, perMachine []source, err error) {
	known = map[string]source{}
	var others []source
	for _, src := range sources {
		name, ok := tableNames[keyword(src.name)]
		switch first, repeated := known[name]; {
		case repeated:
			return nil, nil, fmt.Errorf("%sit is a second %s table, after %s", src.place, name, quote(first.name))
		case ok:
			known[name] = src
		case machineOfTable(src.name) != "":
			perMachine = append(perMachine, src)
		case !errors.Is(src.visit(func(t *table) error { _, err := t.rows.Next(); return err }), io.EOF):
			others = append(others, src)
		}
	}
	if _, ok := known["processing"]; !ok {
		if _, isResult := known["about"]; isResult && len(others) > 0 && others[0].name == "front" {
			return nil, nil, errors.New("it is the workbook of a result; only a JSON result can be read back")
		}
		if jobs, ok := known["jobs"]; ok && len(others) == 0 {
			others = append(others, jobs)
			delete(known, "jobs")
		}
		if len(others) != 1 {
			return nil, nil, errors.New(`no sheet or CSV file is named "processing"`)
		}
		known["processing"], others = others[0], nil
	}
	return known, perMachine, s.ignore(others)
}

// ignore notes the sources that are not used, and refuses one that is misspelt.
func (s *sheetReader) ignore(sources []source) error {
	for _, src := range sources {
		name := keyword(src.name)
		best, edits := textio.Nearest(name, slices.Sorted(maps.Keys(tableNames)))
		if strings.Contains(name, "setup") && edits > 2 {
			best, edits = "setup", 0
		}
		most := 2
		if slices.Contains(clockTables, tableNames[best]) { // their names are short, and near many words
			most = len(best) / 4
		}
		if edits <= most && !noteWords.has([]byte(name)) {
			return fmt.Errorf("%sthe name is unknown, and the nearest known one is %q; "+
				"rename it to that, or to something else", src.place, tableNames[best])
		}
		s.notes = append(s.notes, src.place+"not used")
	}
	return nil
}

// machineOfTable returns the machine in a name such as "setup old mixer".
func machineOfTable(name string) string {
	name = nameKey(name)
	for _, prefix := range []string{"setups", "setup"} {
		if rest, ok := strings.CutPrefix(name, prefix); ok && rest != "" && (rest[0] <= '9' || rest[0] == '_') {
			return strings.TrimLeft(rest, " _-.")
		}
	}
	return ""
}

func (s *sheetReader) machineSetups(t *table, src source) error {
	name := machineOfTable(src.name)
	var matches []int
	for i, machine := range s.machines.names {
		if keyword(machine) == keyword(name) {
			matches = append(matches, i)
		}
	}
	// A number stands for a place only where no name could be taken for one.
	number, err := strconv.Atoi(name)
	hasDigit := func(machine string) bool { return strings.ContainsAny(machine, "0123456789") }
	if i, ok := s.machines.index[name]; ok {
		matches = []int{i}
	} else if err == nil && number >= 1 && number <= len(s.machines.names) &&
		!slices.ContainsFunc(s.machines.names, hasDigit) {
		matches = []int{number - 1}
	}
	if len(matches) != 1 {
		best, _ := textio.Nearest(name, s.machines.names)
		return fmt.Errorf("%s does not name one machine of the processing table; the nearest is %s",
			quote(name), quote(best))
	}
	return s.setups(t, src.place, matches[0])
}

func (s *sheetReader) power(t *table) error {
	if s.data.Power != nil {
		return errors.New("the processing table gives the powers too; keep one of them")
	}
	if err := t.findHeader(powerWords); err != nil {
		return err
	}
	columns, err := t.needColumns(slices.Concat(machineWords, vocabulary{"name"}), powerWords)
	if err != nil {
		return fmt.Errorf(`%w; the columns are "machine" and "power (kW)"`, err)
	}
	t.ignoreOthers(columns...)
	s.data.Power = make([]float64, len(s.machines.names))
	seen := map[int]string{}
	err = t.each(func() error {
		i, err := s.machines.findOnce(t, t.row, columns[0], seen)
		if err == nil {
			s.data.Power[i], err = t.number(columns[1], "the machine's power")
		}
		return err
	})
	for i, name := range s.machines.names {
		if seen[i] == "" {
			return cmp.Or(err, fmt.Errorf("the power of machine %s is missing", quote(name)))
		}
	}
	return err
}

func (s *sheetReader) modes(t *table) error {
	if err := t.findHeader(speedWords); err != nil {
		return err
	}
	columns, err := t.needColumns(speedWords, factorWords)
	if err != nil {
		return err
	}
	label, names := t.column(modeWords), newRoster("mode")
	t.ignoreOthers(append(columns, label)...)
	err = t.each(func() error {
		speed, err := t.number(columns[0], "the speed")
		if err == nil && speed == 0 {
			err = t.errorf(columns[0], "the speed must be above 0")
		}
		power, powerErr := t.number(columns[1], "the power factor")
		s.data.Modes = append(s.data.Modes, problem.Mode{Speed: speed, Power: power})
		err = cmp.Or(err, powerErr, CheckSize(1, 1, len(s.data.Modes), 0))
		if err != nil || label < 0 {
			return err
		}
		return names.add(t, t.row, label)
	})
	if order, numbered := numberOrder(names.names); err == nil && numbered && label >= 0 {
		s.data.Modes = permuted(s.data.Modes, order)
	}
	return err
}
