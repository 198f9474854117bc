package format

import (
	"errors"
	"fmt"
	"strings"
	"time"

	"github.com/greenfront/greenfront/internal/files/series"
	"github.com/greenfront/greenfront/internal/files/week"
	"github.com/greenfront/greenfront/problem"
)

// A source is a sheet of a workbook, or a CSV file.
type source struct {
	name  string
	place string     // begins a message, and ends with ": " unless empty
	unit  statedUnit // that its name states
	// visit opens the table for the time of a call.
	visit func(func(*table) error) error
}

// A sheetReader builds an instance from tables.
type sheetReader struct {
	options ReadOptions
	data    problem.Data
	reading Reading
	opened  []*table

	// These are from the about table.
	version      float64 // or 0
	units        struct{ processing, setup, power, clock statedUnit }
	saysPausable bool
	// begin is the date of minute 0, if there is one.
	begin time.Time
	// profiles hold their units and repeats first, by name.
	profiles map[string]*problem.Profile

	jobs, machines *roster
	times          *timeTable
	// These are nil if there is no such table.
	orders       *orderTable
	machineList  *machineTable
	machineRates *machineRates
	listedJobs   map[int]string // the cell of each job that has a row among the orders

	// The setups are between setupKeys: the jobs, or the families in the column setupColumn.
	grids        map[int]*setupGrid
	hasSetups    bool
	setupKeys    *roster
	setupColumn  string
	setupKeyOf   []int             // by job, if they are families
	familySetups []*problem.Matrix // by machine, likewise

	// These are by the minute of the week.
	shifts map[int]*[week.Minutes]bool // by machine
	weekly map[series.Quantity]*[week.Minutes]float64
}

func readSheets(sources []source, o ReadOptions) (problem.Data, Reading, error) {
	s := &sheetReader{
		options: o, jobs: newRoster("job"), machines: newRoster("machine"), grids: map[int]*setupGrid{},
		profiles: map[string]*problem.Profile{"price": {}, "carbon": {}},
		shifts:   map[int]*[week.Minutes]bool{}, weekly: map[series.Quantity]*[week.Minutes]float64{},
	}
	if err := s.settleBegin(); err != nil {
		return s.data, Reading{}, fmt.Errorf("begin: %w", err)
	}
	r, err := s.sort(sources)
	if err != nil {
		return s.data, Reading{}, err
	}
	for _, stage := range []func(*sorting) error{s.readLists, s.readTimes, s.readSetups, s.readClock} {
		if err := stage(r); err != nil {
			return s.data, Reading{}, err
		}
	}
	s.chooseFamily()
	s.questionTimes()
	return s.data, s.finishReading(), nil
}

// inTurn stops at the first step that fails.
func inTurn(steps ...func() error) error {
	for _, step := range steps {
		if err := step(); err != nil {
			return err
		}
	}
	return nil
}

// readLists reads what the other tables are understood by.
func (s *sheetReader) readLists(r *sorting) error {
	return inTurn(s.step(r, "about", s.about), s.step(r, "jobs", s.holdOrders), s.step(r, "power", s.holdMachines),
		s.guessBegin)
}

// readTimes settles the jobs, the machines and the processing times.
func (s *sheetReader) readTimes(r *sorting) error {
	steps := []func() error{s.step(r, "processing", s.processing)}
	if _, ok := r.byRole["processing"]; !ok {
		if s.orders == nil || s.orders.label < 0 {
			return errors.New(`no sheet or CSV file is named "processing"`)
		}
		steps = []func() error{
			s.again(s.machineList.table, s.readMachineRates), s.again(s.orders.table, s.timesFromOrders),
		}
	}
	if s.orders != nil {
		steps = append(steps, s.again(s.orders.table, s.readOrders))
	}
	steps = append(steps, func() error { return inPlace(s.times.place, s.finishTimes()) })
	if s.machineList != nil {
		steps = append(steps, s.again(s.machineList.table, s.readMachines))
	}
	return inTurn(append(steps, s.step(r, "modes", s.modes))...)
}

func (s *sheetReader) readSetups(r *sorting) error {
	steps := []func() error{
		s.step(r, "initial_setup", s.initialSetups),
		s.step(r, "setup", func(t *table) error { return s.setups(t, t.place, allMachines) }),
	}
	for _, src := range r.perMachine {
		steps = append(steps, func() error {
			return s.read(src, func(t *table) error { return s.machineSetups(t, src) })
		})
	}
	return inTurn(append(steps, s.finishSetups, s.spreadSetups)...)
}

func (s *sheetReader) readClock(r *sorting) error {
	steps := []func() error{s.step(r, "unavailable", s.unavailable)}
	for _, src := range r.stops {
		steps = append(steps, func() error { return s.read(src, s.unavailable) })
	}
	steps = append(steps, s.step(r, "shifts", s.readShifts), s.step(r, "price", s.price), s.step(r, "carbon", s.carbon))
	if s.machineList != nil {
		steps = append(steps, s.again(s.machineList.table, s.finishMachines))
	}
	if err := inTurn(append(steps, s.layShifts, s.layProfiles)...); err != nil {
		return err
	}
	for _, name := range []string{"price", "carbon"} {
		if p := s.profiles[name]; p.From == nil && (p.Unit != "" || p.Repeat != 0) {
			return fmt.Errorf("%sit describes a %s table, and there is none", r.byRole["about"].place, name)
		}
	}
	return nil
}

// step returns the reading of the table that has a role, if one does.
func (s *sheetReader) step(r *sorting, role string, read func(*table) error) func() error {
	return func() error {
		if src, ok := r.byRole[role]; ok {
			return s.read(src, read)
		}
		return nil
	}
}

// again returns a further reading of a table that is held.
func (s *sheetReader) again(t *table, read func(*table) error) func() error {
	return func() error { return inPlace(t.place, read(t)) }
}

func (s *sheetReader) read(src source, read func(*table) error) error {
	return inPlace(src.place, src.visit(func(t *table) error {
		t.name, t.place, t.nameUnit = src.name, src.place, src.unit
		s.opened = append(s.opened, t)
		defer t.release()
		return read(t)
	}))
}

// A placed error names its table, which may be another than the one that is being read.
type placed struct {
	place string
	error
}

func (e placed) Error() string { return e.place + e.error.Error() }
func (e placed) Unwrap() error { return e.error }

func inPlace(place string, err error) error {
	if _, isPlaced := errors.AsType[placed](err); err == nil || isPlaced {
		return err
	}
	return placed{place, err}
}

// finishReading gathers what each table has to say.
func (s *sheetReader) finishReading() Reading {
	r := s.reading
	for _, t := range s.opened {
		if t.style.UsedThousands {
			t.note("a number such as 1%c234 is read as thousands, as other numbers show which mark starts the decimals",
				t.style.Thousands)
		}
		if len(t.says) > 0 {
			r.Tables = append(r.Tables, t.place+strings.Join(t.says, "; "))
		}
		for _, note := range t.notes {
			r.Notes = append(r.Notes, t.place+note)
		}
		for _, doubt := range t.doubts {
			r.Doubts = append(r.Doubts, t.place+doubt)
		}
	}
	return r
}
