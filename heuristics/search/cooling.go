package search

import "math"

// batchSteps is how many steps an annealer takes at one temperature. Between
// batches it looks at the budget, and adapts its cost.
const batchSteps = 64

// A cooling is a geometric cooling schedule. Its temperatures are in multiples
// of an objective's temperatureUnit.
type cooling struct {
	hot, cold float64
}

// at returns the temperature after a share of the way.
func (c cooling) at(progress float64) float64 { return c.hot * math.Pow(c.cold/c.hot, progress) }

// between returns the schedule from one share of the way to another.
func (c cooling) between(from, to float64) cooling { return cooling{c.at(from), c.at(to)} }

// from returns the schedule from a share of the way to the end.
func (c cooling) from(progress float64) cooling { return cooling{c.at(progress), c.cold} }

func makespanCooling() cooling { return cooling{hot: 2, cold: 0.35} }

// energyCooling is cooler for a large instance, which has fewer steps for each
// job to settle in.
func energyCooling(jobs int) cooling {
	hot := min(max(80/float64(jobs), 0.7), 4)
	return cooling{hot, hot / 12}
}
