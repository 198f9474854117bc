package problem

import (
	"fmt"
	"slices"
)

// A Task is a job run in a mode.
type Task struct {
	Job, Mode int
	// NotBefore is a time, in ticks, before which the job does not start. Its
	// setup may. With 0 the machine does not wait.
	NotBefore int64 `json:",omitempty"`
}

// A Schedule lists each machine's tasks in order; see [Instance.Timetable].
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

// A Solution is a schedule with its value.
type Solution struct {
	Schedule Schedule
	Value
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
			case t.NotBefore < 0 || t.NotBefore > maxTicks:
				return fmt.Errorf("job %d waits until tick %d, but times are 0 to 2^60", t.Job+1, t.NotBefore)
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
