package bound

import (
	"math"

	"github.com/greenfront/greenfront/problem"
)

// A Curve bounds every schedule from below. Add to it with the lines of a
// [Relaxation] or a [Program].
type Curve struct {
	Makespan, Energy int64
	Lines            []Line
}

// EnergyAt returns a bound on the energy within a makespan.
func (c *Curve) EnergyAt(makespan int64) int64 {
	least := float64(c.Energy)
	for _, l := range c.Lines {
		least = max(least, l.At(float64(makespan))-1e-12*math.Abs(l.Intercept))
	}
	if least <= float64(c.Energy) {
		return c.Energy
	}
	return int64(math.Ceil(min(least, 1<<61)))
}

// MakespanAt returns a bound on the makespan within an energy of at least c.Energy.
func (c *Curve) MakespanAt(energy int64) int64 {
	least := c.Makespan
	for _, l := range c.Lines {
		if l.Slope > 0 {
			at := (l.Intercept - 1e-12*math.Abs(l.Intercept) - float64(energy)) / l.Slope
			least = max(least, int64(math.Ceil(max(0, min(at, 1<<61)))))
		}
	}
	return least
}

// For returns a bound on the goal's objective, and false if the curve proves
// that its caps cannot be met.
func (c *Curve) For(g problem.Goal) (int64, bool) {
	if g.MaxEnergy.Limit() < c.Energy {
		return 0, false
	}
	makespan := c.Makespan
	if g.MaxEnergy.IsSet() {
		makespan = c.MakespanAt(g.MaxEnergy.Limit())
	}
	if g.Minimize == problem.Energy {
		return c.EnergyAt(g.MaxMakespan.Limit()), makespan <= g.MaxMakespan.Limit()
	}
	return makespan, makespan <= g.MaxMakespan.Limit()
}

// Corners returns a staircase of about that many corners below the curve:
// every schedule is at or above one of them in both objectives.
func (c *Curve) Corners(count int) []problem.Value {
	var corners []problem.Value
	add := func(makespan, energy int64) {
		if len(corners) == 0 || energy < corners[len(corners)-1].Energy {
			corners = append(corners, problem.Value{Makespan: makespan, Energy: energy})
		}
	}
	end := c.MakespanAt(c.Energy)
	for i, from := 1, c.Makespan; i <= count; i++ {
		// Closer together at the fast end, where the curve is steep.
		share := float64(i) / float64(count)
		if to := min(end, c.Makespan+int64(share*share*float64(end-c.Makespan))); to > from {
			add(from, c.EnergyAt(to-1))
			from = to
		}
		if i == count {
			add(from, c.Energy)
		}
	}
	return corners
}

// A Support is a makespan, and prices that bound the energy well there.
type Support struct {
	Makespan float64
	Prices   []float64
}

// Curve returns the relaxation's curve for a goal, or for the whole front if
// the goal is nil, with the supports of its lines from slow to fast. The first
// support is for the makespan alone. Steps sets the effort for each line.
func (r *Relaxation) Curve(goal *problem.Goal, steps int, stopped func() bool) (*Curve, []Support) {
	c := &Curve{}
	_, c.Energy = LeastEnergy(r.in)
	balance, makespan := r.Balance(steps)
	c.Makespan = makespan
	supports := []Support{{float64(makespan), balance}}
	prices := make([]float64, r.in.Machines())
	support := func(at float64, steps int) {
		if !stopped() {
			c.Lines = append(c.Lines, r.Price(prices, at, steps))
			supports = append(supports, Support{at, append([]float64(nil), prices...)})
		}
	}
	switch {
	case goal != nil && goal.Minimize == problem.Energy && goal.MaxMakespan.IsSet():
		support(float64(goal.MaxMakespan.Limit()), steps)
		support(float64(goal.MaxMakespan.Limit()), steps)
	case goal == nil || goal.MaxEnergy.IsSet() && goal.MaxEnergy.Limit() >= c.Energy:
		const lines = 16
		a := r.NewAnswer()
		r.Evaluate(a, prices, true)
		low, high := float64(max(1, makespan)), float64(max(1, makespan))
		for _, load := range a.Loads {
			high = max(high, load)
		}
		for i := range lines {
			support(low*math.Pow(high/low, math.Pow(float64(lines-1-i)/lines, 1.5)), steps/4)
		}
		for i := 0; goal != nil && i < 2; i++ {
			support(float64(c.MakespanAt(goal.MaxEnergy.Limit())), steps)
		}
	}
	return c, supports
}
