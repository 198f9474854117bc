package zones

import (
	"context"
	"errors"
	"math"
	"slices"

	"github.com/greenfront/greenfront/internal/prover"
)

// ErrContinuous is for [All] with two continuous objectives, whose front may hold whole faces.
var ErrContinuous = errors.New("two objectives are continuous, so the front may have infinitely many points")

// All returns every nondominated point, and whether each zone that they leave was shown to be
// empty. It follows Tamby and Vanderpooten (2021):
//
//	minimise each objective alone, which empties every zone below those values
//	while a zone is left:
//	    minimise one objective, always the same, within the zone's caps on the others
//	    remove what the answer covers from the zones
//
// The zone's own cap on that objective is left off, so the point that set it is a start. Each
// solve empties one zone, whether or not it finds a point, and three objectives leave at most
// 2n + 1 zones beside n points. A weakly dominated answer needs no second stage: the point that
// dominates it lies in a zone that is left.
func All(ctx context.Context, s *Session, progress func(done float64)) (front []Solution, settled bool, err error) {
	if len(prover.Continuous(s.Axes())) > 1 {
		return nil, false, ErrContinuous
	}
	settled, err = untilUnrefuted(ctx, s, func() (bool, error) {
		if err := findIdeal(ctx, s); err != nil || len(s.Known()) == 0 {
			return s.Empty(s.NoCaps()), err
		}
		return allExploration(s, progress).run(ctx)
	})
	return distinct(s), settled, err
}

func findIdeal(ctx context.Context, s *Session) error {
	limit := s.Share(ctx, 4*len(s.Axes()))
	return each(ctx, s, len(s.Axes()), func(ctx context.Context, axis int) error {
		_, err := s.Minimize(ctx, query{Weights: prover.Only(axis), Caps: s.NoCaps(), TimeLimit: limit})
		return err
	})
}

func allExploration(s *Session, progress func(done float64)) *exploration {
	known := s.Known()
	e := &exploration{Session: s, region: s.NewRegion(), extent: extentOf(s.Axes(), known)}
	// Any other solution that a solve has met is likely to be dominated, and would only add zones.
	for _, found := range known {
		if s.Nondominated(found.Point) {
			e.region.Remove(found.Point)
		}
	}
	// A cap needs steps. Otherwise the objective with the most of them has the fewest ties.
	axis := slices.Index(e.extent.size, slices.Max(e.extent.size))
	if continuous := prover.Continuous(s.Axes()); len(continuous) > 0 {
		axis = continuous[0]
	}
	e.capsOf = func(zone point) point { return zone.With(axis, math.Inf(1)) }
	e.solve = func(ctx context.Context, caps point) (Solution, bool, error) {
		_, err := s.Minimize(ctx, query{Weights: prover.Only(axis), Caps: caps})
		best, found := s.Best(axis, caps)
		return best, found, err
	}
	e.take = func(answer Solution) bool {
		e.region.Remove(answer.Point)
		return true
	}
	share := 0.0
	e.progress = func(done, left int) {
		// Each zone that is left will split into more.
		share = max(share, math.Pow(float64(done)/float64(done+left), 4))
		progress(share)
	}
	return e
}

// distinct returns the known solutions, but for those that beat another only by round-off on a
// continuous axis.
func distinct(s *Session) []Solution {
	known := s.Known()
	for _, axis := range prover.Continuous(s.Axes()) {
		others := slices.Clone(known)
		known = slices.DeleteFunc(known, func(own Solution) bool {
			p := own.Point
			loose := p.With(axis, 2*p[axis]-s.Axes()[axis].Below(p[axis]))
			beats := func(other Solution) bool {
				return other.Point.Within(loose) && other.Point.With(axis, 0) != p.With(axis, 0)
			}
			return slices.ContainsFunc(others, beats) && !s.Nondominated(p)
		})
	}
	return known
}
