package bound

import "github.com/greenfront/greenfront/problem"

// Slack returns how many ticks, of a total near size, a bound must give away
// because it is computed in floating point from unrounded numbers. Where the
// instance rounds to ticks, each job may be up to a tick below its true value.
func Slack(in *problem.Instance, o problem.Objective, size float64) float64 {
	slack := size * relativeError
	if in.Scale(o).Rounded {
		slack += float64(in.Jobs())
	}
	return slack
}

// relativeError is what a bound allows for floating point, as a share of its size.
const relativeError = 1e-12

// CommonStep returns the greatest step that divides both a and b, which are not
// negative. With 0 for a, it starts a series.
func CommonStep(a, b int64) int64 {
	for b != 0 {
		a, b = b, a%b
	}
	return a
}
