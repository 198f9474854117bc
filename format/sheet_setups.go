package format

import (
	"errors"
	"fmt"
	"slices"

	"github.com/greenfront/greenfront/internal/files/grid"
	"github.com/greenfront/greenfront/problem"
)

// allMachines stands for the setups that hold wherever a machine has none of its own.
const allMachines = -1

// A setupGrid collects the setups of one machine, or of all, in any order.
type setupGrid struct {
	matrixBuilder
	given  [][]uint64 // bits, by job before
	count  int
	source string            // the table of the first entry
	blanks map[[2]int]string // the first blank cells that matter, for messages
}

func (g *setupGrid) has(from, to int) bool {
	return g != nil && g.given[from] != nil && g.given[from][to/64]>>(to%64)&1 == 1
}

func (g *setupGrid) add(from, to int, v float64) {
	if g.given[from] == nil {
		g.given[from] = make([]uint64, (g.n+63)/64)
	}
	g.given[from][to/64] |= 1 << (to % 64)
	g.count++
	g.setOne(from, to, v)
}

// A setupTable is a matrix, matrices one below another with a column for the
// machine, or a long table with a row for each pair.
type setupTable struct {
	*table
	s                  *sheetReader
	source             string
	machine            int // if there is no column for it
	machineColumn      int
	fromColumn         int
	toColumn           int   // -1 in a matrix
	columns, jobs      []int // of the minutes, and the next job of each in a matrix
	notedDiagonalValue bool
}

func (s *sheetReader) setups(t *table, source string, machine int) error {
	if err := t.findHeader(slices.Concat(fromWords, jobWords)); err != nil {
		return err
	}
	x := setupTable{
		table: t, s: s, source: source, machine: machine,
		machineColumn: t.column(machineWords), fromColumn: t.column(fromWords), toColumn: t.column(toWords),
	}
	var err error
	if x.toColumn >= 0 {
		err = x.longHeader()
	} else {
		err = x.matrixHeader()
	}
	if err != nil {
		return err
	}
	if x.machineColumn < 0 {
		if _, err := x.grid(machine); err != nil { // so that an empty table is not "no setups"
			return err
		}
	}
	s.hasSetups = true
	return t.each(x.readRow)
}

func (x *setupTable) longHeader() error {
	columns, err := x.needColumns(fromWords, toWords, minuteWords)
	if err != nil {
		return fmt.Errorf("%w; a long table has from, to and minutes, and a matrix has a row for each job before", err)
	}
	x.columns, x.jobs = columns[2:], []int{0}
	x.ignoreOthers(append(columns, x.machineColumn)...)
	return nil
}

func (x *setupTable) matrixHeader() error {
	if x.fromColumn < 0 {
		x.fromColumn = x.column(jobWords)
	}
	if x.fromColumn < 0 {
		x.fromColumn = x.corner()
	}
	x.columns = x.otherColumns(x.fromColumn, x.machineColumn)
	seen := map[int]string{}
	for _, c := range x.columns {
		k, err := x.s.jobs.findOnce(x.table, x.header, c, seen)
		if err != nil {
			return err
		}
		x.jobs = append(x.jobs, k)
	}
	return nil
}

func (x *setupTable) grid(machine int) (*setupGrid, error) {
	grids, n := x.s.grids, len(x.s.jobs.names)
	if grids[machine] == nil {
		own := len(grids) + 1
		if machine == allMachines || grids[allMachines] != nil {
			own = max(1, own-1)
		}
		if err := CheckSize(n, 1, 1, own); err != nil {
			return nil, err
		}
		grids[machine] = &setupGrid{
			matrixBuilder: matrixBuilder{n: n}, given: make([][]uint64, n), source: x.source,
			blanks: map[[2]int]string{},
		}
	}
	return grids[machine], nil
}

func (x *setupTable) rowMachine() (int, error) {
	if x.machineColumn < 0 {
		return x.machine, nil
	}
	text := x.row.At(x.machineColumn).Text
	if _, named := x.s.machines.index[string(text)]; !named && (string(text) == "*" || allWords.has(text)) {
		return x.machine, nil
	}
	i, err := x.s.machines.find(x.table, x.row, x.machineColumn)
	switch {
	case x.row.At(x.machineColumn).Blank():
		err = fmt.Errorf(`%w; name it in every row, or write "all"`, err)
	case err == nil && x.machine != allMachines && i != x.machine:
		err = x.errorf(x.machineColumn, "the table is named for machine %s", quote(x.s.machines.names[x.machine]))
	}
	return i, err
}

