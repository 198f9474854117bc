// Package bound gives lower bounds that need no solver.
package bound

import (
	"cmp"
	"slices"

	"github.com/greenfront/greenfront/problem"
)

// A Vertex is a mode's ticks of time and of energy for each unit of work. A
// job's work is its processing time at speed 1.
type Vertex struct {
	Time, Energy float64
	// Price is the energy saved for each tick on the way here from the vertex before.
	Price float64
}

// VertexOf returns a mode's vertex, without a price.
func VertexOf(in *problem.Instance, machine, mode int) Vertex {
	m := in.Mode(mode)
	v := Vertex{Time: float64(in.TimeScale().PerUnit) / m.Speed}
	if in.HasEnergy() {
		v.Energy = float64(in.EnergyScale().PerUnit) * in.Data().Power[machine] * m.Power / m.Speed / 60
	}
	return v
}

// A Hull is the lower convex hull of a machine's modes, by rising time. It is
// what the machine could do if it could change mode within a job.
type Hull []Vertex

// NewHull returns the hull of a machine.
func NewHull(in *problem.Instance, machine int) Hull {
	var modes []Vertex
	for l := range in.Modes() {
		modes = append(modes, VertexOf(in, machine, l))
	}
	slices.SortFunc(modes, func(a, b Vertex) int { return cmp.Or(cmp.Compare(a.Time, b.Time), cmp.Compare(a.Energy, b.Energy)) })
	h := Hull{modes[0]}
	for _, v := range modes[1:] {
		if v.Energy >= h[len(h)-1].Energy {
			continue
		}
		for {
			last := h[len(h)-1]
			if v.Price = (last.Energy - v.Energy) / (v.Time - last.Time); len(h) == 1 || v.Price < last.Price {
				break
			}
			h = h[:len(h)-1]
		}
		h = append(h, v)
	}
	return h
}

// Energy returns the least energy to do the work in the time. With less time
// than the fastest mode needs, it is that mode's energy.
func (h Hull) Energy(work, time float64) float64 {
	for at := len(h) - 1; at > 0; at-- {
		if time >= work*h[at-1].Time {
			return work*h[at].Energy + h[at].Price*max(0, work*h[at].Time-time)
		}
	}
	return work * h[0].Energy
}

// Cheapest returns the vertex of least energy plus price times time.
func (h Hull) Cheapest(price float64) Vertex {
	at := len(h) - 1
	for at > 0 && h[at].Price < price {
		at--
	}
	return h[at]
}

// Slack returns how many ticks, of a total near size, a bound must give away
// because it is computed in floating point from unrounded numbers.
func Slack(in *problem.Instance, o problem.Objective, size float64) float64 {
	slack := size * 1e-12
	if in.Scale(o).Rounded {
		slack += float64(in.Jobs())
	}
	return slack
}
