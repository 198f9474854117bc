package greenfront

import (
	"cmp"
	"fmt"
	"io"
	"math"
	"runtime"
	"slices"
	"strings"
	"time"

	"github.com/greenfront/greenfront/epsilon"
	"github.com/greenfront/greenfront/internal/solvers"
	"github.com/greenfront/greenfront/model"
	"github.com/greenfront/greenfront/problem"
	"github.com/greenfront/greenfront/solver"
)

// The methods. Auto, Exact and Search serve both [Front] and [Solve].
const (
	Auto   = "auto"
	Exact  = "exact"
	Search = "search"

	Epsilon   = "epsilon"
	SmartPool = "smartpool"
	MOALNS    = "mo-alns"
	MOLNS     = "mo-lns"
	MOEAD     = "moead"

	MILP           = "milp"
	LAALNS         = "la-alns"
	FixAndOptimize = "fix-and-optimize"
)

// AllPoints asks for the complete front, as [Options.Points].
const AllPoints = epsilon.All

// FrontMethods lists the methods of [Front].
func FrontMethods() []string {
	return []string{Auto, Exact, Epsilon, SmartPool, Search, MOALNS, MOLNS, MOEAD}
}

// SolveMethods lists the methods of [Solve].
func SolveMethods() []string { return []string{Auto, Exact, MILP, Search, LAALNS, FixAndOptimize} }

// Options control a run. The zero value works, and a method ignores the fields
// that are not its own.
type Options struct {
	// Method is one of the constants above; "" is [Auto].
	Method string

	// Objective and the caps, in minutes and kWh, are for [Solve].
	Objective              problem.Objective
	MaxMakespan, MaxEnergy *float64

	// TimeLimit is for the whole run. Without it or Iterations, a heuristic
	// takes a default that the result states, and other methods run to their end.
	TimeLimit time.Duration
	// Iterations limits a heuristic, also one that makes MILP starts. The same
	// Seed, Iterations and Threads give the same result.
	Iterations int
	Seed       uint64
	// Threads defaults to the number of cores.
	Threads int
	// Starts are the caller's own schedules to begin from. [Solve] never returns
	// a worse one.
	Starts []problem.Schedule
	// Resolution thins a heuristic front: a point is left out if it is within
	// this share of each objective's range of one that is kept. It defaults to
	// 0.0001 for every 50 jobs, from 0.0001 to 0.001.
	Resolution float64
	// NoLPBound leaves HiGHS out of a heuristic's lower bound.
	NoLPBound bool

	// Solver names the MILP solver; "" is HiGHS if it is found, else CBC.
	// Backend, if set, is used instead.
	Solver  string
	Backend solver.Solver
	// Formulation is one of package model's; "" is compact.
	Formulation string
	// SolveLimit is for one MILP. It defaults to 20 s for [SmartPool], to 2 s
	// for [FixAndOptimize], and otherwise to none.
	SolveLimit time.Duration
	// ColdStart gives the solver no start and no bound.
	ColdStart bool
	// StartMethod makes the starts: [Search], the default, or [LAALNS].
	StartMethod string
	// Force builds a MILP even past [MaxModelVars] and [MaxModelNonzeros].
	Force bool
	// SolverLog receives the solver's own log.
	SolverLog io.Writer
	// Checkpoint is a file in which [Epsilon] and [SmartPool] keep their
	// progress, and from which they continue.
	Checkpoint string

	// Points is the number of ε, or [AllPoints]; it defaults to 10.
	// RandomEpsilon draws them at random, as the thesis does.
	Points        int
	RandomEpsilon bool
	// Weights is the number of Smart Pool's vectors; it defaults to 20. Unscaled
	// sums raw minutes and kWh, and NoPolish keeps only the solver's own
	// schedules, both as the thesis does.
	Weights            int
	Unscaled, NoPolish bool

	// Thesis holds the parameters of the thesis's heuristics.
	Thesis ThesisOptions

	// Progress, if set, is told how the run goes. Calls do not overlap.
	Progress func(Progress)
}

