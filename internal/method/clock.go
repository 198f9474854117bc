package method

import (
	"errors"
	"fmt"

	"github.com/greenfront/greenfront/internal/clock"
	"github.com/greenfront/greenfront/problem"
)

// This file holds what every method does on a clock.

// prepareClock counts the job's instance in steps, takes the plainest bound, and fails
// if one job or one window shows that there is no schedule. A horizon of too many
// steps fails only the methods that need the shop.
func prepareClock(j *job) error {
	if !j.in.HasClock() || j.shop != nil {
		return nil
	}
	pair := j.pair
	if j.task == Solve {
		pair = firstStage(j.goal)
	}
	shop, err := clock.NewShop(j.in, pair, j.goal)
	if errors.Is(err, clock.ErrTooLarge) {
		j.noShop = kindError{ErrTooLarge, err}
		return nil
	}
	if err != nil {
		return kindError{ErrOptions, err}
	}
	if why := shop.Obstacle(); why != "" {
		return fmt.Errorf("%w: %s", ErrInfeasible, why)
	}
	j.shop = shop
	ideal := shop.Ideal()
	if !j.goal.Admits(capped(ideal, j.goal)) {
		return j.infeasible()
	}
	return j.takeCorners([]problem.Value{ideal}, false)
}

// capped returns v with nothing but the objectives that the goal caps.
func capped(v problem.Value, g problem.Goal) (own problem.Value) {
	for _, o := range problem.Objectives() {
		if g.Cap(o).IsSet() {
			own = own.With(o, v.Of(o))
		}
	}
	return own
}

// firstStage returns the goal's objective, with one beside it that takes an algorithm
// no more work. Ties are broken afterwards, in a shop of their own.
func firstStage(g problem.Goal) problem.Pair {
	if g.Minimize != problem.Makespan {
		return problem.Pair{g.Minimize, problem.Makespan}
	}
	for _, o := range problem.Objectives() {
		if o != problem.Makespan && g.Cap(o).IsSet() {
			return problem.Pair{problem.Makespan, o}
		}
	}
	return problem.Pair{problem.Makespan, problem.Energy}
}

// secondStage returns the shop whose optimum breaks the ties of the job's best schedule.
// It reports false if there is nothing to break them by, or no such shop.
func secondStage(j *job) (*clock.Shop, bool) {
	best, found := j.goal.Best(j.known())
	partner, defined := j.in.Partner(j.goal.Minimize)
	if !found || !defined {
		return nil, false
	}
	ties := j.goal.WithCap(j.goal.Minimize, problem.AtMost(best.Of(j.goal.Minimize)))
	ties.Minimize = partner
	shop, err := clock.NewShop(j.in, firstStage(ties), ties)
	return shop, err == nil
}

// takeCorners takes a lower bound on the job's shop: values, in the order of its front,
// of which every schedule within the caps has at least one's in both objectives. With
// none there is no schedule.
func (j *job) takeCorners(corners []problem.Value, bySolver bool) error {
	if len(corners) == 0 {
		j.bySolver = bySolver
		return j.infeasible()
	}
	if j.task == Solve {
		j.raiseBound(corners[0].Of(j.goal.Minimize), bySolver)
		return nil
	}
	j.corners, j.bySolver = corners, bySolver
	return nil
}

// proveByCorners reads a front's proofs off its corners. A point is nondominated if no
// corner dominates it, and the front is complete if it covers every corner.
func proveByCorners(j *job) {
	front, below := j.front(), &clock.Front{}
	j.res.Complete = true
	j.res.LowerBoundCurve = nil
	for _, c := range j.corners {
		below.Add(j.shop.Point(c), problem.Solution{})
		j.res.Complete = j.res.Complete && front.Covers(j.shop.Point(c))
	}
	j.nondominated = func(v problem.Value) bool {
		p := j.shop.Point(v)
		return !below.Covers(clock.Point{X: p.X - 1, Y: p.Y}) && !below.Covers(clock.Point{X: p.X, Y: p.Y - 1})
	}
	if !j.res.Complete {
		drawCorners(j, j.corners)
	}
	if front.Len() == 0 {
		j.note("No schedule was found, and it is not proven that there is none.")
	}
}
