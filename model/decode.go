package model

import (
	"errors"
	"fmt"
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/greenfront/greenfront/problem"
)

// Schedule rounds a solver's values and returns the schedule that they stand
// for. The error names the rule that they break. Values of Cmax and TEC are
// ignored, since they can be slack: evaluate the schedule instead.
func (m *Model) Schedule(values []float64) (problem.Schedule, error) {
	if len(values) != len(m.MILP.Vars) {
		return nil, fmt.Errorf("%d values for %d variables", len(values), len(m.MILP.Vars))
	}
	if m.scope != nil {
		return m.clockSchedule(values)
	}
	return m.chosen(values).schedule(m.in)
}

func (m *Model) chosen(values []float64) *choice {
	var c choice
	for a := range m.eachArc {
		if values[a.v] > 0.5 {
			c.arcs = append(c.arcs, a)
		}
	}
	for _, p := range m.placements {
		if values[p.v] > 0.5 {
			c.placements = append(c.placements, p)
		}
	}
	return &c
}

// wholeTolerance is how far from a whole number a solution file's integer may be.
const wholeTolerance = 1e-4

// ScheduleFromNames is [Model.Schedule] for the values in a solver's solution
// file, whichever formulation was solved. Variables left out are 0. It also
// fails on an integer variable that is not whole, or that the instance cannot have.
// On a clock, the schedule keeps the starts that the values state.
func ScheduleFromNames(in *problem.Instance, values map[string]float64) (s problem.Schedule, err error) {
	switch {
	case !in.HasClock():
		return sequencesFromNames(in, values)
	case namesFlows(values):
		s, err = newNetwork(in).scheduleFromNames(values)
	default:
		s, err = startsFromNames(in, values)
	}
	if err != nil {
		return nil, err
	}
	dropIdleWaits(in, s)
	_, err = in.Evaluate(s)
	return s, err
}

// startsFromNames reads the start-time formulation.
func startsFromNames(in *problem.Instance, values map[string]float64) (problem.Schedule, error) {
	s, err := sequencesFromNames(in, values)
	if err != nil {
		return nil, err
	}
	horizon := in.Horizon() / in.Step()
	for i, tasks := range s {
		last, free := dummy, int64(0)
		for at, t := range tasks {
			label := fmt.Sprint("S_", t.Job+1)
			step := math.Round(values[label])
			if !(step >= 0 && step <= float64(horizon)) {
				return nil, fmt.Errorf("%s is %v, but the steps are 0 to %d", label, values[label], horizon)
			}
			tasks[at].NotBefore = int64(step) * in.Step()
			slot, _ := in.Place(i, tasks[at], free, in.Setup(i, last, t.Job))
			if slot.Start != tasks[at].NotBefore {
				return nil, fmt.Errorf("%s is %v, but its release, its setup, the breaks and the job before it "+
					"keep job %d from starting until step %d", label, values[label], t.Job+1, slot.Start/in.Step())
			}
			last, free = t.Job, slot.End
		}
	}
	return s, nil
}

// sequencesFromNames reads the arcs and placements.
func sequencesFromNames(in *problem.Instance, values map[string]float64) (problem.Schedule, error) {
	var c choice
	for _, label := range slices.Sorted(maps.Keys(values)) {
		letter, index, ok := parseName(label)
		v := values[label]
		switch {
		case !ok || math.Abs(v) <= wholeTolerance:
			continue
		case !(math.Abs(v-1) <= wholeTolerance):
			return nil, fmt.Errorf("%s is %v, but a binary must be 0 or 1", label, v)
		}
		if err := c.add(in, letter, index); err != nil {
			return nil, fmt.Errorf("%s: %w", label, err)
		}
	}
	if len(c.arcs) == 0 {
		return nil, errors.New("no variable x_i_j_k is 1, so no job is on a machine")
	}
	return c.schedule(in)
}

// parseName is splitName for the name of an arc or a placement.
func parseName(label string) (letter string, index []int, ok bool) {
	letter, index, _ = splitName(label)
	return letter, index, (letter == "x" || letter == "y") && len(index) == 3 || letter == "x" && len(index) == 4
}

// splitName splits x_1_0_3 into its word and its indices, each less 1.
func splitName(label string) (word string, index []int, ok bool) {
	parts := strings.Split(label, "_")
	for _, part := range parts[1:] {
		i, err := strconv.Atoi(part)
		if err != nil || i < 0 {
			return "", nil, false
		}
		index = append(index, i-1)
	}
	return parts[0], index, true
}