// Progress is news from a run.
type Progress struct {
	// Method is what is running now.
	Method string
	// Done is the share of its work that is done. If Until is set instead, the
	// method runs until then.
	Done  float64
	Until time.Time
	// Message, if not empty, is something to tell the user.
	Message string
}

// maxCount bounds the options that size a list.
const maxCount = 1_000_000

// prepared checks the options and fills in the defaults that all methods share.
func (o Options) prepared(methods []string) (Options, error) {
	o.Method, o.StartMethod = cmp.Or(o.Method, Auto), cmp.Or(o.StartMethod, Search)
	o.Formulation = cmp.Or(o.Formulation, string(model.Compact))
	o.Threads = cmp.Or(o.Threads, runtime.GOMAXPROCS(0))
	o.Points, o.Weights = cmp.Or(o.Points, 10), cmp.Or(o.Weights, 20)
	badCap := func(c *float64) bool { return c != nil && (math.IsNaN(*c) || *c < 0) }
	switch {
	case !slices.Contains(methods, o.Method):
		return o, badOptions("method %q is not one of %s", o.Method, strings.Join(methods, ", "))
	case o.StartMethod != Search && o.StartMethod != LAALNS:
		return o, badOptions("start method %q is neither %s nor %s", o.StartMethod, Search, LAALNS)
	case !slices.Contains(model.Formulations(), model.Formulation(o.Formulation)):
		return o, badOptions("formulation %q is not one of %v", o.Formulation, model.Formulations())
	case o.Solver != "" && !slices.Contains(solvers.Names(), o.Solver):
		return o, badOptions("solver %q is not one of %s", o.Solver, strings.Join(solvers.Names(), ", "))
	case o.Objective != problem.Makespan && o.Objective != problem.Energy:
		return o, badOptions("objective %d is neither makespan nor energy", o.Objective)
	case badCap(o.MaxMakespan) || badCap(o.MaxEnergy):
		return o, badOptions("a cap must be a number of 0 or more")
	case o.TimeLimit < 0 || o.SolveLimit < 0 || o.Iterations < 0:
		return o, badOptions("a limit on time or iterations must not be negative")
	case o.Threads < 1 || o.Threads > 1024:
		return o, badOptions("threads must be from 1 to 1024, not %d", o.Threads)
	case o.Points != AllPoints && (o.Points < 1 || o.Points > maxCount):
		return o, badOptions("points must be from 1 to %d, or all, not %d", maxCount, o.Points)
	case o.Points == AllPoints && o.RandomEpsilon:
		return o, badOptions("all points cannot be drawn at random")
	case o.Weights < 2 || o.Weights > maxCount:
		return o, badOptions("weights must be from 2, one for each end, to %d, not %d", maxCount, o.Weights)
	case !(o.Resolution >= 0 && o.Resolution <= 1):
		return o, badOptions("the resolution must be above 0 and at most 1, not %v", o.Resolution)
	case o.ColdStart && len(o.Starts) > 0:
		return o, badOptions("a start is given, but warm starts are off")
	}
	return o, nil
}

// goal returns the objective and caps in the instance's ticks.
func (o Options) goal(in *problem.Instance) problem.Goal {
	g := problem.Goal{Minimize: o.Objective}
	if o.MaxMakespan != nil {
		g.MaxMakespan = in.Cap(problem.Makespan, *o.MaxMakespan)
	}
	if o.MaxEnergy != nil {
		g.MaxEnergy = in.Cap(problem.Energy, *o.MaxEnergy)
	}
	return g
}

// A kindError has its own words, and matches one of the package's errors.
type kindError struct {
	kind error
	error
}

func (e kindError) Unwrap() []error { return []error{e.kind, e.error} }

func badOptions(format string, args ...any) error {
	return kindError{ErrOptions, fmt.Errorf(format, args...)}
}

func tooLarge(format string, args ...any) error {
	return kindError{ErrTooLarge, fmt.Errorf(format, args...)}
}
