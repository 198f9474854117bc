package format

import (
	"errors"
	"fmt"
	"slices"

	"github.com/greenfront/greenfront/internal/files/grid"
	"github.com/greenfront/greenfront/problem"
)

// crossHeader finds the header of a table of jobs × machines. It returns the
// column of the rows' names, and whether those are machines.
func crossHeader(t *table) (label int, byMachine bool, err error) {
	if err := t.findHeader(slices.Concat(jobWords, jobSynonyms, machineWords)); err != nil {
		return 0, false, err
	}
	job, machine := t.column(jobWords), t.column(machineWords)
	if job < 0 {
		job = t.column(jobSynonyms)
	}
	switch {
	case job >= 0 && machine >= 0 && filled(t.header) > 2:
		return 0, false, t.headerError(machine, "the table has columns for both job and machine; "+
			"it needs a row for each job and a column for each machine")
	case job >= 0:
		return job, false, nil
	case machine >= 0:
		return machine, true, nil
	}
	label = t.corner()
	return label, false, checkCorner(t, label)
}

// checkCorner refuses a header that may be a row of data, and a first column
// that may hold times.
func checkCorner(t *table, label int) error {
	switch corner := t.header.At(label); {
	case corner.Blank():
	case keyword(string(corner.Text)) == "makespan":
		return ErrResultFile
	case slices.ContainsFunc(t.header.Cells, isNumber):
		return t.headerError(label, `this row has numbers, so it may not be a header; `+
			`begin the table with a row of "job" and the machines' names`)
	case len(t.ahead) > 0 && isNumber(t.ahead[0].At(label)):
		return t.headerError(label, `the numbers below %s may be jobs or times; `+
			`head the column of the jobs' names "job"`, quote(string(corner.Text)))
	}
	return nil
}

// A crossTable collects the processing table as it is written, by row.
type crossTable struct {
	*table
	label        int
	columns      []int
	down, across *roster
	byMachine    bool
	powerColumn  int
	times        [][]float64
	power        []float64
	blanks       int
	firstBlank   string
}

func (s *sheetReader) processing(t *table) (err error) {
	x := crossTable{table: t, down: s.jobs, across: s.machines, powerColumn: -1}
	x.label, x.byMachine, err = crossHeader(t)
	if err != nil {
		return err
	}
	if x.byMachine {
		x.down, x.across, x.powerColumn = s.machines, s.jobs, t.column(powerWords)
	}
	x.columns = t.otherColumns(x.label, x.powerColumn)
	for _, c := range x.columns {
		if err := x.across.add(t, t.header, c); err != nil {
			return err
		}
	}
	if err := t.each(x.readRow); err != nil {
		return err
	}
	if len(x.times) == 0 || len(x.columns) == 0 {
		return errors.New("the table needs at least one job and one machine")
	}
	if x.blanks > 0 {
		t.note("%s, from %s, taken to mean that the machine cannot run the job; write - to say so",
			count(x.blanks, "blank cell"), x.firstBlank)
	}
	return s.takeProcessing(&x)
}

func (x *crossTable) readRow() error {
	if !x.byMachine && powerWords.has(x.row.At(x.label).Text) {
		if x.power != nil {
			return x.errorf(x.label, "a second row of powers")
		}
		return x.readPower(x.columns...)
	}
	if err := x.down.add(x.table, x.row, x.label); err != nil {
		return err
	}
	jobs, machines := len(x.down.names), len(x.columns)
	if x.byMachine {
		jobs, machines = machines, jobs
	}
	if err := CheckSize(jobs, machines, 1, 0); err != nil {
		return x.errorf(x.label, "%w", err)
	}
	times := make([]float64, len(x.columns))
	for at, c := range x.columns {
		v, given, err := x.value(c)
		if err != nil {
			return err
		}
		times[at] = v
		if !given {
			times[at] = problem.Ineligible()
		}
		if x.row.At(c).Blank() {
			x.blanks++
			if x.blanks == 1 {
				x.firstBlank = grid.CellName(c, x.row.Number)
			}
		}
	}
	x.times = append(x.times, times)
	if x.powerColumn >= 0 {
		return x.readPower(x.powerColumn)
	}
	return nil
}

