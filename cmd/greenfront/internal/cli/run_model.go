package cli

import (
	"cmp"
	"context"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/greenfront/greenfront"
	"github.com/greenfront/greenfront/cmd/greenfront/internal/exchange"
	"github.com/greenfront/greenfront/internal/files/textio"
	"github.com/greenfront/greenfront/internal/method"
	"github.com/greenfront/greenfront/problem"
	"github.com/greenfront/greenfront/result"
)

// settleObjectives reads the flags whose words depend on the input: a model has names of its own.
func (f *runFlags) settleObjectives(cmd *cobra.Command, isModel bool) error {
	given, isSolve := cmd.Flags().Changed, cmd.Name() == "solve"
	switch {
	case isModel && isSolve && given("objective"):
		f.objectives = f.objective
	case isModel:
	case given("instance"):
		return badInputf("--instance is for an LP or MPS model that export wrote")
	case isSolve && given("objectives"):
		return badInputf("--objectives is for an LP or MPS model; give an instance --objective")
	case isSolve:
		if err := (choice{&f.objective, objectiveNames(problem.Objectives())}).Set(f.objective); err != nil {
			return badInputf("invalid argument %q for \"--objective\" flag: %w", f.objective, err)
		}
	case given("objectives"):
		pair := pairFlag{&f.options.Objectives}
		if err := pair.Set(f.objectives); err != nil {
			return badInputf("invalid argument %q for \"--objectives\" flag: %w", f.objectives, err)
		}
		f.objectives = pair.String()
	}
	if isModel && !given("objective") {
		f.objective = ""
	}
	if isModel && f.options.Method == greenfront.Auto {
		f.options.Method = method.MILPNames()[0]
		if isSolve {
			f.options.Method = greenfront.MILP
		}
	}
	return nil
}

// loadModel reads a model and any instance of it, and returns the call that solves it.
func (f *runFlags) loadModel(cmd *cobra.Command, path string) (solveFunc, error) {
	m, notes, err := f.readModel(path)
	if err != nil {
		return nil, badInput(err)
	}
	if flags := cmd.Flags(); flags.Changed("objectives") || flags.Changed("objective") {
		var more []string
		m, more, err = exchange.ChooseObjectives(m, f.objectives)
		if err != nil {
			return nil, badInputf("%s: --objectives: %w", textio.Printable(path), err)
		}
		notes = append(notes, more...)
	}
	var in *problem.Instance
	if f.instancePath != "" {
		names := strings.ToLower(f.objectives)
		for _, o := range m.Objectives {
			names += "," + o.Name
		}
		in, err = f.instance.read(f.app, f.instancePath, strings.Contains(names, problem.Cost.String()), f.quiet)
		if err == nil {
			err = badInput(exchange.CheckExportedFor(in, path))
		}
	}
	solve := greenfront.SolveMILP
	if cmd.Name() == "front" {
		solve = greenfront.FrontMILP
	}
	return func(ctx context.Context, o greenfront.Options) (*result.Result, error) {
		if !cmd.Flags().Changed("points") {
			o.Points = 0 // which gives a linear program its corners
		}
		res, err := solve(ctx, m, o)
		if err != nil {
			return nil, err
		}
		res.Notes = slices.Concat(notes, res.Notes)
		return f.withSchedules(res, in), nil
	}, err
}

// withSchedules keeps the model's own result if its points are no schedules, so that it is not lost.
func (f *runFlags) withSchedules(res *result.Result, in *problem.Instance) *result.Result {
	if in == nil {
		return res
	}
	laidOut, err := exchange.WithSchedules(res, in)
	if err != nil {
		f.lateErr = badInputf("%s: %w; the result was written without schedules", textio.Printable(f.instancePath), err)
	}
	return cmp.Or(laidOut, res)
}
