package method

import (
	"context"
	"math"
	"sync/atomic"
	"time"

	"github.com/greenfront/greenfront/heuristics/search"
	"github.com/greenfront/greenfront/internal/colgen"
	"github.com/greenfront/greenfront/problem"
)

// This file tightens the bounds of an instance without a clock by column generation.

const (
	// columnShare is its part of a run's time, where it has no thread of its own.
	columnShare = 0.2
	// frontPlaces is how many points of a front share that.
	frontPlaces = 6
	// iterationsPerSecond is about the search's speed.
	iterationsPerSecond = 200_000
)

// wantsLeastMakespan reports whether the job's bound is on the makespan alone.
func wantsLeastMakespan(j *job) bool {
	return j.task == Solve && j.goal.Minimize == problem.Makespan && !j.goal.MaxEnergy.IsSet()
}

// A turn is when column generation runs, with regard to a heuristic.
type turn int

const (
	never turn = iota
	before
	beside
	after
)

// columnsTurn lets a bound on the makespan come early, as it can end a search. One on the
// energy is fitted to what the search has found. So is any with iterations, which then
// give the heuristic's own schedule whatever the bound does.
func columnsTurn(j *job) turn {
	isUncapped := j.task == Solve && !j.goal.Cap(j.goal.Minimize.Other()).IsSet()
	switch {
	case j.curve == nil || j.in.Jobs() > colgen.MaxJobs:
		return never
	case isUncapped && j.goal.Minimize == problem.Energy:
		return never // the least energy is exact already
	case !wantsLeastMakespan(j) || j.Iterations > 0:
		return after
	case j.Method == Search && j.Threads > 1:
		return beside
	}
	return before
}

// columnBounds tightens the job's bound or curve.
func columnBounds(ctx context.Context, j *job) error {
	switch {
	case columnsTurn(j) == never || ctx.Err() != nil:
		return nil
	case wantsLeastMakespan(j):
		return proveMakespan(ctx, j)
	}
	ctx, cancel := withinShare(ctx, 0.9) // the rest is for writing the result
	defer cancel()
	return tightenCurve(ctx, j)
}

// columnSettings size the effort by the options and not by the clock, so that a run repeats.
func columnSettings(j *job, share float64) colgen.Settings {
	seconds := boundSeconds(j)
	if j.TimeLimit == 0 && j.Iterations > 0 {
		seconds = min(seconds, float64(j.Iterations)/iterationsPerSecond)
	}
	return colgen.Settings{Effort: int(share * seconds * colgen.EffortPerSecond), Threads: j.Threads}
}

// fastestKnown returns the fastest of the job's schedules and of a very short search.
func fastestKnown(ctx context.Context, j *job) problem.Solution {
	const iterationsPerJob = 100
	settings := search.Settings{Iterations: iterationsPerJob * j.in.Jobs(), Starts: schedulesOf(j.known())}
	best, _ := search.Solve(ctx, j.in, problem.Goal{}, settings) // without caps it finds one
	return best.Solution
}

// proveMakespan raises the bound on the makespan. Before a search it may take twice its
// share of the time, should the machine be slow.
func proveMakespan(ctx context.Context, j *job) error {
	if columnsTurn(j) != after {
		var cancel context.CancelFunc
		ctx, cancel = withinShare(ctx, 2*columnShare)
		defer cancel()
	}
	res := colgen.LeastMakespan(ctx, j.relaxation(), fastestKnown(ctx, j), j.bound, columnSettings(j, columnShare))
	return takeLeastMakespan(j, res)
}

// takeLeastMakespan gives a schedule that column generation found to a timed search.
// The result of any other method must be its own.
func takeLeastMakespan(j *job, res colgen.Result) error {
	j.raiseBound(res.Bound, j.bySolver && res.Bound <= j.bound)
	if j.bound > j.goal.MaxMakespan.Limit() {
		return j.infeasible()
	}
	if res.Schedule == nil || j.Method != Search || j.Iterations > 0 {
		return nil
	}
	v, err := j.in.Evaluate(res.Schedule)
	if err != nil {
		return err
	}
	optimum := problem.Solution{Schedule: res.Schedule, Value: v}
	j.found, j.starts = append(j.found, optimum), append(j.starts, optimum)
	recordImprovement(j, v.Makespan)
	return nil
}

