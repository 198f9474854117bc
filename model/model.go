// Package model turns a scheduling instance into a MILP, a solver's values
// into a schedule, and a schedule into a start.
//
// Equation numbers are those of L. P. Cota's doctoral thesis (UFMG, 2018). In
// the names of rows and variables, jobs, machines and modes count from 1, and
// job 0 is the dummy that opens and closes every machine.
package model

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/greenfront/greenfront/milp"
	"github.com/greenfront/greenfront/problem"
)

// A Formulation is one way to write the problem as a MILP. All have the same
// makespan optimum.
type Formulation string

const (
	// Compact separates modes from arcs, and is the fastest.
	Compact Formulation = "compact"
	// Thesis is equations 5.1–5.12, with a mode on every arc.
	Thesis Formulation = "thesis"
	// AvalosRosales is equations 2.11–2.15. It has no energy, and runs every
	// job in the fastest mode.
	AvalosRosales Formulation = "avalos-rosales"
	// ValladaRuiz is equations 2.1–2.10, whose relaxation is weak. It has no
	// energy, and runs every job in the fastest mode.
	ValladaRuiz Formulation = "vallada-ruiz"
)

// Formulations lists them all, the default first.
func Formulations() []Formulation { return []Formulation{Compact, Thesis, AvalosRosales, ValladaRuiz} }

// Support says which features the formulation can model.
func (f Formulation) Support() problem.Support {
	s := problem.Support{Name: fmt.Sprintf("the %s formulation", f), Features: problem.ThesisFeatures}
	if f == AvalosRosales || f == ValladaRuiz {
		s.Features &^= problem.EnergyObjective
	}
	return s
}

// HasEnergy reports whether the formulation can minimise or cap energy.
func (f Formulation) HasEnergy() bool { return f.Support().Features&problem.EnergyObjective != 0 }

// Settings choose a model. The zero value is [Compact] without caps.
type Settings struct {
	Formulation Formulation
	// The caps become rows. [Compact] also leaves out the arcs and modes that
	// no schedule within them can use.
	MaxMakespan, MaxEnergy problem.Cap
	// NoCapRows leaves the rows of the caps to the caller. The model then holds
	// every schedule within the caps, and some beyond them.
	NoCapRows bool
	// Together, if set, lets [Compact] leave out more. It reports whether jobs j
	// and k may share the machine, or for j = k whether the job may run there.
	Together func(machine, j, k int) bool
	// BigM, in minutes, replaces the big constant, which is otherwise derived
	// for each row. One that is too small cuts off schedules.
	BigM float64
}

// A Family is one kind of variable or row.
type Family struct {
	Name, Meaning string
	// Text and LaTeX state the equation; LaTeX is for math mode.
	Text, LaTeX string
	IsVariable  bool
	Count       int
}

// A Model is a formulation of one instance.
type Model struct {
	// MILP minimises the makespan in minutes and then, if the instance and the
	// formulation have it, the energy in kWh.
	MILP *milp.Model

	in       *problem.Instance
	settings Settings
	families []Family
	horizon  int64 // no machine needs to finish later

	names       strings.Builder
	arcs        [][5]int32 // packed; see arc
	into, outOf [][]int32  // indices into arcs, by node
	placements  []placement
	on          [][]int // indices into placements, by node

	// The indices of the other variables; a formulation has only some.
	makespan, energy       int
	completion, load, rank []int
}

// Build returns the MILP of an instance. It fails if the formulation is
// unknown, does not support the instance, or does not fit the caps or the big
// constant. See [Estimate] before building a large one.
func Build(in *problem.Instance, s Settings) (*Model, error) {
	if s.Formulation == "" {
		s.Formulation = Compact
	}
	build, ok := map[Formulation]func(*Model){
		Compact: (*Model).compact, Thesis: (*Model).thesis,
		AvalosRosales: (*Model).avalosRosales, ValladaRuiz: (*Model).valladaRuiz,
	}[s.Formulation]
	switch {
	case !ok:
		return nil, fmt.Errorf("unknown formulation %q; use one of %v", s.Formulation, Formulations())
	case s.BigM < 0 || math.IsNaN(s.BigM) || math.IsInf(s.BigM, 0):
		return nil, fmt.Errorf("the big constant is %v; it must be a positive number", s.BigM)
	case s.BigM > 0 && s.Formulation == Compact:
		return nil, errors.New("the compact formulation has no big constant; choose another formulation")
	}
	m := &Model{MILP: &milp.Model{Name: in.Name()}, in: in, settings: s, energy: -1}
	if s.MaxEnergy.IsSet() {
		if err := m.needEnergy(); err != nil {
			return nil, err
		}
	}
	if err := s.Formulation.Support().Check(in, m.goal()); err != nil {
		return nil, err
	}
	m.horizon = max(0, min(s.MaxMakespan.Limit(), longestLoad(in)))
	m.MILP.Comment = m.describe()
	if s.Formulation != Compact { // which caps can make far smaller
		size := Estimate(in, s.Formulation)
		m.MILP.Vars = make([]milp.Var, 0, size.Vars)
		m.MILP.Rows = make([]milp.Row, 0, size.Rows+2)
		m.arcs = make([][5]int32, 0, size.Vars)
	}
	build(m)
	m.caps()
	return m, nil
}

