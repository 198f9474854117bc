package model

import (
	"github.com/greenfront/greenfront/milp"
	"github.com/greenfront/greenfront/problem"
)

// WholeCaps returns the goal's caps as rows of whole ticks on the binaries alone.
// Unlike the rows in minutes and kWh, they involve no rounding. It reports false
// if a float64 cannot hold one of their numbers.
func (m *Model) WholeCaps(g problem.Goal) (rows []milp.Row, ok bool) {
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