// searchBesideColumns gives half of the threads to the bound on the makespan, and ends
// both as soon as the search meets that.
func searchBesideColumns(ctx context.Context, j *job, settings search.Settings) error {
	both, cancel := context.WithCancel(ctx)
	defer cancel()
	var best, bound atomic.Int64
	best.Store(math.MaxInt64)
	stopIfMet := func(into *atomic.Int64, value int64) {
		into.Store(value)
		if best.Load() <= bound.Load() {
			cancel()
		}
	}
	columns := colgen.Settings{
		Effort: int(settings.TimeLimit.Seconds() * 2 * colgen.EffortPerSecond), Threads: j.Threads / 2,
		Enough: best.Load, Raised: func(value int64) { stopIfMet(&bound, value) },
	}
	proof, least, known := make(chan colgen.Result), j.bound, fastestKnown(ctx, j)
	go func() {
		res := colgen.LeastMakespan(both, j.relaxation(), known, least, columns)
		if res.Schedule != nil {
			cancel()
		}
		proof <- res
	}()

	own := settings
	own.Threads -= columns.Threads
	own.Improved = func(value int64) {
		settings.Improved(value)
		stopIfMet(&best, value)
	}
	found, err := search.Solve(both, j.in, j.goal, own)
	wasMet := both.Err() != nil && ctx.Err() == nil
	cancel()
	res := <-proof
	if err := takeOptimum(j, found, err); err != nil {
		return err
	}
	if err := takeLeastMakespan(j, res); err != nil || !wasMet || !j.in.HasEnergy() {
		return err
	}
	// The search was stopped before it could break the tie, which takes a tenth of its time.
	settings.Starts, settings.Bound = schedulesOf(j.known()), j.bound
	settings.TimeLimit = min(timeFor(ctx, 1), max(time.Millisecond, settings.TimeLimit/10))
	return searchOptimum(ctx, j, settings)
}

// tightenCurve raises the curve where the job's schedules are furthest from it.
func tightenCurve(ctx context.Context, j *job) error {
	if j.task == Solve {
		if best, ok := j.goal.Best(j.known()); ok && best.Of(j.goal.Minimize) > j.bound {
			colgen.LeastEnergy(ctx, j.relaxation(), j.curve, best, capToProve(j, best), columnSettings(j, columnShare))
		}
		return takeCurve(j, false)
	}
	points := j.front().Items()
	if len(points) == 0 {
		return nil
	}
	settings := columnSettings(j, columnShare*float64(min(j.Threads, 2))/frontPlaces)
	fastest, _ := problem.Goal{}.Best(points)
	j.curve.Makespan = colgen.LeastMakespan(ctx, j.relaxation(), fastest, j.curve.Makespan, settings).Bound
	var tried []int64
	for place := 1; place < frontPlaces && ctx.Err() == nil; place++ {
		point, ok := furthestFromCurve(j, points, tried)
		if !ok {
			break
		}
		tried = append(tried, point.Makespan)
		colgen.LeastEnergy(ctx, j.relaxation(), j.curve, point, point.Makespan, settings)
	}
	return takeCurve(j, false)
}

// capToProve returns the makespan under which a bound on the energy would prove a schedule optimal.
func capToProve(j *job, best problem.Solution) int64 {
	if j.goal.Minimize == problem.Energy {
		return j.goal.MaxMakespan.Limit()
	}
	return max(0, best.Makespan-1)
}

// furthestFromCurve returns the point whose lesser gap, in makespan or energy, is the
// greatest. It leaves out those near a makespan that was tried.
func furthestFromCurve(j *job, points []problem.Solution, tried []int64) (furthest problem.Solution, ok bool) {
	const near = 0.08
	widest := 0.0
	for _, p := range points {
		gap := 1 - max(
			float64(j.curve.EnergyAt(p.Makespan))/float64(p.Energy),
			float64(j.curve.MakespanAt(p.Energy))/float64(p.Makespan))
		for _, makespan := range tried {
			if math.Abs(float64(makespan-p.Makespan)) <= near*float64(makespan) {
				gap = 0
			}
		}
		if gap > widest {
			furthest, widest = p, gap
		}
	}
	return furthest, widest > 0
}
