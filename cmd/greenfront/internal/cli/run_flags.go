package cli

import (
	"errors"
	"math"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/greenfront/greenfront"
	"github.com/greenfront/greenfront/internal/solvers"
	"github.com/greenfront/greenfront/model"
)

// runFlags are the flags of front and solve.
type runFlags struct {
	*app
	options greenfront.Options
	methods []string
	output  resultOutput

	objective, preset, start, trace          string
	warmStart, polish, scale, lpBound, quiet bool
	solverLog                                string
}

func (a *app) newRunFlags(cmd *cobra.Command, methods []string) *runFlags {
	f := &runFlags{app: a, methods: methods, polish: true, scale: true}
	flags, o := cmd.Flags(), &f.options
	flags.SortFlags = false
	o.Method, o.Formulation, o.StartMethod = greenfront.Auto, string(model.Compact), greenfront.Search
	choiceFlag(cmd, &o.Method, "method", "how to solve", methods...)
	f.output.register(cmd)
	flags.Var(durationFlag{&o.TimeLimit}, "time-limit", "stop the whole run after this long, such as 30s or 5m, and keep what was found")
	flags.IntVar(&o.Threads, "threads", 0, "how many cores to use (default all)")
	flags.BoolVarP(&f.quiet, "quiet", "q", false, "print no progress and no notes")
	flags.StringVar(&f.start, "start", "", "begin from the schedules in `FILE`: a result, or any solution that check reads")
	flags.Uint64Var(&o.Seed, "seed", 0, "vary the random choices")
	flags.IntVar(&o.Iterations, "iterations", 0, "stop the heuristic after this many iterations, which makes it repeatable")
	flags.BoolVar(&f.lpBound, "lp-bound", true, "tighten the lower bound with HiGHS, if it is there")

	var formulations []string
	for _, name := range model.Formulations() {
		formulations = append(formulations, string(name))
	}
	choiceFlag(cmd, &o.Solver, "solver", "the MILP solver (default: highs, or else cbc)", solvers.Names()...)
	choiceFlag(cmd, &o.Formulation, "formulation", "the MILP", formulations...)
	flags.Var(durationFlag{&o.SolveLimit}, "solve-limit", "stop one MILP after this long (default: 20s for smartpool, 2s for fix-and-optimize)")
	flags.BoolVar(&f.warmStart, "warm-start", true, "give each MILP the best known schedule, and the bounds that follow from it")
	choiceFlag(cmd, &o.StartMethod, "start-method", "what makes the starts", greenfront.Search, greenfront.LAALNS)
	flags.StringVar(&f.solverLog, "solver-log", "", "show the solver's own log on standard error, or with --solver-log=FILE save it")
	flags.Lookup("solver-log").NoOptDefVal = "-"
	flags.BoolVar(&o.Force, "force", false, "build the MILP however large it is")
	return f
}

// finish adds to each flag's help the methods that it is for, and the command's action.
func (f *runFlags) finish(cmd *cobra.Command) {
	cmd.Flags().VisitAll(func(flag *pflag.Flag) {
		if users := f.users(flag.Name); len(users) < len(f.methods) {
			flag.Usage += " [" + strings.Join(users, ", ") + "]"
		}
	})
	cmd.RunE = func(cmd *cobra.Command, args []string) error { return f.run(cmd, args[0]) }
}

func (f *runFlags) users(flag string) []string {
	return slices.DeleteFunc(slices.Clone(f.methods), func(method string) bool { return ignoredFlag(method, flag) })
}

