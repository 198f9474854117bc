package greenfront

import (
	"context"
	"time"

	"github.com/greenfront/greenfront/format"
	"github.com/greenfront/greenfront/internal/bound"
	"github.com/greenfront/greenfront/internal/solvers"
	"github.com/greenfront/greenfront/problem"
	"github.com/greenfront/greenfront/solver"
)

const (
	// lpShare is the most of a heuristic's time that LP bounds may take.
	lpShare = 0.05
	// lpColumnsPerSecond sizes an LP for its time.
	lpColumnsPerSecond = 15_000
	// frontLPs is how many lines of a front's curve come from an LP.
	frontLPs = 5
	// curveCorners is how finely a result draws the curve.
	curveCorners = 200
)

// lpEffort returns the time to size LP bounds for, in a run that ends at the
// deadline, or at none.
func (s *scheduling) lpEffort(deadline time.Time) time.Duration {
	switch {
	case s.NoLPBound:
		return 0
	case deadline.IsZero():
		return time.Duration(lpShare * float64(defaultTime(s.in)))
	}
	return min(10*time.Second, time.Duration(lpShare*float64(time.Until(deadline))))
}

// lowerBounds raises the run's bound, or draws its front's curve, first without
// a solver and then, if HiGHS is there, by LPs sized for that effort. It fails
// if the bounds prove the caps impossible.
func (s *scheduling) lowerBounds(ctx context.Context, effort time.Duration) error {
	goal := &s.goal
	if s.isFront {
		goal = nil
	}
	steps := min(max(10_000_000/(s.in.Jobs()*s.in.Machines()), 40), 300)
	curve, supports := s.relax().Curve(goal, steps, func() bool { return ctx.Err() != nil })
	if effort > 0 {
		s.tighten(ctx, curve, supports, effort)
	}
	if s.isFront {
		s.res.LowerBoundCurve = nil
		for _, c := range curve.Corners(curveCorners) {
			s.res.LowerBoundCurve = append(s.res.LowerBoundCurve, format.Corner{
				Makespan: format.NumberOf(s.in.TimeScale(), c.Makespan), Energy: format.NumberOf(s.in.EnergyScale(), c.Energy),
			})
		}
		return nil
	}
	least, feasible := curve.For(s.goal)
	if !feasible {
		return s.infeasible()
	}
	s.bound = max(s.bound, least)
	return nil
}

// tighten adds the LPs that HiGHS solves in time. One that it does not solve
// adds nothing.
func (s *scheduling) tighten(ctx context.Context, curve *bound.Curve, supports []bound.Support, effort time.Duration) {
	chosen := []int{len(supports) - 1}
	if s.isFront {
		chosen = []int{0}
		for i := 1; i < frontLPs && len(supports) > frontLPs; i++ {
			chosen = append(chosen, len(supports)*(2*i-1)/(2*frontLPs-2))
		}
	} else if s.goal.Minimize == problem.Energy && !s.goal.MaxMakespan.IsSet() {
		return // the least energy is exact already
	}
	columns := int(effort.Seconds()*lpColumnsPerSecond) / len(chosen)
	highs, err := solvers.Open("highs")
	if err != nil || columns < 12*s.in.Jobs() {
		return
	}
	if _, limited := ctx.Deadline(); limited {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(ctx, 2*effort)
		defer cancel()
	}
	for _, at := range chosen {
		if ctx.Err() != nil {
			return
		}
		lp := s.relax().NewProgram(supports[at], at > 0, columns)
		if res, err := highs.Solve(ctx, lp.Model, solver.Settings{Relax: true}); err == nil && res.Status == solver.Optimal {
			lp.Apply(curve, res.Objective)
			s.res.Run.Versions[highs.Name()] = highs.Version()
		}
	}
}
