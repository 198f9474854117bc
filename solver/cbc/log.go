package cbc

import (
	"errors"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strings"
	"time"

	"github.com/greenfront/greenfront/milp"
	"github.com/greenfront/greenfront/solver"
	"github.com/greenfront/greenfront/solver/internal/driver"
	"github.com/greenfront/greenfront/solver/internal/program"
)

var errCrashed = errors.New("CBC died")

// verdicts are how CBC's log ends a solve. The solution file has a status too,
// but CBC 2.10 crashes as it writes that file for some infeasible models.
var verdicts = map[string]solver.Status{
	"Result - Optimal solution found":        solver.Optimal,
	"Result - Problem proven infeasible":     solver.Infeasible,
	"Result - Linear relaxation infeasible":  solver.Infeasible,
	"Problem is infeasible":                  solver.Infeasible,
	"Bound tightening: infeasibility proved": solver.Infeasible,
	"Result - Linear relaxation unbounded":   driver.Undecided,
	"Problem is unbounded":                   driver.Undecided,
	"Result - Stopped on time":               solver.Interrupted,
}

// linearVerdicts end the solve of a linear program. In the log of a MILP, the
// same words are about a subproblem.
var linearVerdicts = map[string]solver.Status{
	"Optimal objective":          solver.Optimal,
	"PrimalInfeasible objective": solver.Infeasible,
	"DualInfeasible objective":   driver.Undecided,
	"+ Optimal - Obj:":           solver.Optimal,
	"+ Infeasible - Obj:":        solver.Infeasible,
	"+ Unbounded - Obj:":         driver.Undecided,
}

// ascii gives the marks that newer builds print under a UTF-8 locale as they
// print them under any other.
var ascii = strings.NewReplacer("✔", "+", "—", "-", "★", "*")

// isRefusal reports whether line says that the model or an option was not taken.
func isRefusal(line string) bool {
	return containsAny(line, "errors on input", "parse warning", "Unable to open",
		"No match for", "Unrecognized parameter", "Illegal keyword", "valid range is")
}

func containsAny(line string, phrases ...string) bool {
	return slices.ContainsFunc(phrases, func(phrase string) bool { return strings.Contains(line, phrase) })
}

// log holds what CBC said in one run.
type log struct {
	model    *milp.Model
	isMIP    bool
	began    time.Time
	launched time.Duration // since the solve began

	status        solver.Status
	hasSolution   bool
	firstSolution time.Duration
	startAccepted bool
	nodes         int64
	misread       string // a line that shows that the model or an option was not taken

	relaxation float64
	// The last bound is printed twice: in the summary, and to eight digits in a
	// message that inner searches also use.
	summary, summaryError, partial float64
}

func newLog(m *milp.Model, began time.Time) *log {
	none := math.Inf(-1)
	return &log{
		model: m, isMIP: driver.HasIntegers(m), began: began, launched: time.Since(began),
		relaxation: none, summary: none, partial: none,
	}
}

func (l *log) read(line string) {
	line = ascii.Replace(line)
	l.readVerdict(line, verdicts)
	if !l.isMIP {
		l.readVerdict(line, linearVerdicts)
		l.hasSolution = l.status == solver.Optimal
	}
	l.readBounds(line)
	if nodes, ok := program.NumberAfter(line, "Enumerated nodes:"); ok {
		l.nodes = int64(nodes)
	}
	switch {
	case strings.HasPrefix(line, "Objective value:"):
		l.hasSolution = true
	case containsAny(line, "MIPStart provided solution", "Solution with cost"):
		l.startAccepted = true
	case strings.Contains(line, "Integer solution of") && l.firstSolution == 0:
		if seconds, ok := program.NumberAfter(line, "nodes ("); ok {
			l.firstSolution = l.launched + time.Duration(seconds*float64(time.Second))
		}
	case tableSolution.MatchString(line) && l.firstSolution == 0:
		l.firstSolution = time.Since(l.began) // The times in the tables are those of single heuristics.
	case isRefusal(line):
		l.misread = line
	}
}

// tableSolution matches a row with a new solution in the tables of newer builds.
var tableSolution = regexp.MustCompile(`^\*[^*].* \d+(\.\d+)?$`)

func (l *log) readVerdict(line string, verdicts map[string]solver.Status) {
	for prefix, status := range verdicts {
		if strings.HasPrefix(line, prefix) {
			l.status = status
		}
	}
}

// threeDecimals matches the summary of CBC 2.10. Newer builds print six digits or more.
var threeDecimals = regexp.MustCompile(`\.\d{3}$`)

func (l *log) readBounds(line string) {
	v, ok := program.NumberAfter(line, "Continuous objective value is")
	if strings.HasPrefix(line, "+ LP Optimal") {
		v, ok = program.NumberAfter(line, "Obj:")
	}
	if ok && math.IsInf(l.relaxation, -1) {
		l.relaxation = v - program.RoundingError(v, 6)
	}
	if v, ok := program.NumberAfter(line, "Lower bound:"); ok {
		l.summary, l.summaryError = v, program.RoundingError(v, 6)
		if threeDecimals.MatchString(line) {
			l.summaryError = 0.0005
		}
	}
	if v, ok := program.NumberAfter(line, "(best possible"); ok {
		l.partial = v
	}
}

// result joins the log to how the run ended and to the values that it saved.
func (l *log) result(exit program.Exit, values []float64, gap float64) (solver.Result, error) {
	r := solver.Result{Status: l.status, Bound: l.relaxation, StartAccepted: l.startAccepted, Nodes: l.nodes}
	if l.hasSolution {
		r.Values = values
		r.FirstSolution = l.firstSolution
	}
	switch {
	case l.misread != "":
		return driver.Nothing(solver.Failed), fmt.Errorf("CBC refused its input: %s", l.misread)
	case exit.Stopped || r.Status == solver.Interrupted:
		// Whatever it says, as CBC can take a phase that was cut short for a proof.
		r.Status = solver.Interrupted
		r.Bound = max(r.Bound, l.finalBound())
	case exit.Crashed():
		return r, fmt.Errorf("%w (%v)", errCrashed, exit)
	case exit.Code != 0:
		return r, fmt.Errorf("CBC died (%v)", exit)
	case r.Status == solver.Failed:
		return r, fmt.Errorf("CBC gave no usable answer (%v)", exit)
	case r.Status == solver.Optimal && r.Values != nil:
		r.Bound = math.Inf(1)
	case r.Status == solver.Infeasible && math.IsInf(l.relaxation, -1) && !driver.BoundedBelow(l.model):
		r.Status = driver.Undecided // Without a solved relaxation, it may mean unbounded.
	}
	if r.Values != nil { // The increment prunes whatever is within the gap.
		r.Bound = min(r.Bound, l.model.Objectives[0].Value(r.Values)-gap)
	}
	return r, nil
}

// finalBound is the bound of a search that was stopped, less what printing may have added.
func (l *log) finalBound() float64 {
	const none = 1e49
	if math.Abs(l.summary) > none {
		return math.Inf(-1)
	}
	e := program.RoundingError(l.partial, textDigits)
	if !math.IsInf(e, 0) && math.Abs(l.partial-l.summary) <= l.summaryError+e {
		return max(l.partial-e, l.summary-l.summaryError)
	}
	return l.summary - l.summaryError
}
