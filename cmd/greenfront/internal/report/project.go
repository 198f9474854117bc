package report

import (
	"fmt"
	"slices"

	"github.com/greenfront/greenfront/internal/files/textio"
	"github.com/greenfront/greenfront/pareto"
	"github.com/greenfront/greenfront/problem"
	"github.com/greenfront/greenfront/result"
)

// leader returns the result whose objectives the report shows: the first front, or
// else the first result.
func leader(sources []Source) Source {
	return sources[max(0, slices.IndexFunc(sources, func(s Source) bool { return s.Objective == "" }))]
}

// project returns s in the objectives of lead. A front of another pair keeps the
// points that are nondominated in this one. Its proofs and its bound hold only for
// its own two objectives, in either order.
func (s Source) project(lead Source) (Source, error) {
	pair, own := lead.Pair(), s.Pair()
	if s.General() || pair == own {
		return s, nil
	}
	for _, o := range pair {
		if lead.Defines(o) && !s.Defines(o) && len(s.Points) > 0 {
			return s, fmt.Errorf("%s shows %v against %v, and %s has no %v; make a report of each",
				textio.Printable(lead.Label), pair[0], pair[1], textio.Printable(s.Label), o)
		}
	}
	if s.Objective != "" {
		return s, nil
	}
	swapped := own == problem.Pair{pair[1], pair[0]}
	var front pareto.Archive[float64, result.Point]
	for _, p := range s.Points {
		p.Proven = p.Proven && swapped
		front.Add(coordinates(p, pair), p)
	}
	res := *s.Result
	res.Points = front.Items()
	res.SetPair(pair)
	if swapped {
		res.LowerBoundCurve, res.CompleteTo = reversed(res.LowerBoundCurve), reversed(res.CompleteTo)
	} else {
		res.LowerBoundCurve, res.CompleteTo = nil, nil
		res.Complete, res.Proof = false, ""
		s.projection = fmt.Sprintf("%d of %d points projected from %v and %v",
			len(res.Points), len(s.Points), own[0], own[1])
	}
	s.Result = &res
	return s, nil
}

func reversed[T any](list []T) []T {
	list = slices.Clone(list)
	slices.Reverse(list)
	return list
}

func coordinates(p result.Point, pair problem.Pair) pareto.Point[float64] {
	return pareto.Point[float64]{X: float64(p.Of(pair[0])), Y: float64(p.Of(pair[1]))}
}

// coordinates returns the points of s on the report's axes.
func (r *Report) coordinates(s Source) (points []pareto.Point[float64]) {
	if s.General() {
		return s.Coordinates()
	}
	for _, p := range s.Points {
		points = append(points, coordinates(p, r.lead.Pair()))
	}
	return points
}
