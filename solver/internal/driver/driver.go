// Package driver is what every backend does before and after its solver runs.
// It hands the solver a plain minimisation, and turns the answer into a
// [solver.Result] that claims no more than was shown.
package driver

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"time"

	"github.com/greenfront/greenfront/milp"
	"github.com/greenfront/greenfront/solver"
)

// Undecided is the status of a [Run] that found the model infeasible or
// unbounded. [Solve] settles which.
const Undecided solver.Status = -1

// A Run runs a solver once, until it finishes or ctx ends.
//
// The model has variables, ordered bounds, no empty or free row, and one
// objective to minimise with no constant. The start, if any, is feasible.
// Relax and TimeLimit are already in the model and in ctx, and a model without
// integers has neither start nor cutoff.
//
// The result needs no Objective. Its Bound is −Inf if none is known, and its
// Status is [solver.Interrupted] for any early stop. Its Altered is for changes
// that the solver's [Ranges] do not foretell.
type Run func(ctx context.Context, m *milp.Model, s solver.Settings) (solver.Result, error)

// Solve implements [solver.Solver] with run, for a solver with the given ranges.
func Solve(ctx context.Context, m *milp.Model, s solver.Settings, ranges Ranges, run Run) (solver.Result, error) {
	if err := validate(m, s); err != nil {
		return Nothing(solver.Failed), err
	}
	if s.TimeLimit > 0 {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(ctx, s.TimeLimit)
		defer cancel()
	}
	began := time.Now()
	p := simplify(m, s)
	// A verdict can rest on several runs, and a change in any of them voids it.
	var altered string
	r, err := p.solve(ctx, func(ctx context.Context, m *milp.Model, s solver.Settings) (solver.Result, error) {
		r, err := run(ctx, m, s)
		altered = cmp.Or(altered, ranges.altered(m), r.Altered)
		return r, err
	})
	r.Altered = altered
	if err != nil && altered != "" {
		err = fmt.Errorf("%w (%s)", err, altered)
	}
	switch {
	case err != nil:
		r.Status = solver.Failed
	case r.Status == solver.Interrupted && !errors.Is(ctx.Err(), context.Canceled):
		r.Status = solver.TimeLimit
	}
	if r.Values != nil && r.FirstSolution == 0 {
		r.FirstSolution = max(time.Since(began), 1)
	}
	return p.restore(r), err
}

// Nothing returns a result with no solution and no bound.
func Nothing(status solver.Status) solver.Result {
	return solver.Result{Status: status, Bound: math.Inf(-1)}
}

// HasIntegers reports whether m is more than a linear program.
func HasIntegers(m *milp.Model) bool {
	return slices.ContainsFunc(m.Vars, func(v milp.Var) bool { return v.Integer })
}

// BoundedBelow reports whether the bounds of the variables alone keep the
// objective from falling without end.
func BoundedBelow(m *milp.Model) bool {
	return !slices.ContainsFunc(m.Objectives[0].Terms, func(t milp.Term) bool {
		v := m.Vars[t.Var]
		return t.Coef > 0 && math.IsInf(v.Lower, -1) || t.Coef < 0 && math.IsInf(v.Upper, 1)
	})
}

func validate(m *milp.Model, s solver.Settings) error {
	switch {
	case len(m.Objectives) != 1:
		return fmt.Errorf("the model has %d objectives; a solver takes one", len(m.Objectives))
	case s.TimeLimit < 0:
		return fmt.Errorf("the time limit is %v; it cannot be negative", s.TimeLimit)
	case !(s.AbsoluteGap >= 0) || math.IsInf(s.AbsoluteGap, 0):
		return fmt.Errorf("the absolute gap is %v; it must be finite and at least 0", s.AbsoluteGap)
	case !(s.Tolerance >= 0 && s.Tolerance < 0.5):
		return fmt.Errorf("the tolerance is %v; it must be at least 0 and below 0.5", s.Tolerance)
	case s.Cutoff != nil && math.IsNaN(*s.Cutoff):
		return errors.New("the cutoff is not a number")
	}
	return m.Validate()
}

