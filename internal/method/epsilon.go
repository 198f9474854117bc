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
	front, err := epsilonFront(ctx, j.run, s)
	if err != nil {
		return err
	}
	j.found = f.solutions(front)
	if err := proveFound(j, f, s); err != nil || j.res.Complete || j.res.Stopped == result.StoppedFinished {
		return err
	}
	return lowerBounds(ctx, j, false)
}

func epsilonOfModel(ctx context.Context, r *run, s *scalar.Session[[]float64]) ([]scalar.Solution[[]float64], error) {
	if !s.Axes()[0].Finite() && !s.Axes()[1].Finite() && r.Points == epsilon.All {
		r.Points = sampledSegments
		r.note("Such a front has no last point, so %d were taken for \"all\".", r.Points)
	}
	return epsilonFront(ctx, r, s)
}

func epsilonFront[S any](ctx context.Context, r *run, s *scalar.Session[S]) ([]scalar.Solution[S], error) {
	settings := epsilonSettings(r.Options)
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
	f := formulate(in, model.Formulation(o.Formulation))
	var caps []int64
	if o.Points == epsilon.All {
		for _, v := range front {
			caps = append(caps, v.Energy)
		}
	} else {
		low, high := front[len(front)-1], front[0]
		for _, eps := range epsilon.Values(f.point(low)[1], f.point(high)[1], epsilonSettings(o)) {
			caps = append(caps, max(low.Energy, int64(math.Floor(eps))*f.steps.Energy))
		}
	}
	caps = slices.Compact(caps)
	if size := model.Estimate(in, f.formulation).Nonzeros * int64(len(caps)); size > maxSubproblemNonzeros && !o.Force {
		return nil, tooLarge("the %d models would have about %d nonzeros in all, past the limit of %d; "+
			"ask for fewer points, or --force", len(caps), size, maxSubproblemNonzeros)
	}
	subproblems := make([]Subproblem, len(caps))
	for i, limit := range caps {
		goal := problem.Goal{MaxEnergy: problem.AtMost(limit)}
		m, err := model.Build(in, model.Settings{Formulation: f.formulation, MaxEnergy: goal.MaxEnergy})
		if err != nil {
			return nil, err
		}
		single := m.MILP.WithObjective(m.MILP.Objectives[0])
		subproblems[i] = Subproblem{Name: numbered("epsilon", i, len(caps)), Goal: goal, MILP: single}
	}
	return subproblems, nil
}