// A choice is the binaries that are 1.
type choice struct {
	arcs       []arc
	placements []placement
}

func (c *choice) add(in *problem.Instance, letter string, index []int) error {
	machine, jobs, mode, lowestJob := index[0], index[1:3], noMode, dummy
	if letter == "y" {
		jobs, mode, lowestJob = index[1:2], index[2], 0
	} else if len(index) == 4 {
		mode = index[3]
	}
	switch {
	case machine < 0 || machine >= in.Machines():
		return fmt.Errorf("the instance has machines 1 to %d", in.Machines())
	case slices.Min(jobs) < lowestJob || slices.Max(jobs) >= in.Jobs():
		return fmt.Errorf("the instance has jobs 1 to %d", in.Jobs())
	case mode >= in.Modes() || mode < 0 && len(jobs)+1 < len(index):
		return fmt.Errorf("the instance has modes 1 to %d", in.Modes())
	case letter == "y":
		c.placements = append(c.placements, placement{machine: machine, job: jobs[0], mode: mode})
	default:
		c.arcs = append(c.arcs, arc{machine: machine, from: jobs[0], to: jobs[1], mode: mode})
	}
	return nil
}

// A cycleError lists jobs whose arcs form a cycle that no machine starts.
type cycleError []int

func (e cycleError) Error() string {
	var jobs []string
	for _, k := range e {
		jobs = append(jobs, strconv.Itoa(k+1))
	}
	return fmt.Sprintf("jobs %s follow each other in a cycle that no machine starts", strings.Join(jobs, ", "))
}

func (c *choice) schedule(in *problem.Instance) (problem.Schedule, error) {
	entering, next, err := c.link(in)
	if err != nil {
		return nil, err
	}
	if err := c.setModes(in, entering); err != nil {
		return nil, err
	}
	s := make(problem.Schedule, in.Machines())
	placed := make([]bool, in.Jobs())
	for i := range s {
		for k, ok := next[[2]int{i, dummy}]; ok && k != dummy; k, ok = next[[2]int{i, k}] {
			s[i], placed[k] = append(s[i], problem.Task{Job: k, Mode: entering[k].mode}), true
		}
	}
	if k := slices.Index(placed, false); k >= 0 {
		cycle := cycleError{k}
		for j := entering[k].from; j != k; j = entering[j].from {
			cycle = append(cycle, j)
		}
		slices.Reverse(cycle[1:])
		return nil, cycle
	}
	_, err = in.Evaluate(s)
	return s, err
}

// link returns the arc into each job, and each job's successor by machine.
func (c *choice) link(in *problem.Instance) (entering []*arc, next map[[2]int]int, err error) {
	entering, next = make([]*arc, in.Jobs()), map[[2]int]int{}
	for at := range c.arcs {
		a := &c.arcs[at]
		_, taken := next[[2]int{a.machine, a.from}]
		switch {
		case taken && a.from == dummy:
			return nil, nil, fmt.Errorf("machine %d has more than one first job", a.machine+1)
		case taken:
			return nil, nil, fmt.Errorf("job %d has more than one successor", a.from+1)
		case a.to != dummy && entering[a.to] != nil:
			return nil, nil, fmt.Errorf("job %d runs more than once", a.to+1)
		case a.to != dummy:
			entering[a.to] = a
		}
		next[[2]int{a.machine, a.from}] = a.to
	}
	if k := slices.Index(entering, nil); k >= 0 {
		return nil, nil, fmt.Errorf("job %d is on no machine", k+1)
	}
	for _, a := range c.arcs {
		if a.from != dummy && entering[a.from].machine != a.machine {
			return nil, nil, fmt.Errorf("job %d runs on machine %d, but is followed on machine %d",
				a.from+1, entering[a.from].machine+1, a.machine+1)
		}
	}
	return entering, next, nil
}

// setModes gives every entering arc the mode of its job.
func (c *choice) setModes(in *problem.Instance, entering []*arc) error {
	for _, p := range c.placements {
		switch a := entering[p.job]; {
		case a.machine != p.machine:
			return fmt.Errorf("job %d is placed on machine %d, but sequenced on machine %d",
				p.job+1, p.machine+1, a.machine+1)
		case a.mode != noMode:
			return fmt.Errorf("job %d runs in more than one mode", p.job+1)
		default:
			a.mode = p.mode
		}
	}
	for k, a := range entering {
		if a.mode == noMode && len(c.placements) > 0 {
			return fmt.Errorf("job %d has no mode", k+1)
		}
		if a.mode == noMode {
			a.mode = in.FastestMode()
		}
	}
	return nil
}