func (x *setupTable) readRow() error {
	machine, err := x.rowMachine()
	if err != nil {
		return err
	}
	from, err := x.s.jobs.find(x.table, x.row, x.fromColumn)
	if err == nil && x.toColumn >= 0 {
		x.jobs[0], err = x.s.jobs.find(x.table, x.row, x.toColumn)
	}
	if err != nil {
		return err
	}
	g, err := x.grid(machine)
	for at := 0; at < len(x.columns) && err == nil; at++ {
		err = x.entry(g, machine, from, x.jobs[at], x.columns[at])
	}
	return err
}

func (x *setupTable) entry(g *setupGrid, machine, from, to, column int) error {
	v, given, err := x.value(column)
	switch {
	case err != nil:
		return err
	case from == to:
		if v > 0 && !x.notedDiagonalValue {
			x.notedDiagonalValue = true
			x.note("setups from a job to itself, as in cell %s, are not used; "+
				"first-job setups go in a table named initial_setup", grid.CellName(column, x.row.Number))
		}
	case !given:
		if len(g.blanks) < 100 && (machine == allMachines || x.s.eligible(machine, from) && x.s.eligible(machine, to)) {
			g.blanks[[2]int{from, to}] = x.source + "cell " + grid.CellName(column, x.row.Number) + ": "
		}
	case g.has(from, to):
		return x.errorf(column, "the setup from %s to %s is given twice",
			quote(x.s.jobs.names[from]), quote(x.s.jobs.names[to]))
	default:
		g.add(from, to, v)
	}
	return nil
}

// finishSetups gives each machine its own entries, and the shared ones where
// it has none. Only a pair that the machine cannot run may be missing.
func (s *sheetReader) finishSetups() error {
	if !s.hasSetups {
		return nil
	}
	if len(s.grids) == 0 {
		return errors.New("the setup table has no rows; fill it in, or remove it")
	}
	for i := range s.machines.names {
		if err := s.checkSetups(i); err != nil {
			return err
		}
	}
	var shared *problem.Matrix
	for i := range s.machines.names {
		own, all := s.grids[i], s.grids[allMachines]
		var err error
		if shared == nil && all != nil {
			shared, err = all.finish()
		} else if shared == nil && own == nil { // the machine runs at most one job
			shared, err = (&matrixBuilder{n: len(s.jobs.names)}).finish()
		}
		if err != nil {
			return err
		}
		if own == nil {
			s.data.Setup = append(s.data.Setup, shared)
			continue
		}
		if all != nil {
			own.inherit(shared)
		}
		matrix, err := own.finish()
		if err != nil {
			return err
		}
		s.data.Setup = append(s.data.Setup, matrix)
	}
	return nil
}

func (g *setupGrid) inherit(shared *problem.Matrix) {
	for from := range g.n {
		for to := range g.n {
			if !g.has(from, to) {
				g.setOne(from, to, shared.At(from, to))
			}
		}
	}
}

func (s *sheetReader) checkSetups(machine int) error {
	own, all, n := s.grids[machine], s.grids[allMachines], len(s.jobs.names)
	if own != nil && own.count == n*(n-1) || all != nil && all.count == n*(n-1) {
		return nil
	}
	for from := range n {
		for to := 0; to < n && s.eligible(machine, from); to++ {
			if from != to && s.eligible(machine, to) && !own.has(from, to) && !all.has(from, to) {
				return fmt.Errorf("%sthe setup from %s to %s on machine %s is missing; write 0 if there is none",
					placeOfSetup(from, to, all, own),
					quote(s.jobs.names[from]), quote(s.jobs.names[to]), quote(s.machines.names[machine]))
			}
		}
	}
	return nil
}

// placeOfSetup returns where a missing setup belongs; a later grid comes first.
func placeOfSetup(from, to int, grids ...*setupGrid) (place string) {
	for _, g := range grids {
		if g == nil {
			continue
		}
		place = g.blanks[[2]int{from, to}]
		if place == "" {
			place = g.source
		}
	}
	return place
}
