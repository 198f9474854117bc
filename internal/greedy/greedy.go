// Package greedy builds a schedule for each end of the front, at once.
package greedy

import (
	"math"
	"slices"

	"github.com/greenfront/greenfront/internal/bound"
	"github.com/greenfront/greenfront/problem"
)

// Fast puts each job, in the fastest mode, where its machine then ends soonest,
// with the time that it adds counted twice.
func Fast(in *problem.Instance) problem.Schedule {
	s, loads, mode := make(problem.Schedule, in.Machines()), make([]int64, in.Machines()), in.FastestMode()
	for k := range in.Jobs() {
		var machine, place int
		var added int64
		least := int64(math.MaxInt64)
		for i := range s {
			duration := in.Duration(i, k, mode)
			if !in.Eligible(i, k) || loads[i]+2*duration >= least {
				continue
			}
			if at, setup := bestPlace(in, i, s[i], k); loads[i]+2*(duration+setup) < least {
				machine, place, added, least = i, at, duration+setup, loads[i]+2*(duration+setup)
			}
		}
		s[machine] = slices.Insert(s[machine], place, problem.Task{Job: k, Mode: mode})
		loads[machine] += added
	}
	return s
}

// LeastEnergy returns a schedule of the least possible energy.
func LeastEnergy(in *problem.Instance) problem.Schedule {
	s := make(problem.Schedule, in.Machines())
	for k := range in.Jobs() {
		i, mode := bound.LeastEnergyPlacement(in, k)
		at, _ := bestPlace(in, i, s[i], k)
		s[i] = slices.Insert(s[i], at, problem.Task{Job: k, Mode: mode})
	}
	return s
}

// bestPlace returns where the job adds least setup time, and how much.
func bestPlace(in *problem.Instance, machine int, tasks []problem.Task, job int) (place int, least int64) {
	last := problem.NoJob
	for at := range len(tasks) + 1 {
		added := in.Setup(machine, last, job)
		if at < len(tasks) {
			added += in.Setup(machine, job, tasks[at].Job) - in.Setup(machine, last, tasks[at].Job)
			last = tasks[at].Job
		}
		if at == 0 || added < least {
			place, least = at, added
		}
	}
	return place, least
}
