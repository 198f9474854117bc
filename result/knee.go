package result

import "cmp"

// Places returns the points of a front scaled to the unit square, where 0 is best.
func (r *Result) Places() [][2]float64 {
	places := make([][2]float64, len(r.Points))
	for at, p := range r.Coordinates() {
		places[at] = [2]float64{p.X, p.Y}
	}
	for axis := 0; axis < 2 && len(places) > 0; axis++ {
		best, worst := places[0][axis], places[len(places)-1][axis]
		if r.Measures(Point{})[axis].Maximize == (best < worst) {
			best, worst = worst, best
		}
		for at := range places {
			places[at][axis] = (places[at][axis] - best) / cmp.Or(worst-best, 1)
		}
	}
	return places
}

// Knee returns the index of the point that is furthest on the good side of the line between
// the front's ends. It reports false, with 0, if none is on that side.
func (r *Result) Knee() (at int, ok bool) {
	least, places := 1-1e-9, r.Places()
	for i := 1; i < len(places)-1; i++ {
		if sum := places[i][0] + places[i][1]; sum < least {
			at, least = i, sum
		}
	}
	return at, at > 0
}

// LateJobs counts those of a point that end after their due dates.
func (r *Result) LateJobs(p Point) (late int) {
	for _, tasks := range p.Schedule {
		for _, t := range tasks {
			if r.Instance.Lateness(t) > 0 {
				late++
			}
		}
	}
	return late
}
