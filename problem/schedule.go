package problem

import (
	"fmt"
	"slices"
)

// A Task is a job run in a mode.
type Task struct {
	Job, Mode int
}

// A Schedule lists each machine's tasks in order. No machine waits.
type Schedule [][]Task

// Clone returns a copy that shares nothing with s.
func (s Schedule) Clone() Schedule {
	all := slices.Concat(s...)
	c := make(Schedule, len(s))
	for i, tasks := range s {
		c[i], all = all[:len(tasks):len(tasks)], all[len(tasks):]
	}
	return c
}

// A Value holds both objectives, in ticks.
type Value struct {
	Makespan, Energy int64
}

// Of returns one objective.
func (v Value) Of(o Objective) int64 {
	if o == Energy {
		return v.Energy
	}
	return v.Makespan
}

// A Solution is a schedule with its value.
type Solution struct {
	Schedule Schedule
	Value
}

// Evaluate returns the exact value of s. The error names the rule that s
// breaks: a list for each machine, every job exactly once, on a machine that
// can run it, in a mode that exists.
func (in *Instance) Evaluate(s Schedule) (Value, error) {
	if err := in.check(s); err != nil {
		return Value{}, err
	}
	var v Value
	for i, tasks := range s {
		load, energy := in.Load(i, tasks)
		v.Makespan = max(v.Makespan, load)
		v.Energy += energy
	}
	return v, nil
}

// Load returns when the machine finishes the tasks, and the energy they use.
// It does not check them.
func (in *Instance) Load(machine int, tasks []Task) (time, energy int64) {
	last := NoJob
	for _, t := range tasks {
		time += in.Setup(machine, last, t.Job) + in.Duration(machine, t.Job, t.Mode)
		energy += in.Energy(machine, t.Job, t.Mode)
		last = t.Job
	}
	return time, energy
}

func (in *Instance) check(s Schedule) error {
	if len(s) != in.m {
		return fmt.Errorf("the schedule has %d machines, the instance %d", len(s), in.m)
	}
	seen := make([]bool, in.n)
	for i, tasks := range s {
		for _, t := range tasks {
			switch {
			case t.Job < 0 || t.Job >= in.n:
				return fmt.Errorf("machine %d runs job %d, but the jobs are 1 to %d", i+1, t.Job+1, in.n)
			case t.Mode < 0 || t.Mode >= in.o:
				return fmt.Errorf("job %d runs in mode %d, but the modes are 1 to %d", t.Job+1, t.Mode+1, in.o)
			case seen[t.Job]:
				return fmt.Errorf("job %d runs more than once", t.Job+1)
			case !in.Eligible(i, t.Job):
				return fmt.Errorf("job %d is on machine %d, which cannot run it", t.Job+1, i+1)
			}
			seen[t.Job] = true
		}
	}
	if k := slices.Index(seen, false); k >= 0 {
		return fmt.Errorf("job %d is on no machine", k+1)
	}
	return nil
}
