package lpreader

import (
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/greenfront/greenfront/internal/files/textio"
)

// A Solution is what a solver's file claims.
type Solution struct {
	// Solver is "Gurobi", "CPLEX", "HiGHS" or "CBC", by the file's layout.
	Solver string
	// Status is in the solver's own words, or empty.
	Status string
	// Objective is nil if the file gives none.
	Objective *float64
	// Objectives holds the value of each objective, if the file lists several.
	Objectives []float64
	// Values holds the variables that the file lists; the others are 0.
	Values map[string]float64
}

var (
	// ErrNoSolution is for a solver's file which says that it has no solution.
	ErrNoSolution = errors.New("the solver found no solution")
	// ErrUnknownLayout is for a file that none of the four solvers would write.
	ErrUnknownLayout = errors.New("it is not a solution file of Gurobi, CPLEX, HiGHS or CBC")
)

// ReadSolutionsFile is [ReadSolutions] for a file, which its errors name.
func ReadSolutionsFile(path string) ([]Solution, error) {
	text, err := readFile(path)
	if err != nil {
		return nil, err
	}
	solutions, err := parseSolutions(text)
	return solutions, textio.Describe(path, err)
}

// ReadSolutions reads a solution or a MIP start, and recognises its layout by
// content: Gurobi's text or JSON, CPLEX's XML, HiGHS's raw, sparse or pretty
// style, or CBC's. Gurobi's JSON and CPLEX's XML may hold a pool of solutions.
// The error is [ErrUnknownLayout], wraps [ErrNoSolution], or names a line and
// the cause.
func ReadSolutions(r io.Reader) ([]Solution, error) {
	text, err := readAll(r)
	if err != nil {
		return nil, err
	}
	return parseSolutions(text)
}

// A record is a line that is not blank.
type record struct {
	line   int
	fields []string
}

func (r record) String() string { return strings.Join(r.fields, " ") }

// after returns what follows the prefix, in any letter case.
func (r record) after(prefix string) (string, bool) {
	s := r.String()
	if len(s) < len(prefix) || !strings.EqualFold(s[:len(prefix)], prefix) {
		return "", false
	}
	return strings.TrimSpace(s[len(prefix):]), true
}

func (r record) is(text string) bool { return strings.EqualFold(r.String(), text) }

func parseSolutions(text string) ([]Solution, error) {
	text = plainSpaces(text)
	switch start := strings.TrimSpace(text); {
	case start == "":
		return nil, errors.New("the file is empty")
	case start[0] == '<':
		return parseCPLEX(text)
	case start[0] == '{':
		return parseGurobiJSON(text)
	}
	var records []record
	for i, line := range strings.Split(text, "\n") {
		if fields := strings.Fields(line); len(fields) > 0 {
			records = append(records, record{i + 1, fields})
		}
	}
	s := Solution{Values: map[string]float64{}}
	var err error
	switch first := records[0]; {
	case first.is("Model status"):
		err = s.highsRaw(records)
	case first.is("Columns"):
		err = s.highsPretty(records)
	case strings.Contains(strings.ToLower(first.String()), cbcObjective):
		err = s.cbc(records)
	case first.fields[0][0] == '#',
		len(first.fields) == 2 && !isDigit(first.fields[0], 0) && isNumber(first.fields[1]):
		err = s.gurobi(records)
	default:
		err = ErrUnknownLayout
	}
	if err != nil {
		return nil, err
	}
	return []Solution{s}, nil
}

func isNumber(s string) bool {
	_, err := parseNumber(s)
	return err == nil
}

func (s *Solution) set(line int, name, value string) error {
	v, err := parseFinite(value)
	if _, repeated := s.Values[name]; repeated {
		err = fmt.Errorf("%s has a second value", quote(name))
	}
	if err != nil {
		return &lineError{line, err}
	}
	s.Values[name] = v
	return nil
}

func (s *Solution) setObjective(line int, value string) error {
	v, err := parseNumber(value)
	if err != nil {
		return &lineError{line, err}
	}
	if !isInfinite(v) {
		s.Objective = &v
	}
	return nil
}

func (s *Solution) none() error {
	if s.Status == "" {
		return ErrNoSolution
	}
	return fmt.Errorf("%w: %s says %s", ErrNoSolution, s.Solver, textio.Printable(quote(s.Status)))
}

func (s *Solution) gurobi(records []record) (err error) {
	s.Solver = "Gurobi"
	for _, r := range records {
		switch value, ok := r.after("# Objective value ="); {
		case ok:
			err = s.setObjective(r.line, value)
		case r.fields[0][0] == '#':
		case len(r.fields) != 2:
			err = errorAt(r.line, "expected a variable and its value, found %s", quote(r.String()))
		default:
			err = s.set(r.line, r.fields[0], r.fields[1])
		}
		if err != nil {
			return err
		}
	}
	if len(s.Values) == 0 {
		return errors.New("the file lists no variable")
	}
	return nil
}

const cbcObjective = " - objective value"

func (s *Solution) cbc(records []record) error {
	head := records[0]
	status, value, _ := strings.Cut(strings.ToLower(head.String()), cbcObjective)
	s.Solver, s.Status = "CBC", status
	// CBC prints the relaxation's values when it has nothing better.
	for _, word := range []string{"infeasible", "unbounded", "no integer solution"} {
		if strings.Contains(status, word) {
			return s.none()
		}
	}
	last := -1.0
	for _, r := range records[1:] {
		fields := r.fields
		if fields[0] == "**" { // marks a value beyond its bounds
			fields = fields[1:]
		}
		if len(fields) < 3 || len(fields) > 4 || !isNumber(fields[0]) {
			return errorAt(r.line, "expected an index, a variable and its value, found %s", quote(r.String()))
		}
		index, _ := parseNumber(fields[0])
		if index == 0 && last >= 0 {
			clear(s.Values) // those were the rows
		}
		if err := s.set(r.line, fields[1], fields[2]); err != nil {
			return err
		}
		last = index
	}
	return s.setObjective(head.line, strings.TrimSpace(value))
}
