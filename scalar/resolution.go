package scalar

import "math"

// Resolution says how nearly complete the points are, by rising first objective.
// If ok, it is proven that every solution has a point that is worse than it by at
// most r in each objective, in the objectives' own units.
func (s *Session[S]) Resolution(points []Point) (r [2]float64, ok bool) {
	s.mu.Lock()
	defer s.mu.Unlock()
	var largest Point
	for _, p := range points {
		largest = Point{max(largest[0], math.Abs(p[0])), max(largest[1], math.Abs(p[1]))}
	}
	if s.coversAll(points) {
		for a, axis := range s.axes {
			if s.tied && axis.Step == 0 {
				r[a] = largest[a] - axis.previous(largest[a])
			}
		}
		return r, true
	}
	for _, blurred := range [][2]bool{{true, false}, {false, true}, {true, true}} {
		var margins Point
		for a, axis := range s.axes {
			if blurred[a] {
				// A box may have kept its distance from a neighbour that was itself a margin away.
				margins[a] = 2 * axis.margin(largest[a])
			}
		}
		lower := func(a int, v float64) float64 { return s.previous(a, v-margins[a]) }
		if all(boxesBetween(points, lower), s.eitherEmpty) {
			return [2]float64{margins[0] * s.axes[0].size(), margins[1] * s.axes[1].size()}, true
		}
	}
	return r, false
}
