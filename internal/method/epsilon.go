package method

import (
	"context"
	"math"
	"slices"

	"github.com/greenfront/greenfront/epsilon"
	"github.com/greenfront/greenfront/model"
	"github.com/greenfront/greenfront/problem"
	"github.com/greenfront/greenfront/result"
	"github.com/greenfront/greenfront/scalar"
)

const (
	// sampledSegments is how many ε stand in for all points of a continuous front.
	sampledSegments = 100
	// maxSubproblemNonzeros bounds all of a run's subproblems together.
	maxSubproblemNonzeros = 10 * MaxModelNonzeros
)

func runEpsilon(ctx context.Context, j *job) error {
	// A walk over all points is there to check the exact engine, so it borrows
	// nothing from it.
	f, s, err := newSession(ctx, j, j.Points != epsilon.All)
	if err != nil {
		return err
	}
	settings := epsilonSettings(j.Options)
	// A cap on the makespan shortens the clock, where one on another objective is a dense row.
	settings.CapFirst = j.in.HasClock() && f.pair[0] == problem.Makespan
	front, err := epsilonFront(ctx, j.run, s, settings)
	if err != nil {
		return err
	}
	j.found = f.solutions(front)
	if err := proveFound(j, f, s); err != nil || j.res.Complete || j.res.Stopped == result.StoppedFinished {
		return err
	}
	return lowerBounds(ctx, j)
}

func epsilonOfModel(ctx context.Context, r *run, s *scalar.Session[[]float64]) ([]scalar.Solution[[]float64], error) {
	if !s.Axes()[0].Finite() && !s.Axes()[1].Finite() && r.Points == epsilon.All {
		r.Points = sampledSegments
		r.note("Such a front has no last point, so %d were taken for \"all\".", r.Points)
	}
	return epsilonFront(ctx, r, s, epsilonSettings(r.Options))
}

func epsilonFront[S any](
	ctx context.Context, r *run, s *scalar.Session[S], settings epsilon.Settings,
) ([]scalar.Solution[S], error) {
	settings.Progress = r.advance
	return findFront(ctx, r, s, func() ([]scalar.Solution[S], bool, error) {
		front, err := epsilon.Front(ctx, s, settings)
		return front, epsilon.Settled(s, settings), err
	})
}

func epsilonSettings(o Options) epsilon.Settings {
	return epsilon.Settings{Points: o.Points, Random: o.RandomEpsilon, Seed: o.Seed}
}

// epsilonSubproblems returns a model for each ε between the ends of the front.
func epsilonSubproblems(in *problem.Instance, o Options, front []problem.Value) ([]Subproblem, error) {
	f := formulatePair(in, model.Formulation(o.Formulation), o.pair(Front, in), problem.Goal{})
	capped := f.pair[1]
	var caps []int64
	if o.Points == epsilon.All {
		for _, v := range front {
			caps = append(caps, v.Of(capped))
		}
	} else {
		low, high := front[len(front)-1], front[0]
		for _, eps := range epsilon.Values(f.point(low)[1], f.point(high)[1], epsilonSettings(o)) {
			caps = append(caps, max(low.Of(capped), int64(math.Floor(eps))*f.steps.Of(capped)))
		}
	}
	caps = slices.Compact(caps)
	size := float64(f.settings(problem.Goal{}).Estimate(in).Nonzeros) * float64(len(caps))
	if size > maxSubproblemNonzeros && !o.Force {
		return nil, tooLarge("the %d models would have about %.0f nonzeros in all, past the limit of %d; "+
			"ask for fewer points, or --force", len(caps), size, maxSubproblemNonzeros)
	}
	subproblems := make([]Subproblem, len(caps))
	for i, limit := range caps {
		goal := problem.Goal{Minimize: f.pair[0]}.WithCap(capped, problem.AtMost(limit))
		m, err := model.Build(in, f.settings(goal))
		if err != nil {
			return nil, err
		}
		single := m.MILP.WithObjective(m.MILP.Objectives[0])
		subproblems[i] = Subproblem{Name: numbered("epsilon", i, len(caps)), Goal: goal, MILP: single}
	}
	return subproblems, nil
}
