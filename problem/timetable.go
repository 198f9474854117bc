package problem

// A Slot is a task laid out in time. Its setup runs from SetupStart to Start,
// and its job from Start to End, using Energy.
type Slot struct {
	Task
	SetupStart, Start, End int64
	Energy                 int64
}

// A Timetable lists each machine's slots in order. Every objective is measured on it.
type Timetable [][]Slot

// Timetable lays the schedule out in time. It fails as [Instance.Evaluate] does.
func (in *Instance) Timetable(s Schedule) (Timetable, error) {
	if err := in.check(s); err != nil {
		return nil, err
	}
	slots := make([]Slot, 0, in.n)
	table := make(Timetable, len(s))
	for i, tasks := range s {
		first := len(slots)
		in.layOut(i, tasks, func(slot Slot) { slots = append(slots, slot) })
		table[i] = slots[first:len(slots):len(slots)]
	}
	return table, nil
}

// layOut gives the slot of each task on the machine. It is the only code that
// decides when a task runs: as early as the task before it, its setup and its
// "not before" time allow, with the setup directly before the job.
func (in *Instance) layOut(machine int, tasks []Task, yield func(Slot)) {
	last, free := NoJob, int64(0)
	for _, t := range tasks {
		setup := in.Setup(machine, last, t.Job)
		start := max(free+setup, t.NotBefore)
		end := start + in.Duration(machine, t.Job, t.Mode)
		energy := in.Energy(machine, t.Job, t.Mode)
		yield(Slot{Task: t, SetupStart: start - setup, Start: start, End: end, Energy: energy})
		last, free = t.Job, end
	}
}

// add counts a slot towards every objective.
func (v *Value) add(slot Slot) {
	v.Makespan = max(v.Makespan, slot.End)
	v.Energy += slot.Energy
}

// Value returns the timetable's objectives.
func (t Timetable) Value() Value {
	var v Value
	for _, slots := range t {
		for _, slot := range slots {
			v.add(slot)
		}
	}
	return v
}

// Evaluate returns the exact value of the timetable of s, without keeping that.
// The error names the rule that s breaks: a list for each machine, every job
// exactly once, on a machine that can run it, in a mode that exists.
func (in *Instance) Evaluate(s Schedule) (Value, error) {
	if err := in.check(s); err != nil {
		return Value{}, err
	}
	var v Value
	for i, tasks := range s {
		in.layOut(i, tasks, v.add)
	}
	return v, nil
}

// Load returns when the machine finishes the tasks, and the energy they use.
// It does not check them.
func (in *Instance) Load(machine int, tasks []Task) (time, energy int64) {
	var v Value
	in.layOut(machine, tasks, v.add)
	return v.Makespan, v.Energy
}
