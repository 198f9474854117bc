package stair

import (
	"github.com/greenfront/greenfront/pareto"
	"github.com/greenfront/greenfront/problem"
)

// A Machine is some jobs in order, with their setups in all and their stair.
type Machine struct {
	Order []int
	Setup int64
	*Stair
}

// A Plan is an assignment with its orders. Its modes are still open, so it
// stands for a whole front.
type Plan []Machine

// At returns the least energy of the plan within a makespan, and the makespan
// that this really takes. It reports false if the plan cannot finish by then.
func (p Plan) At(makespan int64) (problem.Value, bool) {
	var v problem.Value
	for _, m := range p {
		step := m.Within(makespan - m.Setup)
		if step < 0 {
			return v, false
		}
		v.Makespan = max(v.Makespan, m.Setup+m.Steps[step].Time)
		v.Energy += m.Steps[step].Energy
	}
	return v, true
}

// Schedule returns the schedule behind At, which must have succeeded.
func (p Plan) Schedule(makespan int64) problem.Schedule {
	jobs := 0
	for _, m := range p {
		jobs += len(m.Order)
	}
	modes, tasks, s := make([]int, jobs), make([]problem.Task, 0, jobs), make(problem.Schedule, len(p))
	for i, m := range p {
		m.setModes(m.Within(makespan-m.Setup), modes)
		for _, k := range m.Order {
			tasks = append(tasks, problem.Task{Job: k, Mode: modes[k]})
		}
		s[i], tasks = tasks[:len(tasks):len(tasks)], tasks[len(tasks):]
	}
	return s
}

// Sweep adds to the front, with the item, the plan's best point for every
// makespan cap from high down to low. It skips what the front covers, and
// energies above maxEnergy. It reports whether it added any.
func Sweep[T any](p Plan, low, high, maxEnergy int64, front *pareto.Archive[int64, T], item T) (added bool) {
	for high >= low {
		v, ok := p.At(high)
		if !ok || v.Energy > maxEnergy {
			break
		}
		if better, ok := front.LeastX(v.Energy); ok && better.X <= v.Makespan {
			high = better.X - 1
			continue
		}
		front.Add(pareto.Point[int64]{X: v.Makespan, Y: v.Energy}, item)
		high, added = v.Makespan-1, true
	}
	return added
}

// NewMachine returns the jobs in the given order with their stair, which is
// exact if it has at most about maxSteps steps, and thinned if not.
func (b *Builder) NewMachine(in *problem.Instance, machine int, order []int, maxSteps int) Machine {
	m := Machine{Order: order, Setup: Setup(in, machine, order), Stair: Empty()}
	for _, k := range order {
		grain := int64(1)
		if len(m.Steps) > maxSteps/2 {
			grain += (m.Steps[len(m.Steps)-1].Time - m.Steps[0].Time) / int64(maxSteps)
		}
		m.Stair = b.Add(m.Stair, in, machine, k, grain)
	}
	return m
}

// Jobs returns the jobs of the tasks, in order.
func Jobs(tasks []problem.Task) []int {
	jobs := make([]int, len(tasks))
	for at, t := range tasks {
		jobs[at] = t.Job
	}
	return jobs
}
