package pareto

// Hypervolume returns the area that the points dominate up to ref. Points that
// do not dominate ref add nothing.
func Hypervolume[V Number](points []Point[V], ref Point[V]) float64 {
	area, ceiling := 0.0, ref.Y
	for _, p := range Filter(points) {
		if p.X < ref.X && p.Y < ceiling {
			area += float64(ref.X-p.X) * float64(ceiling-p.Y)
			ceiling = p.Y
		}
	}
	return area
}

// Box returns the least and the greatest value of each objective in the sets.
// Both are zero if there is no point.
func Box[V Number](sets ...[]Point[V]) (ideal, worst Point[V]) {
	first := true
	for _, set := range sets {
		for _, p := range set {
			if first {
				ideal, worst = p, p
				first = false
			}
			ideal = Point[V]{min(ideal.X, p.X), min(ideal.Y, p.Y)}
			worst = Point[V]{max(worst.X, p.X), max(worst.Y, p.Y)}
		}
	}
	return ideal, worst
}

// Coverage returns the share of b's points that some point of a covers:
// equation 5.17 of Cota (2018). It is 1 if b is empty.
func Coverage[V Number](a, b []Point[V]) float64 {
	if len(b) == 0 {
		return 1
	}
	var archive Archive[V, struct{}]
	for _, p := range Filter(a) {
		archive.Add(p, struct{}{})
	}
	covered := 0
	for _, p := range b {
		if archive.Covers(p) {
			covered++
		}
	}
	return float64(covered) / float64(len(b))
}
