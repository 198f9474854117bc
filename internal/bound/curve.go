package bound

import (
	"math"
	"slices"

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

// frontLines is how many makespans a front's curve is fitted at; every
// tolledLines-th has tolls of its own.
const frontLines, tolledLines = 16, 4

// Curve returns a curve that is tight for a goal, or for the whole front if
// the goal is nil, and the supports of its lines. The first support is for the
// makespan alone. Effort is about how many arcs to look at in all; once stopped
// reports true, the curve stays as it is.
func (r *Relaxation) Curve(goal *problem.Goal, effort int, stopped func() bool) (*Curve, []Support) {
	f := fitter{plain: r, tolled: r, stopped: stopped, effort: effort, prices: make([]float64, r.in.Machines())}
	f.steps = min(max(effort/10/(r.in.Jobs()*r.in.Machines()), 20), 200)
	_, f.Energy = LeastEnergy(r.in)
	capped := goal != nil && goal.MaxEnergy.IsSet() && goal.MaxEnergy.Limit() >= f.Energy
	switch {
	case goal != nil && goal.Minimize == problem.Energy:
		if f.fitMakespan(0); goal.MaxMakespan.IsSet() {
			f.fit(float64(goal.MaxMakespan.Limit()), f.steps, 1)
		}
	case capped:
		f.fitMakespan(0.3)
		f.fitFront(0)
		for range 2 {
			f.fit(float64(f.MakespanAt(goal.MaxEnergy.Limit())), f.steps, 0.3)
		}
	case goal != nil:
		f.fitMakespan(1)
	default:
		f.fitMakespan(0.3)
		f.fitFront(0.7 * tolledLines / frontLines)
	}
	return &f.Curve, f.supports
}

type fitter struct {
	Curve
	supports      []Support
	plain, tolled *Relaxation
	prices        []float64
	steps, effort int
	stopped       func() bool
}

// EnoughArcs returns the size of a network or [Program] past which more arcs
// raise its bound only a little.
func EnoughArcs(in *problem.Instance) int { return in.Jobs() * in.Jobs() * in.Machines() / 16 }

// Bytes returns about the most memory that a [Relaxation] and its Curve take at
// an effort. The relaxation has three tables of machines × jobs. A network has a
// placement for each such pair and some arcs, and is built only if the effort
// pays for 50 steps over them.
func Bytes(in *problem.Instance, effort int) int64 {
	const tableBytes, placementBytes, arcBytes = 3 * 8, 200, 32
	pairs := int64(in.Jobs() * in.Machines())
	if int64(effort) < 50*2*pairs {
		return tableBytes * pairs
	}
	arcs := min(max(2*EnoughArcs(in), 3000), effort/200)
	return (tableBytes+placementBytes)*pairs + arcBytes*int64(arcs)
}

// toll spends a share of the effort on tolls for the prices, if it is enough.
func (f *fitter) toll(prices []float64, makespan float64, energy bool, share float64) {
	in, effort := f.plain.in, share*float64(f.effort)
	pairs := float64(in.Jobs() * in.Machines())
	enough := float64(EnoughArcs(in))
	arcs := min(max(enough, min(2*enough, effort/2000), 3000), effort/200)
	if steps := min(effort/(arcs+2*pairs), 2000); steps >= 50 && !f.stopped() {
		f.tolled = f.plain.newNetwork(prices, energy, int(arcs)).tighten(prices, makespan, int(steps))
	}
}

func (f *fitter) fitMakespan(share float64) {
	prices, least := f.plain.Balance(f.steps)
	if f.toll(prices, float64(least), false, share); f.tolled != f.plain {
		least = max(least, f.tolled.balance(prices, 1))
	}
	f.Makespan, f.supports, f.tolled = least, []Support{{float64(least), prices}}, f.plain
}

// fit adds the line of a makespan.
func (f *fitter) fit(makespan float64, steps int, share float64) {
	if f.stopped() {
		return
	}
	f.Lines = append(f.Lines, f.tolled.Price(f.prices, makespan, steps))
	if f.toll(f.prices, makespan, true, share); share > 0 {
		f.Lines = append(f.Lines, f.tolled.Price(f.prices, makespan, 1))
	}
	f.supports = append(f.supports, Support{makespan, slices.Clone(f.prices)})
}

// fitFront adds lines from the slow end to the fast one, where they are denser.
func (f *fitter) fitFront(share float64) {
	a := f.plain.NewAnswer()
	f.plain.Evaluate(a, f.prices, true)
	low := float64(max(1, f.Makespan))
	high := max(low, slices.Max(a.Loads))
	for i := range frontLines {
		own := 0.0
		if i%tolledLines == tolledLines-2 {
			own = share
		}
		f.fit(low*math.Pow(high/low, math.Pow(float64(frontLines-1-i)/frontLines, 1.5)), f.steps/3, own)
	}
}
