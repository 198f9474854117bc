package bound

import (
	"cmp"
	"math"
	"slices"

	"github.com/greenfront/greenfront/milp"
	"github.com/greenfront/greenfront/problem"
)

// predecessors is how many arcs into a job a [Program] spells out.
const predecessors = 8

// A Program is a linear relaxation of the whole problem that stays small. It
// is the compact formulation without cycle rows, in which only likely
// placements have their cheapest arcs spelled out. Every other arc is still
// there, merged into one of the least cost among them, so its optimum bounds
// every schedule.
type Program struct {
	Model *milp.Model
	// The LP counts time in timeUnit ticks, and its objective in objectiveUnit.
	timeUnit, objectiveUnit float64
	slope                   float64
	energy                  bool

	*Relaxation
	assign []milp.Expr
}

// NewProgram returns a program of about that many columns. With energy it
// minimises energy plus the support's prices times the makespan, and otherwise
// the makespan.
func (r *Relaxation) NewProgram(s Support, energy bool, columns int) *Program {
	p := &Program{Relaxation: r, Model: &milp.Model{}, energy: energy, slope: 1, assign: make([]milp.Expr, r.in.Jobs())}
	p.timeUnit = max(1, s.Makespan/100)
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
	for i, likely := range p.likelyJobs(s.Prices, columns/(predecessors+4)) {
		p.Model.AtMost("", p.machine(i, likely).Plus(-1, makespan), 0)
	}
	for _, terms := range p.assign {
		p.Model.Equal("", terms, 1)
	}
	return p
}

// Apply adds what the program's optimum proves to the curve.
func (p *Program) Apply(c *Curve, optimum float64) {
	// A solver's tolerances are near 1e-7, on values scaled to 100 or more.
	value := (optimum - 1e-5*math.Abs(optimum) - 1e-4) * p.objectiveUnit
	value -= p.slope * Slack(p.in, problem.Makespan, 0)
	if p.energy {
		c.Lines = append(c.Lines, Line{Intercept: value - Slack(p.in, problem.Energy, 0), Slope: p.slope})
	} else {
		c.Makespan = max(c.Makespan, int64(math.Ceil(value)))
	}
}

// likelyJobs returns, by machine, the placements that lose least at the prices.
func (p *Program) likelyJobs(prices []float64, count int) [][]int {
	type placement struct {
		machine, job int
		regret       float64
	}
	a := p.NewAnswer()
	p.Evaluate(a, prices, p.energy)
	var all []placement
	for k := range p.in.Jobs() {
		first, least := len(all), math.Inf(1)
		for i := range p.in.Machines() {
			if p.in.Eligible(i, k) {
				cost := p.in.Data().Processing[i][k] * a.rates[i]
				all, least = append(all, placement{i, k, cost}), min(least, cost)
			}
		}
		for at := first; at < len(all); at++ {
			all[at].regret -= least
		}
	}
	slices.SortStableFunc(all, func(a, b placement) int { return cmp.Compare(a.regret, b.regret) })
	jobs := make([][]int, p.in.Machines())
	for _, pl := range all[:min(count, len(all))] {
		jobs[pl.machine] = append(jobs[pl.machine], pl.job)
	}
	return jobs
}

// machine adds one machine's variables and rows, and returns its load.
func (p *Program) machine(i int, likely []int) (load milp.Expr) {
	variable := func(ticks float64) int {
		v := p.Model.Continuous("", 0, 1)
		load = load.Plus(ticks/p.timeUnit, v)
		return v
	}
	hull := p.Hulls[i]
	if !p.energy {
		hull = Hull{{Time: hull[0].Time}}
	}
	// place returns minus the job's share on this machine.
	place := func(k int, setup int64) (minus milp.Expr) {
		work := p.in.Data().Processing[i][k]
		for _, vertex := range hull {
			v := variable(work*vertex.Time + float64(setup))
			p.assign[k], minus = p.assign[k].Plus(1, v), minus.Plus(-1, v)
			p.Model.Objectives[0].Terms = p.Model.Objectives[0].Terms.Plus(work*vertex.Energy/p.objectiveUnit, v)
		}
		return minus
	}
	// Each row of leave says that a job has no more successors than its share.
	// The unlikely jobs have one such row together.
	var unlikely []int
	var first, leaveUnlikely milp.Expr
	cheapest := p.in.CheapestSetups(i)
	for k := range p.in.Jobs() {
		if p.in.Eligible(i, k) && !slices.Contains(likely, k) {
			unlikely = append(unlikely, k)
			leaveUnlikely = append(leaveUnlikely, place(k, cheapest[k])...)
			if saved := cheapest[k] - p.in.Setup(i, problem.NoJob, k); saved > 0 {
				first = first.Plus(1, variable(-float64(saved)))
			}
		}
	}
	leave := make(map[int]milp.Expr, len(likely))
	for _, k := range likely {
		enter := place(k, 0)
		leave[k] = append(leave[k], enter...)
		arc := func(from int) int {
			v := variable(float64(p.in.Setup(i, from, k)))
			enter = enter.Plus(1, v)
			return v
		}
		bySetup := func(a, b int) int { return cmp.Compare(p.in.Setup(i, a, k), p.in.Setup(i, b, k)) }
		first = first.Plus(1, arc(problem.NoJob))
		if len(unlikely) > 0 {
			leaveUnlikely = leaveUnlikely.Plus(1, arc(slices.MinFunc(unlikely, bySetup)))
		}
		before := slices.DeleteFunc(slices.Clone(likely), func(j int) bool { return j == k })
		slices.SortStableFunc(before, bySetup)
		for at, j := range before[:min(len(before), predecessors+1)] {
			if v := arc(j); at < predecessors {
				leave[j] = leave[j].Plus(1, v)
			}
		}
		p.Model.Equal("", enter, 0)
	}
	for _, k := range likely {
		p.Model.AtMost("", leave[k], 0)
	}
	p.Model.AtMost("", leaveUnlikely, 0)
	p.Model.AtMost("", first, 1)
	return load
}
