package model

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"

	"github.com/greenfront/greenfront/milp"
	"github.com/greenfront/greenfront/problem"
)

// This file turns the flows of the time-indexed formulation into schedules, and back.

// timeIndexedSchedule rounds the flow on each run and setup.
func (m *Model) timeIndexedSchedule(values []float64) (problem.Schedule, error) {
	var units []flowArc
	for v, a := range m.flows {
		for count := 0; a.kind != waitArc && count < m.network.capacity(a) && values[v]-float64(count) > 0.5; count++ {
			units = append(units, a)
		}
	}
	return m.network.schedule(units)
}

// A block is a run and the setup before it, which is empty on a direct line.
type block struct{ setup, run flowArc }

// schedule splits a flow, given as one arc for each unit, into a path for each
// machine. It takes the blocks in the order in which they begin, and gives each to
// any machine that is free in its state. If flow is conserved there is always one.
func (n *network) schedule(units []flowArc) (problem.Schedule, error) {
	slices.SortFunc(units, func(a, b flowArc) int { // so that their order changes nothing
		return cmp.Or(cmp.Compare(a.tail, b.tail), a.machine-b.machine, a.job-b.job, a.mode-b.mode, a.state-b.state)
	})
	blocks, err := n.blocks(units)
	if err != nil {
		return nil, err
	}
	slices.SortStableFunc(blocks, func(a, b block) int { return cmp.Compare(a.setup.tail, b.setup.tail) })
	s := make(problem.Schedule, n.in.Machines())
	state, free := make([]int, len(s)), make([]int64, len(s))
	done := make([]int, len(n.jobs))
	for _, b := range blocks {
		g, jobs := &n.machines[b.run.machine], n.jobs[b.run.job]
		if done[b.run.job] == len(jobs) {
			return nil, fmt.Errorf("job %d runs more than once", jobs[len(jobs)-1]+1)
		}
		isReady := func(i int) bool { return state[i] == b.setup.state && free[i] <= b.setup.tail }
		at := slices.IndexFunc(g.members, isReady)
		if at < 0 {
			return nil, fmt.Errorf("%s, but no such machine is free and set up for it", n.describe(b.run))
		}
		i, start := g.members[at], g.step(b.run.tail)*n.in.Step()
		s[i] = append(s[i], problem.Task{Job: jobs[done[b.run.job]], Mode: b.run.mode, NotBefore: start})
		state[i], free[i] = g.stateAfter[b.run.job], b.run.head
		done[b.run.job]++
	}
	return s, nil
}

// blocks gives each run one of the setups that end at its start.
func (n *network) blocks(units []flowArc) ([]block, error) {
	setups := map[node][]flowArc{}
	for _, a := range units {
		if at := (node{a.machine, a.job, a.head}); a.kind == setupArc {
			setups[at] = append(setups[at], a)
		}
	}
	var blocks []block
	for _, a := range units {
		switch before := setups[startOf(a)]; {
		case a.kind != runArc:
		case n.machines[a.machine].direct:
			blocks = append(blocks, block{flowArc{tail: a.tail}, a})
		case len(before) == 0:
			return nil, fmt.Errorf("%s, but no setup ends there", n.describe(a))
		default:
			blocks = append(blocks, block{before[0], a})
			setups[startOf(a)] = before[1:]
		}
	}
	return blocks, nil
}

func (n *network) describe(run flowArc) string {
	g := &n.machines[run.machine]
	return fmt.Sprintf("a job like %d starts at step %d on a machine like %d",
		n.jobs[run.job][0]+1, g.step(run.tail), g.members[0]+1)
}

// namesFlows reports whether the values are those of the time-indexed formulation.
func namesFlows(values map[string]float64) bool {
	for label := range values {
		if strings.HasPrefix(label, "run_") || strings.HasPrefix(label, "wait_") {
			return true
		}
	}
	return false
}

// scheduleFromNames is [ScheduleFromNames] for the time-indexed formulation.
func (n *network) scheduleFromNames(values map[string]float64) (problem.Schedule, error) {
	var units []flowArc
	for _, label := range slices.Sorted(maps.Keys(values)) {
		word, index, ok := splitName(label)
		count := math.Round(values[label])
		switch {
		case !ok || word != "run" && word != "setup" || math.Abs(values[label]) <= wholeTolerance:
			continue
		case !(math.Abs(values[label]-count) <= wholeTolerance) || count < 0 || count > float64(n.in.Jobs()):
			return nil, fmt.Errorf("%s is %v, but a count must be a whole number from 0 to %d",
				label, values[label], n.in.Jobs())
		}
		a, err := n.named(word, index)
		if err != nil {
			return nil, fmt.Errorf("%s: %w", label, err)
		}
		units = append(units, slices.Repeat([]flowArc{a}, int(count))...)
	}
	return n.schedule(units)
}

