package frontier

import (
	"math"
	"slices"

	"github.com/greenfront/greenfront/internal/sequence"
	"github.com/greenfront/greenfront/pareto"
	"github.com/greenfront/greenfront/problem"
)

// ExactJobs is the most jobs for which a [Collector] keeps whole staircases.
const ExactJobs = 25

// A Collector keeps the nondominated points of the assignments given to it.
// It is not safe for concurrent use.
type Collector struct {
	in      *problem.Instance
	front   pareto.Archive[int64, pick]
	builder Builder
	last    Assignment // machines often keep their jobs from one assignment to the next

	// Span is that of [Reorder], MaxChoices that of [Builder.NewMachine], and
	// Stride that of a [Range].
	Span, MaxChoices int
	Stride           float64
	// MaxPoints, unless 0, is the most points to keep. Past it they are thinned
	// evenly, and Thinned is set.
	MaxPoints int
	Thinned   bool
}

// A pick is a schedule whose orders are shared with the rest of its staircase.
type pick struct {
	orders [][]int
	modes  []int32
}

// NewCollector returns a collector that is exact up to [ExactJobs] jobs and 16
// on a machine, and samples the staircases of larger instances.
func NewCollector(in *problem.Instance) *Collector {
	c := &Collector{in: in, last: make(Assignment, in.Machines()), Span: 16, MaxChoices: 50_000}
	if in.Jobs() > ExactJobs {
		c.Span, c.MaxChoices, c.Stride = 10, max(200, 50_000/in.Jobs()), min(float64(in.Jobs())*1e-6, 5e-4)
	}
	return c
}

// Fork returns a collector that starts with c's points.
func (c *Collector) Fork() *Collector {
	fork := &Collector{in: c.in, last: make(Assignment, len(c.last)), Span: c.Span, MaxChoices: c.MaxChoices, Stride: c.Stride}
	fork.MaxPoints = c.MaxPoints
	fork.Merge(c)
	return fork
}

// Merge adds the other's points.
func (c *Collector) Merge(other *Collector) {
	c.front.Merge(other.front.Entries())
	c.Thinned = c.Thinned || other.Thinned
}

// Add adds one valid schedule as it is.
func (c *Collector) Add(s problem.Schedule) {
	var p pareto.Point[int64]
	modes := make([]int32, c.in.Jobs())
	for i, tasks := range s {
		load, energy := c.in.Load(i, tasks)
		p.X, p.Y = max(p.X, load), p.Y+energy
		for _, t := range tasks {
			modes[t.Job] = int32(t.Mode)
		}
	}
	c.front.Add(p, pick{sequence.Orders(s), modes})
}

// Expand improves the orders, which it keeps, and adds their staircase, with
// the points that just meet the goal's caps. It returns the steps that it built.
func (c *Collector) Expand(orders [][]int, goal problem.Goal) (effort int) {
	plan := make(Assignment, len(orders))
	var fastest, slowest int64
	for i, order := range orders {
		m := c.last[i]
		if m.Frontier == nil || !slices.Equal(m.Order, order) {
			sequence.Reorder(c.in, i, order, c.Span)
			m = c.builder.NewMachine(c.in, i, order, c.MaxChoices)
			effort += m.Size*c.in.Modes() + len(order)<<min(len(order), c.Span)*c.Span/4
		}
		plan[i], orders[i] = m, m.Order
		fastest, slowest = max(fastest, m.Setup+m.Choices[0].Time), max(slowest, m.Setup+m.Choices[len(m.Choices)-1].Time)
	}
	c.last = plan
	stride := c.stride(plan, fastest, slowest)
	sweep := func(low, high int64) {
		wanted := Range{Low: low, High: high, MaxEnergy: math.MaxInt64, Stride: stride}
		Sweep(plan, wanted, &c.front, func(makespan int64) pick {
			effort += 4 * c.in.Jobs()
			return pick{orders, plan.Modes(makespan)}
		})
	}
	sweep(fastest, slowest)
	for _, limit := range []int64{fastest, min(slowest, goal.MaxMakespan.Limit()), earliest(plan, fastest, slowest, goal.MaxEnergy.Limit())} {
		sweep(limit, limit)
	}
	c.Thin(goal)
	return effort
}

// stride returns Stride, or more if the plan could otherwise add over MaxPoints.
// From fastest to slowest there are about ln(slowest/fastest)/stride caps.
func (c *Collector) stride(plan Assignment, fastest, slowest int64) float64 {
	steps := 0
	for _, m := range plan {
		steps += len(m.Choices)
	}
	if c.MaxPoints == 0 || steps <= c.MaxPoints {
		return c.Stride
	}
	least := math.Log(float64(slowest)/float64(max(1, fastest))) / float64(c.MaxPoints)
	c.Thinned = c.Thinned || least > c.Stride
	return max(c.Stride, least)
}

// Thin drops points if there are more than MaxPoints. It keeps both ends, and
// the best points within the goal's caps.
func (c *Collector) Thin(goal problem.Goal) {
	if c.MaxPoints == 0 || c.front.Len() <= c.MaxPoints {
		return
	}
	kept := c.front.Thinned(2.5 / float64(c.MaxPoints))
	if e, ok := c.front.LeastX(goal.MaxEnergy.Limit()); ok {
		kept = append(kept, e)
	}
	if e, ok := c.front.LeastY(goal.MaxMakespan.Limit()); ok {
		kept = append(kept, e)
	}
	c.front = pareto.Archive[int64, pick]{}
	for _, e := range kept {
		c.front.Add(e.Point, e.Item)
	}
	c.Thinned = true
}

// earliest returns the least cap from low to high at which the plan is within the energy.
func earliest(p Assignment, low, high, energy int64) int64 {
	for low < high {
		middle := low + (high-low)/2
		if v, _ := p.At(middle); v.Energy <= energy {
			high = middle
		} else {
			low = middle + 1
		}
	}
	return low
}

// Best returns the goal's best point and its orders, which must not be changed.
func (c *Collector) Best(g problem.Goal) (problem.Value, [][]int, bool) {
	e, ok := c.best(g)
	return problem.Value{Makespan: e.X, Energy: e.Y}, e.Item.orders, ok
}

// Solution returns the goal's best point with its schedule.
func (c *Collector) Solution(g problem.Goal) (problem.Solution, bool) {
	if e, ok := c.best(g); ok {
		return solution(e), true
	}
	return problem.Solution{}, false
}

func (c *Collector) best(g problem.Goal) (pareto.Entry[int64, pick], bool) { return Best(&c.front, g) }

// Best returns the entry of a front that is best for the goal and within its caps.
func Best[T any](front *pareto.Archive[int64, T], g problem.Goal) (pareto.Entry[int64, T], bool) {
	e, ok := front.LeastX(g.MaxEnergy.Limit())
	if g.Minimize == problem.Energy {
		e, ok = front.LeastY(g.MaxMakespan.Limit())
	}
	return e, ok && g.Admits(problem.Value{Makespan: e.X, Energy: e.Y})
}

func solution(e pareto.Entry[int64, pick]) problem.Solution {
	return problem.Solution{Schedule: sequence.Schedule(e.Item.orders, e.Item.modes), Value: problem.Value{Makespan: e.X, Energy: e.Y}}
}

// Solutions returns the points by rising makespan, thinned to the resolution.
func (c *Collector) Solutions(resolution float64) []problem.Solution {
	var solutions []problem.Solution
	for _, e := range c.front.Thinned(resolution) {
		solutions = append(solutions, solution(e))
	}
	return solutions
}