func (x *crossTable) readPower(columns ...int) error {
	for _, c := range columns {
		v, err := x.number(c, "the machine's power")
		if err != nil {
			return err
		}
		x.power = append(x.power, v)
	}
	return nil
}

func (s *sheetReader) takeProcessing(x *crossTable) error {
	d := &s.data
	var jobs, machines []int
	jobs, d.Jobs = s.jobs.settle()
	machines, d.Machines = s.machines.settle()
	for _, i := range machines {
		times := make([]float64, len(jobs))
		for at, k := range jobs {
			if x.byMachine {
				times[at] = x.times[i][k]
			} else {
				times[at] = x.times[k][i]
			}
		}
		d.Processing = append(d.Processing, times)
	}
	if x.power != nil {
		d.Power = permuted(x.power, machines)
	}
	for k, name := range s.jobs.names {
		if !slices.ContainsFunc(d.Processing, func(times []float64) bool { return times[k] != problem.Ineligible() }) {
			return fmt.Errorf("cell %s: no machine has a time for the job %s", s.jobs.cells[k], quote(name))
		}
	}
	return nil
}

func (s *sheetReader) eligible(machine, job int) bool {
	return s.data.Processing[machine][job] != problem.Ineligible()
}

// initialSetups reads a table like that of the processing times. A single
// column of minutes holds for every machine.
func (s *sheetReader) initialSetups(t *table) error {
	label, byMachine, err := crossHeader(t)
	if err != nil {
		return err
	}
	down, across := s.jobs, s.machines
	if byMachine {
		down, across = across, down
	}
	columns := t.otherColumns(label)
	targets, err := initialTargets(t, across, columns)
	if err != nil {
		return err
	}
	for range s.machines.names {
		s.data.InitialSetup = append(s.data.InitialSetup, slices.Repeat([]float64{-1}, len(s.jobs.names)))
	}
	seen := map[int]string{}
	err = t.each(func() error {
		row, err := down.findOnce(t, t.row, label, seen)
		for other := 0; other < len(targets) && err == nil; other++ {
			i, k := other, row
			if byMachine {
				i, k = k, i
			}
			err = s.initialSetup(t, targets[other], i, k)
		}
		return err
	})
	if err != nil {
		return err
	}
	return s.finishInitial()
}

// initialTargets returns the column of each of the roster, or -1.
func initialTargets(t *table, across *roster, columns []int) ([]int, error) {
	if len(columns) == 1 && slices.Concat(minuteWords, allWords).has(t.header.Cells[columns[0]].Text) {
		return slices.Repeat(columns, len(across.names)), nil
	}
	targets, seen := slices.Repeat([]int{-1}, len(across.names)), map[int]string{}
	for _, c := range columns {
		at, err := across.findOnce(t, t.header, c, seen)
		if err != nil {
			return nil, err
		}
		targets[at] = c
	}
	return targets, nil
}

func (s *sheetReader) initialSetup(t *table, column, machine, job int) error {
	if column < 0 {
		return nil
	}
	v, given, err := t.value(column)
	if !given && s.eligible(machine, job) {
		return t.errorf(column, "the first-job setup is missing; write 0 if there is none")
	}
	s.data.InitialSetup[machine][job] = v
	return err
}

func (s *sheetReader) finishInitial() error {
	for i, row := range s.data.InitialSetup {
		for k, v := range row {
			if v < 0 && s.eligible(i, k) {
				return fmt.Errorf("the first-job setup of %s on machine %s is missing; write 0 if there is none",
					quote(s.jobs.names[k]), quote(s.machines.names[i]))
			}
			row[k] = max(v, 0)
		}
	}
	return nil
}
