// Package lpsolve solves small MILPs with lp_solve, through its executable.
//
// lp_solve has no presolve by default, no heuristics and no seed, and takes no
// start, so those settings change nothing. It always closes the gap.
package lpsolve

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"math"
	"regexp"
	"slices"
	"strconv"
	"time"

	"github.com/greenfront/greenfront/milp"
	"github.com/greenfront/greenfront/solver"
	"github.com/greenfront/greenfront/solver/internal/driver"
	"github.com/greenfront/greenfront/solver/internal/program"
)

// ranges are what lp_solve keeps; it says nothing of the rest. It drops entries
// up to 1e-12, and calls feasible models infeasible from costs of about 1e14. Its
// own infinity is 1e30, but an MPS file's begins at 1e20.
var ranges = driver.Ranges{
	Solver:           "lp_solve",
	SmallCoefficient: 1e-12, SmallCost: 1e-12,
	LargeCoefficient: 1e20, LargeCost: 1e13, LargeBound: 1e20,
}

// Solver is an lp_solve executable. It implements [solver.Solver].
type Solver struct{ program *program.Program }

// Open finds the executable that GREENFRONT_LPSOLVE names or, if that is not
// set, lp_solve on the PATH. The error says how to get lp_solve.
func Open() (*Solver, error) {
	p, err := program.Find(program.Spec{
		Title: "lp_solve", Command: "lp_solve", Variable: "GREENFRONT_LPSOLVE",
		VersionArg: "-h", Version: regexp.MustCompile(`^Usage of .*version (\d[\d.]*)`),
		Packages: map[string]string{"apt": "lp-solve", "dnf": "lpsolve", "brew": "lp_solve", "conda": "lp_solve"},
	})
	if err != nil {
		return nil, err
	}
	return &Solver{p}, nil
}

// Name returns "lpsolve".
func (*Solver) Name() string { return "lpsolve" }

// Version returns the executable's version, such as "5.5.2.5".
func (l *Solver) Version() string { return l.program.Version }

// Path returns the executable's file.
func (l *Solver) Path() string { return l.program.Path }

// Solve optimises m on one thread. See [solver.Solver].
func (l *Solver) Solve(ctx context.Context, m *milp.Model, s solver.Settings) (solver.Result, error) {
	return driver.Solve(ctx, m, s, ranges, l.runSharp)
}

// runSharp is run, with more digits than lp_solve prints.
func (l *Solver) runSharp(ctx context.Context, m *milp.Model, s solver.Settings) (solver.Result, error) {
	r, err := l.run(ctx, m, s)
	if err == nil && r.Values != nil {
		program.Sharpen(ctx, l.run, m, [][]float64{r.Values}, digits)
		program.Sharpen(ctx, l.run, m, r.Pool, digits)
		r.Altered = lostIntegrality(m, s, r)
	}
	return r, err
}

// lostIntegrality names an integer variable that lp_solve took as continuous, if
// that changed the optimum. Its test is |x − round(x)| < tolerance × (1 + |x|),
// which any large x passes. The optimum of that relaxation stands only if the
// whole values that Sharpen found attain it.
func lostIntegrality(m *milp.Model, s solver.Settings, r solver.Result) string {
	const visible = 1e-3 // as a fraction of one
	objective := m.Objectives[0].Value(r.Values)
	attained := objective-r.Bound <= 1e-6+1e-14*math.Abs(objective) && m.Check(r.Values, 1e-6) == nil
	if r.Status != solver.Optimal || attained {
		return ""
	}
	tolerance := integerTolerance(m, s)
	for j, v := range m.Vars {
		if v.Integer && tolerance*math.Abs(r.Values[j]) >= visible {
			return fmt.Sprintf("lp_solve takes the integer variable %s as continuous at a value as large as %g",
				v.Name, r.Values[j])
		}
	}
	return ""
}

func (l *Solver) run(ctx context.Context, m *milp.Model, s solver.Settings) (solver.Result, error) {
	out := newOutput(len(m.Vars), s.Pool, time.Now())
	var files program.Files
	defer files.Close()
	path := files.Input("model.mps", func(w io.Writer) error { return program.WriteModel(w, withCutoff(m, s.Cutoff)) })
	if err := files.Err(); err != nil {
		return driver.Nothing(solver.Failed), err
	}
	exit, err := l.program.Run(ctx, append(options(ctx, m, s), "-fmps", path), &files, s.Log, out.read)
	r := out.soFar
	r.Pool = slices.DeleteFunc(r.Pool, func(values []float64) bool { return slices.Equal(values, r.Values) })
	switch {
	case err != nil:
		return r, err
	case out.tooDeep && !exit.Stopped:
		return r, errors.New("lp_solve reached its depth limit, so it proved nothing; " +
			"bound the integer variables or use another solver")
	case out.tooDeep:
		r.Status = solver.Interrupted
	case exit.Code == exitOptimal && out.infinite, exit.Code == exitUnbounded:
		return driver.Nothing(driver.Undecided), nil
	case exit.Code == exitInfeasible && out.infeasible:
		r.Status = solver.Infeasible
	case exit.Code == exitOptimal && r.Values != nil && out.whole():
		r.Status, r.Bound = solver.Optimal, out.objective
	case exit.Stopped:
		r.Status = solver.Interrupted
	default:
		return r, fmt.Errorf("lp_solve failed (%v)", exit)
	}
	return r, nil
}

// The executable exits with the status of its solve.
const (
	exitOptimal    = 0
	exitInfeasible = 2
	exitUnbounded  = 3
)

// withCutoff adds the cutoff as a row. With its own option, lp_solve calls a
// vector of zeros optimal when nothing is better.
func withCutoff(m *milp.Model, cutoff *float64) *milp.Model {
	o := m.Objectives[0]
	if cutoff == nil || len(o.Terms) == 0 {
		return m
	}
	m = m.WithObjective(o)
	m.AtMost("cutoff", o.Terms, *cutoff)
	return m
}

func options(ctx context.Context, m *milp.Model, s solver.Settings) []string {
	args := []string{
		"-S2", "-v4",
		"-i", // Print each solution when found, as an interrupt kills lp_solve.
		"-gr", "0",
		"-ga", "0", // With any other, it returns solutions far outside the gap.
		"-e", number(integerTolerance(m, s)),
	}
	// Its limit is in whole seconds, so it serves only if this process dies first.
	if left, ok := driver.Remaining(ctx); ok {
		args = append(args, "-timeout", strconv.Itoa(int(min(left.Seconds()+2, math.MaxInt32))))
	}
	return args
}

// integerTolerance is tight for large integers: lp_solve's test is relative, so
// by default it would take 5000000.5 for whole.
func integerTolerance(m *milp.Model, s solver.Settings) float64 {
	const usual, tight = 1e-7, 1e-10
	tolerance := cmp.Or(s.Tolerance, usual)
	if slices.ContainsFunc(m.Vars, func(v milp.Var) bool { return v.Integer && max(-v.Lower, v.Upper) > 1e3 }) {
		return min(tolerance, tight)
	}
	return tolerance
}

func number(v float64) string { return strconv.FormatFloat(v, 'g', -1, 64) }
