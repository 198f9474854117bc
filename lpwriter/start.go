package lpwriter

import (
	"fmt"
	"io"
	"math"
	"slices"
	"strconv"

	"github.com/greenfront/greenfront/internal/files/lptext"
	"github.com/greenfront/greenfront/milp"
)

// A StartFormat is the MIP start file of one solver.
type StartFormat string

// The solvers whose starts [WriteStart] writes.
const (
	Gurobi StartFormat = "gurobi" // for a name that ends in .mst
	CPLEX  StartFormat = "cplex"  // XML, for a name that ends in .mst
	HiGHS  StartFormat = "highs"  // for --read_solution_file
	CBC    StartFormat = "cbc"    // for the mipstart command
)

// WriteStart writes a value for each of m.Vars as a MIP start for the LP or
// MPS file of m. It does not check that the values are feasible; see
// [milp.Model.Check]. It fails if m is not valid, a value is missing or not
// finite, or the format is unknown.
func WriteStart(w io.Writer, m *milp.Model, values []float64, format StartFormat) error {
	if err := m.Validate(); err != nil {
		return err
	}
	if len(values) != len(m.Vars) {
		return fmt.Errorf("the start has %d values for %d variables", len(values), len(m.Vars))
	}
	s := start{newText(w), Names(m), values, m.Objectives[0].Value(values)}
	if j := slices.IndexFunc(values, func(v float64) bool { return math.IsNaN(v) || math.IsInf(v, 0) }); j >= 0 {
		return fmt.Errorf("the start's value of %s is %v", s.names[j], values[j])
	}
	if needsOne(m) {
		s.names, s.values = append(s.names, lptext.One), append(slices.Clip(values), 1)
	}
	switch format {
	case Gurobi:
		s.line("# MIP start")
		s.pairs()
	case CPLEX:
		s.cplex()
	case HiGHS:
		s.highs()
	case CBC:
		s.cbc()
	default:
		return fmt.Errorf("there is no start format %q; use gurobi, cplex, highs or cbc", format)
	}
	return s.flush()
}

type start struct {
	*text
	names     []string
	values    []float64
	objective float64
}

func (s start) pair(j int) {
	s.put(s.names[j], " ")
	s.number(s.values[j])
	s.line()
}

func (s start) pairs() {
	for j := range s.names {
		s.pair(j)
	}
}

func (s start) cplex() {
	s.line(`<?xml version="1.0" encoding="UTF-8" standalone="yes"?>`)
	s.line(`<CPLEXSolutions version="1.2">`)
	s.line(` <CPLEXSolution version="1.2">`)
	s.line(`  <header problemName="model" solutionName="greenfront" solutionIndex="0" ` +
		`MIPStartEffortLevel="0" writeLevel="1"/>`)
	s.line(`  <variables>`)
	for j, name := range s.names {
		s.put(`   <variable name="`, name, `" value="`)
		s.number(s.values[j])
		s.line(`"/>`)
	}
	s.line(`  </variables>`)
	s.line(` </CPLEXSolution>`)
	s.line(`</CPLEXSolutions>`)
}

func (s start) highs() {
	s.put("Model status\nUnknown\n\n# Primal solution values\nFeasible\nObjective ")
	s.number(s.objective)
	s.line("\n# Columns ", strconv.Itoa(len(s.names)))
	s.pairs()
}

func (s start) cbc() {
	s.put("Feasible - objective value ")
	s.number(s.objective)
	s.line()
	for j := range s.names {
		s.put(strconv.Itoa(j), " ")
		s.pair(j)
	}
}
