package cbc

import (
	"errors"
	"fmt"
	"math"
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
	"Result - Optimal solution found":       solver.Optimal,
	"Result - Problem proven infeasible":    solver.Infeasible,
	"Result - Linear relaxation infeasible": solver.Infeasible,
	"Problem is infeasible":                 solver.Infeasible,
	"Result - Linear relaxation unbounded":  driver.Undecided,
	"Problem is unbounded":                  driver.Undecided,
	"Result - Stopped on time":              solver.Interrupted,
}

// log holds what CBC said in one run.
type log struct {
	model    *milp.Model
	isMIP    bool
	launched time.Duration // since the solve began

	status        solver.Status
	hasSolution   bool
	firstSolution time.Duration
	startAccepted bool
	misread       string // a line that shows that the model or an option was not taken

	relaxation float64
	// The last bound is printed twice: in the summary to three decimals, and to
	// eight digits in a message that inner searches also use.
	summary, partial float64
}

func newLog(m *milp.Model, launched time.Duration) *log {
	none := math.Inf(-1)
	return &log{model: m, isMIP: driver.HasIntegers(m), launched: launched, relaxation: none, summary: none, partial: none}
}

func (l *log) read(line string) {
	for prefix, status := range verdicts {
		if strings.HasPrefix(line, prefix) {
			l.status = status
		}
	}
	if v, ok := program.NumberAfter(line, "Continuous objective value is"); ok && math.IsInf(l.relaxation, -1) {
		l.relaxation = v - program.RoundingError(v, 6)
	}
	if v, ok := program.NumberAfter(line, "Lower bound:"); ok {
		l.summary = v
	}
	if v, ok := program.NumberAfter(line, "(best possible"); ok {
		l.partial = v
	}
	switch {
	case !l.isMIP && strings.HasPrefix(line, "Optimal objective"):
		l.status, l.hasSolution = solver.Optimal, true
	case strings.HasPrefix(line, "Objective value:"):
		l.hasSolution = true
	case strings.Contains(line, "MIPStart provided solution"):
		l.startAccepted = true
	case strings.Contains(line, "Integer solution of") && l.firstSolution == 0:
		if seconds, ok := program.NumberAfter(line, "nodes ("); ok {
			l.firstSolution = l.launched + time.Duration(seconds*float64(time.Second))
		}
	case strings.Contains(line, "errors on input"), strings.HasPrefix(line, "No match for"),
		strings.HasPrefix(line, "Unable to open"), strings.Contains(line, "valid range is"):
		l.misread = line
	}
}

// result joins the log to how the run ended and to the values that it saved.
func (l *log) result(exit program.Exit, values []float64, gap float64) (solver.Result, error) {
	r := solver.Result{Status: l.status, Bound: l.relaxation, StartAccepted: l.startAccepted}
	if l.hasSolution {
		r.Values, r.FirstSolution = values, l.firstSolution
	}
	switch {
	case l.misread != "":
		return driver.Nothing(solver.Failed), fmt.Errorf("CBC refused its input: %s", l.misread)
	case exit.Stopped || r.Status == solver.Interrupted:
		// Whatever it says, as CBC can take a phase that was cut short for a proof.
		r.Status, r.Bound = solver.Interrupted, max(r.Bound, l.finalBound())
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
	const summaryError, none = 0.0005, 1e49
	if math.Abs(l.summary) > none {
		return math.Inf(-1)
	}
	if e := program.RoundingError(l.partial, textDigits); !math.IsInf(e, 0) && math.Abs(l.partial-l.summary) <= summaryError+e {
		return max(l.partial-e, l.summary-summaryError)
	}
	return l.summary - summaryError
}
