package method

import (
	"context"

	"github.com/greenfront/greenfront/exact"
	"github.com/greenfront/greenfront/internal/frontier"
	"github.com/greenfront/greenfront/model"
	"github.com/greenfront/greenfront/problem"
	"github.com/greenfront/greenfront/scalar"
)

// This file sets up the MILPs of an instance, for the methods that solve them.

// The largest MILP that is built without [Options.Force].
const (
	MaxModelVars     = 1_000_000
	MaxModelNonzeros = 10_000_000
)

// screenMemory bounds the tables that rule out variables for one solve.
const screenMemory = 32 << 20

// CheckModelSize fails if the instance's model is not worth building, or if so
// many solves of it at a time would not fit in memory. The error offers the
// alternative, and wraps [ErrTooLarge].
func CheckModelSize(in *problem.Instance, f model.Formulation, solves int, alternative string) error {
	size := model.Estimate(in, f)
	if size.Vars > MaxModelVars || size.Nonzeros > MaxModelNonzeros {
		return tooLarge("the %s model would have about %d variables and %d nonzeros, "+
			"and past %d or %d a solver does not get far; use %s, or --force to build it anyway",
			f, size.Vars, size.Nonzeros, MaxModelVars, MaxModelNonzeros, alternative)
	}
	if err := modelMemory(f, size, int64(solves)); err != nil {
		return tooLarge("%v; use %s, or --force", err, alternative)
	}
	return nil
}

// checkFormulation fails if the formulation does not support the job.
func checkFormulation(j *job) error {
	f := model.Formulation(j.Formulation)
	if !f.HasEnergy() && (j.task == Front || j.goal.Features()&problem.EnergyObjective != 0) {
		return errNoEnergyIn(f)
	}
	if err := f.Support().Check(j.in, j.goal); err != nil {
		return kindError{ErrOptions, err}
	}
	j.res.Run.Options["formulation"] = j.Formulation
	return nil
}

func errNoEnergyIn(f model.Formulation) error {
	return badOptions("the %s formulation has no energy; use %s or %s", f, model.Compact, model.Thesis)
}

// newSession checks that the model is worth building, and opens the solver. With
// screened, a small model leaves out what the exact engine's bound rules out.
func newSession(ctx context.Context, j *job, screened bool) (*formulated, *session, error) {
	if err := checkFormulation(j); err != nil {
		return nil, nil, err
	}
	formulation, solves, alternative := model.Formulation(j.Formulation), j.Threads, "--method search"
	if j.task == Solve {
		solves, alternative = 1, "--method search or fix-and-optimize"
	}
	if !j.Force {
		if err := CheckModelSize(j.in, formulation, solves, alternative); err != nil {
			return nil, nil, err
		}
	}
	backend, err := openSolver(j.run)
	if err != nil {
		return nil, nil, err
	}
	f := formulate(j.in, formulation)
	if !j.ColdStart && (j.task == Front || len(j.starts) == 0) {
		f.suggest = newStarter(j).suggest
	}
	small := j.in.Jobs() <= frontier.ExactJobs
	if small && screened && !j.ColdStart {
		f.screen = func(g problem.Goal) func(int, int, int) bool { return exact.Screen(ctx, j.in, g, screenMemory) }
	}
	settings := sessionSettings(j.run)
	settings.NoHeuristics = small && f.suggest != nil // the start is then nearly always optimal
	s := scalar.NewSession(f, backend, settings)
	for _, start := range j.starts {
		if _, err := s.Offer(start.Schedule, userSource); err != nil {
			return nil, nil, err
		}
	}
	return f, s, nil
}

// proveFound holds the session's proofs against every schedule of the job's front.
func proveFound(j *job, f *formulated, s *session) error {
	points, countable := make([]scalar.Point, len(j.found)), true
	for i, found := range j.found {
		if _, err := s.Offer(found.Schedule, j.Method); err != nil {
			return err
		}
		points[i] = f.point(found.Value)
		countable = countable && max(points[i][0], points[i][1]) < exactSteps
	}
	j.res.Complete = countable && len(points) > 0 && s.Complete(points)
	if _, resolved := s.Resolution(points); j.res.Complete || !countable || !resolved {
		j.res.CompleteTo = nil
	}
	j.nondominated = func(v problem.Value) bool { return countable && s.Nondominated(f.point(v)) }
	recordStarts(j, f, s.Report())
	return nil
}
