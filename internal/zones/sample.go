package zones

import (
	"context"
	"math"
	"slices"

	"github.com/greenfront/greenfront/internal/prover"
	"github.com/greenfront/greenfront/internal/vectors"
)

const (
	// The margin starts at firstMargin of each range, and shrinks by a factor in each round.
	firstMargin, shrinkage = 0.4, 0.7
	// leastMargin is for continuous objectives, on which a round would never find all points.
	leastMargin = 1e-4
	// A sample is picked once a round ends with so many times its size, or else at twice that.
	surplus = 1.5
)

// Sample returns up to count nondominated points that are spread over the front, each objective's
// best among them as far as count allows. It reports whether all its solves were settled.
//
//	find each objective's best point
//	for an ever smaller margin, until there are enough points:
//	    let each point cover all that beats it by less than the margin in every objective
//	    while a zone is left, take the least sum of the scaled objectives within it
//	keep the points that are furthest apart
//
// After each round the points are an additive ε-approximation of the front, with ε the margin. A
// front of no more than count points is found whole.
func Sample(
	ctx context.Context, s *Session, count int, progress func(done float64),
) (front []Solution, settled bool, err error) {
	r := sampler{Session: s, count: count, progress: progress}
	settled, err = untilUnrefuted(ctx, s, func() (bool, error) { return r.pass(ctx) })
	front = r.pick(ctx.Err() != nil)
	isUnproven := func(found Solution) bool { return !s.Nondominated(found.Point) }
	return front, settled && !slices.ContainsFunc(front, isUnproven), err
}

type sampler struct {
	*Session
	count    int
	progress func(done float64)
	answers  []Solution
}

func (r *sampler) pass(ctx context.Context) (settled bool, err error) {
	axes := r.Axes()
	err = findExtremes(ctx, r.Session, query{TimeLimit: r.Share(ctx, len(axes)*len(axes)+2*r.count)})
	r.answers = nil
	for a := range axes {
		if best, ok := r.Best(a, r.NoCaps()); ok {
			r.answers = prover.Filter(append(r.answers, best))
		}
	}
	if err != nil || len(r.answers) == 0 {
		return r.Empty(r.NoCaps()), err
	}
	settled = true
	for margin := firstMargin; err == nil && ctx.Err() == nil; margin *= shrinkage {
		if r.count <= len(axes) && len(r.answers) >= r.count || float64(len(r.answers)) >= surplus*float64(r.count) {
			return settled, nil
		}
		e, isLast := r.round(margin)
		var whole bool
		whole, err = e.run(ctx)
		settled = settled && whole
		if isLast {
			return settled, err
		}
	}
	return false, err
}

// round returns the exploration for a margin, and whether a smaller one would find no more.
func (r *sampler) round(margin float64) (e *exploration, isLast bool) {
	axes := r.Axes()
	e = &exploration{Session: r.Session, region: r.NewRegion(), extent: extentOf(axes, r.answers)}
	var shift point
	for a, axis := range axes {
		shift[a] = margin * e.extent.size[a]
		if axis.Step > 0 {
			shift[a] = math.Floor(shift[a])
		}
	}
	if margin < leastMargin {
		shift = point{}
	}
	cover := func(found Solution) {
		for a := range axes {
			found.Point[a] -= shift[a]
		}
		e.region.Remove(found.Point)
	}
	for _, found := range r.answers {
		cover(found)
	}
	weights := e.extent.weights()
	e.capsOf = func(zone point) point { return zone }
	e.solve = func(ctx context.Context, caps point) (Solution, bool, error) {
		if known, ok := r.Least(weights, caps); ok && r.Nondominated(known.Point) { // as from a checkpoint
			return known, true, nil
		}
		return efficient(ctx, r.Session, query{Weights: weights, Caps: caps, TimeLimit: r.Share(ctx, r.count)})
	}
	e.take = func(answer Solution) bool {
		cover(answer)
		r.answers = prover.Filter(append(r.answers, answer))
		return float64(len(r.answers)) < 2*surplus*float64(r.count)
	}
	e.progress = func(int, int) { r.progress(min(1, float64(len(r.answers))/(surplus*float64(r.count)))) }
	return e, shift == point{}
}

// pick keeps the points that are furthest apart. A run that was cut short takes any that it met.
func (r *sampler) pick(cutShort bool) (sample []Solution) {
	candidates := r.Known()
	if !cutShort || len(r.answers) >= r.count {
		// A solution that was met later may dominate an answer that is not proven.
		candidates = slices.DeleteFunc(candidates, func(found Solution) bool {
			return !slices.ContainsFunc(r.answers, func(answer Solution) bool {
				return found.Point.Within(answer.Point)
			})
		})
	}
	if len(candidates) == 0 {
		return nil
	}
	var points [][]float64
	for _, found := range candidates {
		points = append(points, found.Point[:len(r.Axes())])
	}
	for _, at := range vectors.Sample(points, r.count) {
		sample = append(sample, candidates[at])
	}
	return sample
}