// named returns the arc run_i_k_l_t or setup_i_j_k_t, from its indices less 1.
func (n *network) named(word string, index []int) (flowArc, error) {
	isNamed := func(g machineClass) bool { return len(index) > 0 && g.members[0] == index[0] }
	machine := slices.IndexFunc(n.machines, isNamed)
	if machine < 0 {
		return flowArc{}, errors.New("no class of alike machines begins with that machine")
	}
	g := &n.machines[machine]
	position, ok := g.named(index, n.in.Horizon()/n.in.Step())
	if !ok {
		return flowArc{}, errors.New("it names no step within the horizon")
	}
	k, mode := index[1], index[2]
	if word == "setup" {
		k, mode = index[2], n.in.FastestMode()
	}
	job := slices.IndexFunc(n.jobs, func(members []int) bool { return members[0] == k })
	switch {
	case job < 0:
		return flowArc{}, errors.New("no class of alike jobs begins with that job")
	case mode < 0 || mode >= n.in.Modes():
		return flowArc{}, fmt.Errorf("the instance has modes 1 to %d", n.in.Modes())
	}
	run, slot, ok := n.run(machine, job, mode, position)
	switch {
	case slot.End > n.in.Deadline(k):
		return flowArc{}, fmt.Errorf("job %d would end at minute %v, after its deadline or the horizon, %v",
			k+1, n.in.TimeScale().Float(slot.End), n.in.TimeScale().Float(n.in.Deadline(k)))
	case !ok:
		return flowArc{}, fmt.Errorf("job %d cannot start then on machine %d: see its release, "+
			"the machine's breaks and what the machine can run", k+1, g.members[0]+1)
	case word == "run":
		return run, nil
	}
	if state := slices.IndexFunc(g.states, func(s setupState) bool { return s.job == index[1] }); state >= 0 {
		if setup, fits := n.setup(state, run); fits {
			return setup, nil
		}
	}
	return flowArc{}, errors.New("no such setup fits before that start")
}

// named returns the position that follows a name's three other indices.
func (g *machineClass) named(index []int, horizon int64) (position int64, ok bool) {
	if g.positions == 1 {
		index = append(slices.Clip(index), -1)
	}
	if len(index) != 5 {
		return 0, false
	}
	step, place := int64(index[3]+1), int64(index[4]+1)
	return g.first(step) + place, step <= horizon && place < g.positions
}

// setFlows sets the variables that stand for the timetable.
func (m *Model) setFlows(values []float64, table problem.Timetable) {
	flow := map[flowArc]float64{}
	for machine, g := range m.network.machines {
		for _, i := range g.members {
			for _, a := range m.network.path(machine, table[i], m.scope.horizon) {
				flow[a]++
			}
		}
	}
	for v, a := range m.flows {
		values[v] = flow[a]
	}
	for _, v := range m.open[:min(len(m.open), int(m.scope.steps(table.Value().Makespan)))] {
		values[v] = 1
	}
}

// path returns the arcs of one machine of the class, from step 0 to the horizon.
func (n *network) path(machine int, slots []problem.Slot, horizon int64) (arcs []flowArc) {
	g := &n.machines[machine]
	state, free := 0, int64(0)
	waitUntil := func(position int64) {
		for ; free < position; free++ {
			arcs = append(arcs, wait(machine, state, free))
		}
	}
	for _, slot := range slots {
		step := slot.Start / n.in.Step()
		start := g.last(step)
		if slot.End == slot.Start {
			start = max(free, g.first(step))
		}
		// Both arcs exist, as the timetable is valid.
		run, _, _ := n.run(machine, n.jobClass[slot.Job], slot.Mode, start)
		setup, _ := n.setup(state, run)
		waitUntil(setup.tail)
		arcs = append(arcs, setup, run)
		state, free = g.stateAfter[run.job], run.head
	}
	waitUntil(g.last(horizon) + 1)
	return arcs
}

// excludeRuns forbids the chosen runs, if they break a cap. They decide every
// objective. One row can forbid them alone only if none could carry more.
func (m *Model) excludeRuns(values []float64, g problem.Goal) (milp.Row, bool) {
	var chosen []int
	var total problem.Value
	units := 0
	for v, a := range m.runs() {
		if values[v] < 0.5 {
			continue
		}
		if math.Round(values[v]) != float64(m.network.capacity(a)) {
			return milp.Row{}, false
		}
		chosen = append(chosen, v)
		for range m.network.capacity(a) {
			total = joined(total, m.charges[v].Value)
			units++
		}
	}
	return notAll(chosen, units), units == m.in.Jobs() && !g.Admits(total)
}

// joined returns the value of two sets of tasks together.
func joined(a, b problem.Value) problem.Value {
	return advanced(a, b, 1).With(problem.Makespan, max(a.Makespan, b.Makespan))
}

// advanced returns v + times · slope in every objective.
func advanced(v, slope problem.Value, times int64) problem.Value {
	return problem.Value{
		Makespan:  v.Makespan + times*slope.Makespan,
		Energy:    v.Energy + times*slope.Energy,
		Tardiness: v.Tardiness + times*slope.Tardiness,
		Cost:      v.Cost + times*slope.Cost,
		Carbon:    v.Carbon + times*slope.Carbon,
	}
}