func (m *Model) hasEnergy() bool { return m.needEnergy() == nil }

func (m *Model) needEnergy() error {
	switch {
	case !m.in.HasEnergy():
		return errors.New(`the instance has no energy: give each machine's kW under "power"`)
	case !m.settings.Formulation.HasEnergy():
		return fmt.Errorf("the %s formulation has no energy; use %s or %s", m.settings.Formulation, Compact, Thesis)
	}
	return nil
}

// Minimizing returns the MILP with the one objective o. It fails if o is
// energy and the instance or the formulation has none.
func (m *Model) Minimizing(o problem.Objective) (*milp.Model, error) {
	if o == problem.Energy {
		if err := m.needEnergy(); err != nil {
			return nil, err
		}
	}
	if err := m.settings.Formulation.Support().Check(m.in, problem.Goal{Minimize: o}); err != nil {
		return nil, err
	}
	at := slices.IndexFunc(m.MILP.Objectives, func(own milp.Objective) bool { return own.Name == o.String() })
	return m.MILP.WithObjective(m.MILP.Objectives[at]), nil
}

// Families lists the model's kinds of variables and rows, in order.
func (m *Model) Families() []Family { return m.families }

// family runs add, and records what it added as one family.
func (m *Model) family(f Family, add func()) {
	before := len(m.MILP.Vars) + len(m.MILP.Rows)
	add()
	f.Count = len(m.MILP.Vars) + len(m.MILP.Rows) - before
	if f.Count > 0 {
		m.families = append(m.families, f)
	}
}

func (m *Model) describe() string {
	return fmt.Sprintf("Unrelated parallel machines with sequence-dependent setups: the %s formulation\n"+
		"of %d jobs, %d machines and %d modes. Times are in minutes and energy in kWh.\n"+
		"x_i_j_k is 1 if job k follows job j on machine i; job 0 opens and closes a machine.\n"+
		"A further index on x, or the last on y_i_k_l, is the mode of job k.",
		m.settings.Formulation, m.in.Jobs(), m.in.Machines(), m.in.Modes())
}

func (m *Model) minutes(ticks int64) float64 { return m.in.TimeScale().Float(ticks) }
func (m *Model) kWh(ticks int64) float64     { return m.in.EnergyScale().Float(ticks) }

func (m *Model) caps() {
	if m.settings.NoCapRows {
		return
	}
	if c := m.settings.MaxMakespan; c.IsSet() {
		m.family(Family{
			Name: "max_makespan", Meaning: "The makespan stays within its cap T.",
			Text: "Cmax <= T", LaTeX: `C_{\max} \le T`,
		}, func() { m.MILP.AtMost("max_makespan", m.MILP.Objectives[0].Terms, m.minutes(c.Limit())) })
	}
	if c := m.settings.MaxEnergy; c.IsSet() {
		m.family(Family{
			Name: "max_energy", Meaning: "The energy stays within its cap.",
			Text: "energy <= epsilon", LaTeX: `\mathit{energy} \le \varepsilon`,
		}, func() { m.MILP.AtMost("max_energy", m.MILP.Objectives[1].Terms, m.kWh(c.Limit())) })
	}
}

// longestLoad returns a time by which every schedule has finished.
func longestLoad(in *problem.Instance) int64 {
	longest := int64(0)
	for i := range in.Machines() {
		load := int64(0)
		for k := range in.Jobs() {
			if !in.Eligible(i, k) {
				continue
			}
			var setup, duration int64
			for j := dummy; j < in.Jobs(); j++ {
				if j != k && (j == dummy || in.Eligible(i, j)) {
					setup = max(setup, in.Setup(i, j, k))
				}
			}
			for l := range in.Modes() {
				duration = max(duration, in.Duration(i, k, l))
			}
			load += setup + duration
		}
		longest = max(longest, load)
	}
	return longest
}
