package greenfront

import (
	"cmp"
	"context"
	"math"
	"time"

	"github.com/greenfront/greenfront/internal/bound"
	"github.com/greenfront/greenfront/internal/solvers"
	"github.com/greenfront/greenfront/problem"
	"github.com/greenfront/greenfront/result"
	"github.com/greenfront/greenfront/solver"
)

const (
	// A run's bounds are sized to take these shares of its time: the one that
	// needs no solver, and the LPs.
	relaxationShare, lpShare = 0.02, 0.05
	// arcsPerSecond is about the speed of the former. An LP of lpColumns takes
	// about a second, and one of twice as many four.
	arcsPerSecond, lpColumns = 1e9, 15_000
	// frontLPs is how many lines of a front's curve come from an LP.
	frontLPs = 4
	// curveCorners is how finely a result draws the curve.
	curveCorners = 200
)

// lowerBounds raises the run's bound, or draws its front's curve: first without
// a solver and then, if asked and HiGHS is there, by LPs. Its effort follows
// from the options and not from the clock. It fails if the bounds prove the
// caps impossible.
func (s *scheduling) lowerBounds(ctx context.Context, withLP bool) error {
	goal := &s.goal
	if s.isFront {
		goal = nil
	}
	seconds := min(cmp.Or(s.TimeLimit, defaultTime(s.in)).Seconds(), 200)
	effort, fits := s.fitBoundEffort(int(seconds * relaxationShare * arcsPerSecond))
	if !fits {
		return nil
	}
	curve, supports := s.relax().Curve(goal, effort, func() bool { return ctx.Err() != nil })
	ownBound, ownFeasible := curve.For(s.goal)
	if withLP {
		s.tighten(ctx, curve, supports, seconds*lpShare)
	}
	if s.isFront {
		s.res.LowerBoundCurve = nil
		for _, c := range curve.Corners(curveCorners) {
			s.res.LowerBoundCurve = append(s.res.LowerBoundCurve, result.Corner{
				Makespan: result.NumberOf(s.in.TimeScale(), c.Makespan), Energy: result.NumberOf(s.in.EnergyScale(), c.Energy),
			})
		}
		return nil
	}
	least, feasible := curve.For(s.goal)
	if !feasible {
		s.bySolver = ownFeasible
		return s.infeasible()
	}
	s.raiseBound(least, least > ownBound)
	return nil
}

// tighten adds the LPs that HiGHS solves in time. One that it does not solve
// adds nothing.
func (s *scheduling) tighten(ctx context.Context, curve *bound.Curve, supports []bound.Support, seconds float64) {
	chosen := []int{len(supports) - 1}
	if s.isFront {
		chosen = []int{0}
		for i := 1; i < frontLPs && len(supports) > frontLPs; i++ {
			chosen = append(chosen, len(supports)*(2*i-1)/(2*frontLPs-2))
		}
	} else if s.goal.Minimize == problem.Energy && !s.goal.MaxMakespan.IsSet() {
		return // the least energy is exact already
	}
	columns := int(lpColumns * math.Sqrt(seconds/float64(len(chosen))))
	if columns < bound.EnoughArcs(s.in)+4*s.in.Jobs()*s.in.Machines() {
		return // it would be no tighter
	}
	if err := s.lpMemory(columns); err != nil {
		s.note("The lower bound does without LPs, which need %v.", err)
		return
	}
	highs, err := solvers.Open("highs")
	if err != nil {
		return
	}
	if _, limited := ctx.Deadline(); limited {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(ctx, time.Duration(2*seconds*float64(time.Second)))
		defer cancel()
	}
	for _, at := range chosen {
		if ctx.Err() != nil {
			return
		}
		lp := s.relax().NewProgram(supports[at], at > 0, columns)
		if res, err := highs.Solve(ctx, lp.Model, solver.Settings{Relax: true}); err == nil && res.Status == solver.Optimal && res.Altered == "" {
			lp.Apply(curve, res.Objective)
			s.res.Run.Versions[highs.Name()] = highs.Version()
		}
	}
}
