package bound

import (
	"math"

	"github.com/greenfront/greenfront/milp"
	"github.com/greenfront/greenfront/problem"
)

// A Program is a linear program whose optimum bounds every schedule. It is the
// exact form of what a [Relaxation] approaches by subgradient steps.
type Program struct {
	Model *milp.Model
	net   *network
	// The LP counts time in timeUnit ticks, and its objective in objectiveUnit.
	timeUnit, objectiveUnit float64
	slope                   float64
}

// NewProgram returns a program of about that many columns. With energy it
// minimises energy plus the support's prices times the makespan, and otherwise
// the makespan.
func (r *Relaxation) NewProgram(s Support, energy bool, columns int) *Program {
	p := &Program{Model: &milp.Model{}, net: r.newNetwork(s.Prices, energy, columns), slope: 1, timeUnit: max(1, s.Makespan/100)}
	p.objectiveUnit = p.timeUnit
	if energy {
		_, least := LeastEnergy(r.in)
		p.slope = 0
		for _, price := range s.Prices {
			p.slope += price
		}
		p.objectiveUnit = max(1, (float64(least)+p.slope*s.Makespan)/1000)
	}
	makespan := p.Model.Continuous("", 0, math.Inf(1))
	p.Model.Minimize("", milp.Expr{}.Plus(p.slope*p.timeUnit/p.objectiveUnit, makespan))
	loads, tails := make([]milp.Expr, r.in.Machines()), make([]milp.Expr, p.net.tails)
	for _, own := range p.net.placements {
		var assign milp.Expr
		for _, placed := range own {
			assign = append(assign, p.place(placed, loads, tails)...)
		}
		p.Model.Equal("", assign, 1)
	}
	for _, load := range loads {
		p.Model.AtMost("", load.Plus(-1, makespan), 0)
	}
	for tail, uses := range tails {
		if tail < len(loads) {
			p.Model.AtMost("", uses, 1) // one first job
		} else {
			p.Model.AtMost("", uses, 0)
		}
	}
	return p
}

// place adds a placement's share in each mode and its arcs, and returns the sum
// of the shares.
func (p *Program) place(placed placement, loads, tails []milp.Expr) (shares milp.Expr) {
	variable := func(ticks float64) int {
		v := p.Model.Continuous("", 0, 1)
		loads[placed.machine] = loads[placed.machine].Plus(ticks/p.timeUnit, v)
		return v
	}
	hull := p.net.Hulls[placed.machine]
	if !p.net.energy {
		hull = Hull{{Time: hull[0].Time}}
	}
	var enter milp.Expr
	for _, vertex := range hull {
		v := variable(placed.work * vertex.Time)
		shares, enter, tails[placed.tail] = shares.Plus(1, v), enter.Plus(-1, v), tails[placed.tail].Plus(-1, v)
		p.Model.Objectives[0].Terms = p.Model.Objectives[0].Terms.Plus(placed.work*vertex.Energy/p.objectiveUnit, v)
	}
	for _, a := range placed.arcs {
		v := variable(a.setup)
		if enter = enter.Plus(1, v); a.tail == noTail {
			break // no later arc is cheaper
		}
		tails[a.tail] = tails[a.tail].Plus(1, v)
	}
	p.Model.Equal("", enter, 0)
	return shares
}

// Apply adds what the program's optimum proves to the curve.
func (p *Program) Apply(c *Curve, optimum float64) {
	// A solver's tolerances are near 1e-7, on values scaled to 100 or more.
	value := (optimum - 1e-5*math.Abs(optimum) - 1e-4) * p.objectiveUnit
	value -= p.slope * Slack(p.net.in, problem.Makespan, 0)
	if p.net.energy {
		c.Lines = append(c.Lines, Line{Intercept: value - Slack(p.net.in, problem.Energy, 0), Slope: p.slope})
	} else {
		c.Makespan = max(c.Makespan, int64(math.Ceil(value)))
	}
}
