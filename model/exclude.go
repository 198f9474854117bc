package model

import (
	"errors"
	"math"
	"slices"

	"github.com/greenfront/greenfront/milp"
	"github.com/greenfront/greenfront/problem"
)

// Exclude returns a row that the rounded values break and that every schedule
// within the goal's caps keeps. It is for values that a solver accepted only
// through its tolerances, and reports false if they are within the caps.
func (m *Model) Exclude(values []float64, g problem.Goal) (milp.Row, bool) {
	notAll := func(vars []int, count int) (milp.Row, bool) {
		return milp.Row{Name: "exclude", Terms: plusAll(nil, 1, vars), Lower: math.Inf(-1), Upper: float64(count - 1)}, true
	}
	s, err := m.Schedule(values)
	if cycle, ok := errors.AsType[cycleError](err); ok {
		inside := m.between(func(a arc) bool { return slices.Contains(cycle, a.from) && slices.Contains(cycle, a.to) })
		return notAll(slices.Concat(inside...), len(cycle))
	}
	if err != nil {
		return milp.Row{}, false
	}
	var running []int
	energy := int64(0)
	for i, tasks := range s {
		load, used := m.in.Load(i, tasks)
		if load > g.MaxMakespan.Limit() {
			path := m.path(i, tasks)
			return notAll(path, len(path))
		}
		energy += used
		for _, t := range tasks {
			running = append(running, m.running(i, t)...)
		}
	}
	if energy > g.MaxEnergy.Limit() {
		return notAll(running, m.in.Jobs())
	}
	return milp.Row{}, false
}