// ignoredFlag reports whether a method of front or solve has no use for a flag,
// which is then refused.
func ignoredFlag(method, flag string) bool {
	among := func(methods ...string) bool { return slices.Contains(methods, method) }
	usesSolver := among(greenfront.Epsilon, greenfront.SmartPool, greenfront.MILP, greenfront.FixAndOptimize)
	thesisFront := among(greenfront.MOALNS, greenfront.MOLNS, greenfront.MOEAD)
	switch flag {
	case "seed", "iterations":
		return among(greenfront.Exact)
	case "start":
		return thesisFront
	case "lp-bound":
		return among(greenfront.Exact, greenfront.Epsilon, greenfront.SmartPool, greenfront.MILP)
	case "solver", "formulation", "solve-limit", "warm-start", "start-method", "solver-log", "force":
		return !usesSolver
	case "points", "random-epsilon":
		return !among(greenfront.Epsilon)
	case "weights", "preset", "polish", "scale":
		return !among(greenfront.SmartPool)
	case "checkpoint":
		return !among(greenfront.Epsilon, greenfront.SmartPool)
	case "resolution":
		return !among(greenfront.Auto, greenfront.Search, greenfront.SmartPool)
	}
	return ignoredThesisFlag(method, flag)
}

// refuseIgnored fails on the first flag that was given and would do nothing.
func (f *runFlags) refuseIgnored(cmd *cobra.Command, isModel bool) (err error) {
	method := f.options.Method
	cmd.Flags().Visit(func(flag *pflag.Flag) {
		among := func(names ...string) bool { return slices.Contains(names, flag.Name) }
		switch {
		case err != nil:
		case ignoredFlag(method, flag.Name):
			err = badInputf("--%s does nothing with --method %s; it is for --method %s", flag.Name, method, strings.Join(f.users(flag.Name), ", "))
		case isModel && (among("formulation", "start", "start-method", "iterations", "force", "resolution") || among("polish") && f.polish):
			err = badInputf("--%s is for scheduling instances, and does nothing with an LP or MPS model", flag.Name)
		case !f.warmStart && (among("start", "start-method") || among("iterations") && method != greenfront.FixAndOptimize):
			err = badInputf("--%s does nothing with --warm-start=false", flag.Name)
		case among("start-method") && f.start != "" && cmd.Name() == "solve":
			err = badInputf("--start-method does nothing with --start")
		case among("resolution") && !f.polish:
			err = badInputf("--resolution does nothing with --polish=false")
		case among("threads", "iterations", "weights", "resolution", "subproblems", "neighbors", "generations") && flag.Value.String() == "0":
			err = badInputf("--%s must be above 0", flag.Name)
		}
	})
	return err
}

// pointsFlag is a count, or "all".
type pointsFlag struct{ count *int }

func (p pointsFlag) Type() string { return "N|all" }

func (p pointsFlag) String() string {
	if *p.count == greenfront.AllPoints {
		return "all"
	}
	return strconv.Itoa(*p.count)
}

func (p pointsFlag) Set(s string) (err error) {
	if *p.count = greenfront.AllPoints; strings.EqualFold(s, "all") {
		return nil
	}
	if *p.count, err = strconv.Atoi(s); err != nil || *p.count < 1 {
		return errors.New("give a whole number of 1 or more, or all")
	}
	return nil
}

// capFlag is a limit that may be absent.
type capFlag struct{ limit **float64 }

func (c capFlag) Type() string { return "number" }

func (c capFlag) String() string {
	if *c.limit == nil {
		return ""
	}
	return strconv.FormatFloat(**c.limit, 'f', -1, 64)
}

func (c capFlag) Set(s string) error {
	v, err := strconv.ParseFloat(s, 64)
	if err != nil || !(v >= 0) || math.IsInf(v, 0) {
		return errors.New("give a number of 0 or more, with a point for decimals")
	}
	*c.limit = &v
	return nil
}

// durationFlag is a positive time; a bare number is seconds.
type durationFlag struct{ value *time.Duration }

func (d durationFlag) Type() string { return "time" }

func (d durationFlag) String() string {
	if *d.value == 0 {
		return ""
	}
	return d.value.String()
}

func (d durationFlag) Set(s string) (err error) {
	if *d.value, err = time.ParseDuration(s); err != nil && strings.Trim(s, "0123456789.") == "" {
		*d.value, err = time.ParseDuration(s + "s")
	}
	if err != nil || *d.value <= 0 {
		return errors.New("give a time above 0, such as 500ms, 30s or 5m")
	}
	return nil
}
