package problem

import "fmt"

// An Objective is a quantity to minimise. The functions that take one need it to
// be among [Objectives]; [Support.Check] refuses any other.
type Objective int

// The objectives.
const (
	Makespan Objective = iota
	Energy
)

// An objective is all that differs from one [Objective] to another.
type objective struct {
	name, unit string
	feature    Features
	value      func(Value) int64
	limit      func(*Goal) *Cap
	scale      func(*Instance) Scale
}

var objectives = [...]objective{
	Makespan: {
		name: "makespan", unit: "min", feature: MakespanObjective,
		value: func(v Value) int64 { return v.Makespan },
		limit: func(g *Goal) *Cap { return &g.MaxMakespan },
		scale: (*Instance).TimeScale,
	},
	Energy: {
		name: "energy", unit: "kWh", feature: EnergyObjective,
		value: func(v Value) int64 { return v.Energy },
		limit: func(g *Goal) *Cap { return &g.MaxEnergy },
		scale: (*Instance).EnergyScale,
	},
}

// Objectives lists them all.
func Objectives() []Objective {
	all := make([]Objective, len(objectives))
	for o := range all {
		all[o] = Objective(o)
	}
	return all
}

// ParseObjective returns the objective of that name, if there is one.
func ParseObjective(name string) (Objective, bool) {
	for o, row := range objectives {
		if row.name == name {
			return Objective(o), true
		}
	}
	return 0, false
}

func (o Objective) known() bool { return o >= 0 && int(o) < len(objectives) }

func (o Objective) String() string {
	if !o.known() {
		return fmt.Sprintf("objective %d", int(o))
	}
	return objectives[o].name
}

// Unit returns the symbol of the objective's unit: min or kWh.
func (o Objective) Unit() string { return objectives[o].unit }

// Other returns the objective that o is traded against.
func (o Objective) Other() Objective { return Makespan + Energy - o }

// A Value holds every objective, in ticks.
type Value struct {
	Makespan, Energy int64
}

// Of returns one objective.
func (v Value) Of(o Objective) int64 { return objectives[o].value(v) }

// Scale returns the scale of an objective.
func (in *Instance) Scale(o Objective) Scale { return objectives[o].scale(in) }

// Cap returns the goal's cap on an objective.
func (g Goal) Cap(o Objective) Cap { return *objectives[o].limit(&g) }

// WithCap returns the goal with that cap on the objective.
func (g Goal) WithCap(o Objective, c Cap) Goal {
	*objectives[o].limit(&g) = c
	return g
}
