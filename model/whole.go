package model

import (
	"math"

	"github.com/greenfront/greenfront/milp"
	"github.com/greenfront/greenfront/problem"
)

// WholeCaps returns the goal's caps as rows of whole ticks on the binaries alone.
// Unlike the rows in minutes and kWh, they involve no rounding. It reports false
// if a float64 cannot hold one of their numbers.
//
// On a clock the rows are on the integer variables, and count each objective's
// [Divisor]. The model must minimise or cap each objective that the goal caps.
func (m *Model) WholeCaps(g problem.Goal) (rows []milp.Row, ok bool) {
	if m.scope != nil {
		return m.wholeClockCaps(g)
	}
	ok = true
	ticks := func(count int64) float64 {
		ok = ok && count <= 1<<53
		return float64(count)
	}
	loads := make([]milp.Expr, m.in.Machines())
	var energy milp.Expr
	for a := range m.eachArc {
		loads[a.machine] = loads[a.machine].Plus(ticks(m.length(a)), a.v)
		if a.to != dummy && a.mode != noMode {
			energy = energy.Plus(ticks(m.in.Energy(a.machine, a.to, a.mode)), a.v)
		}
	}
	for _, p := range m.placements {
		loads[p.machine] = loads[p.machine].Plus(ticks(m.in.Duration(p.machine, p.job, p.mode)), p.v)
		energy = energy.Plus(ticks(m.in.Energy(p.machine, p.job, p.mode)), p.v)
	}
	var caps milp.Model
	for i := 0; i < len(loads) && g.MaxMakespan.IsSet(); i++ {
		caps.AtMost(m.name("max_load_machine#", i), loads[i], ticks(g.MaxMakespan.Limit()))
	}
	if g.MaxEnergy.IsSet() {
		caps.AtMost("max_energy", energy, ticks(g.MaxEnergy.Limit()))
	}
	return caps.Rows, ok
}

func (m *Model) wholeClockCaps(g problem.Goal) (rows []milp.Row, ok bool) {
	const mostExact = 1 << 53
	var caps milp.Model
	ok = true
	for _, o := range problem.Objectives() {
		if !g.Cap(o).IsSet() {
			continue
		}
		divisor := Divisor(m.in, o)
		limit := floorDiv(g.Cap(o).Limit(), divisor)
		switch {
		case o != problem.Makespan:
			var terms milp.Expr
			for _, c := range m.charges {
				terms = terms.Plus(float64(c.Of(o)/divisor), c.v)
			}
			caps.AtMost("max_"+o.String(), terms, float64(limit))
			ok = ok && m.scope.uses(o) && max(limit, -limit, m.largestCharge(o)/divisor) <= mostExact
		case m.settings.Formulation == TimeIndexed:
			caps.Rows = append(caps.Rows, m.lateRuns(limit))
		default:
			for k, end := range m.byJob(m.windowEnd) {
				caps.AtMost(m.name("max_end_job#", k), end, float64(min(limit, m.scope.horizon)))
			}
		}
	}
	return caps.Rows, ok
}

// Width returns how finely a solver must see: the most [Divisor]s that one variable
// adds to an objective which the model minimises or caps, and that objective.
func (m *Model) Width() (problem.Objective, float64) {
	used, largest := m.settings.Objectives, m.largestTask
	if m.scope != nil {
		used, largest = m.scope.used, m.largestCharge
	}
	widest, width := used[0], math.Inf(-1)
	for _, o := range used {
		if own := float64(largest(o) / Divisor(m.in, o)); own > width {
			widest, width = o, own
		}
	}
	return widest, width
}

func (m *Model) largestCharge(o problem.Objective) (largest int64) {
	if o == problem.Makespan {
		return m.scope.horizon * m.in.Step()
	}
	for _, c := range m.charges {
		largest = max(largest, c.Of(o), -c.Of(o))
	}
	return largest
}

// largestTask returns the most that a job or a setup adds, without a clock.
func (m *Model) largestTask(o problem.Objective) int64 {
	var largest problem.Value
	for i := range m.in.Machines() {
		for k := range m.in.Jobs() {
			for l := range m.in.Modes() {
				largest.Makespan = max(largest.Makespan, m.in.Duration(i, k, l))
				largest.Energy = max(largest.Energy, m.in.Energy(i, k, l))
			}
			for j := dummy; j < m.in.Jobs(); j++ {
				if j != k {
					largest.Makespan = max(largest.Makespan, m.in.Setup(i, j, k))
				}
			}
		}
	}
	return largest.Of(o)
}
