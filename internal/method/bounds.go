package method

import (
	"cmp"
	"context"
	"math"
	"slices"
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
	curveCorners = 400
)

// lowerBounds gives every bound that needs no solver, after a method that could not finish its proof.
func lowerBounds(ctx context.Context, j *job) error {
	if err := relaxedBounds(ctx, j, false); err != nil {
		return err
	}
	return columnBounds(ctx, j)
}

// relaxedBounds raises the run's bound, or draws its front's curve: first without
// a solver and then, if asked and HiGHS is there, by LPs. Its effort follows
// from the options and not from the clock. It fails if the bounds prove the
// caps impossible.
func relaxedBounds(ctx context.Context, j *job, withLP bool) error {
	if j.in.HasClock() {
		return clockBounds(ctx, j)
	}
	if err := bound.Supported.Check(j.in, j.goal); err != nil {
		j.note("There is no lower bound, as %v.", err)
		return nil
	}
	goal := &j.goal
	if j.task == Front {
		goal = nil
	}
	seconds := boundSeconds(j)
	effort, fits := fitBoundEffort(j, int(seconds*relaxationShare*arcsPerSecond))
	if !fits {
		return nil
	}
	curve, supports := j.relaxation().Curve(goal, effort, func() bool { return ctx.Err() != nil })
	j.curve = curve
	if err := takeCurve(j, false); err != nil || !withLP {
		return err
	}
	tightenByLPs(ctx, j, curve, supports, seconds*lpShare)
	return takeCurve(j, true)
}

// takeCurve draws the job's curve, or raises its bound to that. BySolver says who vouches
// for what the curve has gained since it was last taken.
func takeCurve(j *job, bySolver bool) error {
	if j.task == Front {
		drawCorners(j, j.curve.Corners(curveCorners))
		if j.pair[0] == problem.Energy {
			slices.Reverse(j.res.LowerBoundCurve)
		}
		return nil
	}
	least, feasible := j.curve.For(j.goal)
	if !feasible {
		j.bySolver = bySolver
		return j.infeasible()
	}
	if least > j.bound {
		j.raiseBound(least, bySolver)
	}
	return nil
}

// drawCorners makes them the result's lower-bound curve.
func drawCorners(j *job, corners []problem.Value) {
	j.res.LowerBoundCurve = nil
	for _, c := range corners {
		j.res.LowerBoundCurve = append(j.res.LowerBoundCurve, result.NewCorner(j.in, j.pair, c))
	}
}

// tightenByLPs adds the LPs that HiGHS solves in time. One that it does not solve
// adds nothing.
func tightenByLPs(ctx context.Context, j *job, curve *bound.Curve, supports []bound.Support, seconds float64) {
	chosen := []int{len(supports) - 1}
	if j.task == Front {
		chosen = []int{0}
		for i := 1; i < frontLPs && len(supports) > frontLPs; i++ {
			chosen = append(chosen, len(supports)*(2*i-1)/(2*frontLPs-2))
		}
	} else if j.goal.Minimize == problem.Energy && !j.goal.MaxMakespan.IsSet() {
		return // the least energy is exact already
	}
	columns := int(lpColumns * math.Sqrt(seconds/float64(len(chosen))))
	if columns < bound.EnoughArcs(j.in)+4*j.in.Jobs()*j.in.Machines() {
		return // it would be no tighter
	}
	if err := lpMemory(j, columns); err != nil {
		j.note("The lower bound does without LPs, which need %v.", err)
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
		lp := j.relaxation().NewProgram(supports[at], at > 0, columns)
		res, err := highs.Solve(ctx, lp.Model, solver.Settings{Relax: true})
		if err == nil && res.Status == solver.Optimal && res.Altered == "" {
			lp.Apply(curve, res.Objective)
			j.res.Run.Versions[highs.Name()] = highs.Version()
		}
	}
}

// boundSeconds is the run's time, as far as the effort on a bound follows from it. A gap may
// end the run long before its limit, and its bound must not be what takes the time.
func boundSeconds(j *job) float64 {
	const most, mostWithGap = 200, 20
	seconds := min(cmp.Or(j.TimeLimit, defaultTime(j.in)).Seconds(), most)
	if j.Gap > 0 {
		return min(seconds, mostWithGap)
	}
	return seconds
}
