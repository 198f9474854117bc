package frontier

import (
	"slices"

	"github.com/greenfront/greenfront/internal/sequence"
	"github.com/greenfront/greenfront/pareto"
	"github.com/greenfront/greenfront/problem"
)

// A Machine is some jobs in order, with their setups in all and their stair.
type Machine struct {
	Order []int
	Setup int64
	*Frontier
}

// A Assignment is an assignment with its orders. Its modes are still open, so it
// stands for a whole front.
type Assignment []Machine

// At returns the least energy of the plan within a makespan, and the makespan
// that this really takes. It reports false if the plan cannot finish by then.
func (p Assignment) At(makespan int64) (problem.Value, bool) {
	var v problem.Value
	for _, m := range p {
		step := m.Within(makespan - m.Setup)
		if step < 0 {
			return v, false
		}
		v.Makespan = max(v.Makespan, m.Setup+m.Choices[step].Time)
		v.Energy += m.Choices[step].Energy
	}
	return v, true
}

// Modes returns each job's mode in the schedule behind At, which must have succeeded.
func (p Assignment) Modes(makespan int64) []int32 {
	jobs := 0
	for _, m := range p {
		jobs += len(m.Order)
	}
	modes := make([]int32, jobs)
	for _, m := range p {
		m.setModes(m.Within(makespan-m.Setup), modes)
	}
	return modes
}

// Orders returns each machine's jobs.
func (p Assignment) Orders() [][]int {
	orders := make([][]int, len(p))
	for i, m := range p {
		orders[i] = m.Order
	}
	return orders
}

// A Range says which of a plan's points are wanted.
type Range struct {
	// Low and High are the least and greatest makespan caps.
	Low, High int64
	MaxEnergy int64
	// Stride is the least step between two caps, as a share of the cap.
	Stride float64
}

// Sweep adds to the front the plan's best point for each cap in the range,
// skipping what the front covers. It reports whether it added any.
func Sweep[T any](p Assignment, r Range, front *pareto.Archive[int64, T], item func(makespan int64) T) bool {
	var news []pareto.Entry[int64, T]
	for high := r.High; high >= r.Low; {
		v, ok := p.At(high)
		if !ok || v.Energy > r.MaxEnergy {
			break
		}
		if better, ok := front.LeastX(v.Energy); ok && better.X <= v.Makespan {
			high = better.X - 1
		} else {
			news = append(news, pareto.Entry[int64, T]{Point: pareto.Point[int64]{X: v.Makespan, Y: v.Energy}, Item: item(v.Makespan)})
			high = v.Makespan - 1
		}
		high = min(high, v.Makespan-int64(r.Stride*float64(v.Makespan)))
	}
	slices.Reverse(news)
	front.Merge(news)
	return len(news) > 0
}

// NewMachine returns the jobs in the given order with their stair, which is
// exact if it has at most about maxSteps steps, and thinned if not.
func (b *Builder) NewMachine(in *problem.Instance, machine int, order []int, maxSteps int) Machine {
	m := Machine{Order: order, Setup: sequence.Setup(in, machine, order), Frontier: Empty()}
	for _, k := range order {
		grain := int64(1)
		if len(m.Choices) > maxSteps/2 {
			grain += (m.Choices[len(m.Choices)-1].Time - m.Choices[0].Time) / int64(maxSteps)
		}
		m.Frontier = b.Add(m.Frontier, in, machine, k, grain)
	}
	return m
}