func (p *plain) solve(ctx context.Context, run Run) (solver.Result, error) {
	if p.infeasible {
		return Nothing(solver.Infeasible), nil
	}
	r, err := once(ctx, run, p.model, p.settings)
	if err == nil && p.gapHidesCutoff(r) {
		r, err = p.closeGap(ctx, run, r)
	}
	if err == nil && r.Status == Undecided {
		return p.settle(ctx, run)
	}
	if err == nil && r.Status == solver.Optimal && !p.beatsCutoff(r.Objective) {
		r.Status = solver.Infeasible
	}
	return r, err
}

// once runs the solver if there is anything to solve and any time to do it in.
func once(ctx context.Context, run Run, m *milp.Model, s solver.Settings) (solver.Result, error) {
	if len(m.Vars) == 0 {
		return solver.Result{Status: solver.Optimal, Values: []float64{}}, nil
	}
	if ctx.Err() != nil {
		return Nothing(solver.Interrupted), nil
	}
	r, err := run(ctx, m, s)
	broken := brokenTest(m, s.Tolerance)
	r.Pool = slices.DeleteFunc(r.Pool, broken)
	if r.Values != nil && broken(r.Values) {
		r.Values, r.Bound = nil, math.Inf(-1)
	}
	if r.Values != nil {
		r.Objective = m.Objectives[0].Value(r.Values)
	} else if err == nil && r.Status == solver.Optimal {
		err = errors.New("the solver claimed an optimum, but its values are missing or break the model")
	}
	return r, err
}

// brokenTest returns a test for values that miss m by far more than tolerances
// explain. Solvers do at times pass a relaxation's values off as a solution.
func brokenTest(m *milp.Model, tolerance float64) func([]float64) bool {
	tolerance = max(tolerance, defaultTolerance)
	largest := 1.0
	for _, r := range m.Rows {
		for _, t := range r.Terms {
			largest = max(largest, math.Abs(t.Coef))
		}
	}
	const slack = 1e-3
	return func(values []float64) bool {
		for j, v := range m.Vars {
			if v.Integer && math.Abs(values[j]-math.Round(values[j])) > slack+tolerance {
				return true
			}
		}
		return m.Check(values, slack+10*tolerance*largest) != nil
	}
}

// gapHidesCutoff reports whether the solver stopped at a solution that misses
// the cutoff while one that beats it could still lie within the gap.
func (p *plain) gapHidesCutoff(r solver.Result) bool {
	return r.Status == solver.Optimal && p.settings.AbsoluteGap > 0 &&
		!p.beatsCutoff(r.Objective) && p.beatsCutoff(r.Bound)
}

func (p *plain) closeGap(ctx context.Context, run Run, first solver.Result) (solver.Result, error) {
	s := p.settings
	s.AbsoluteGap = 0
	r, err := once(ctx, run, p.model, s)
	if r.Values == nil || r.Objective > first.Objective {
		r.Values, r.Objective = first.Values, first.Objective
	}
	r.Bound = max(r.Bound, first.Bound)
	r.Pool = append(first.Pool, r.Pool...)
	r.StartAccepted = first.StartAccepted
	r.FirstSolution = first.FirstSolution
	return r, err
}

// settle decides between infeasible and unbounded. A MILP with rational data
// is unbounded just when it has a solution and its relaxation has no optimum.
func (p *plain) settle(ctx context.Context, run Run) (solver.Result, error) {
	s := solver.Settings{Tolerance: p.settings.Tolerance, NoPresolve: true, Log: p.settings.Log}
	r, err := once(ctx, run, p.model.WithObjective(milp.Objective{Name: "feasibility"}), s)
	switch {
	case err != nil || r.Status == solver.Interrupted:
		return Nothing(solver.Interrupted), err
	case r.Status == solver.Infeasible:
		return Nothing(solver.Infeasible), nil
	case r.Status != solver.Optimal:
		return Nothing(solver.Failed), errors.New("the solver cannot tell whether the model is infeasible or unbounded")
	}
	relaxed := *p.model
	relaxed.Vars = relax(relaxed.Vars)
	r, err = once(ctx, run, &relaxed, s)
	switch {
	case err != nil || r.Status == solver.Interrupted:
		return Nothing(solver.Interrupted), err
	case r.Status != Undecided:
		err := errors.New("the solver called the model infeasible or unbounded, but it is neither")
		return Nothing(solver.Failed), err
	}
	return Nothing(solver.Unbounded), nil
}
