package colgen

import (
	"context"
	"math"

	"github.com/greenfront/greenfront/internal/bound"
	"github.com/greenfront/greenfront/problem"
)

// LeastEnergy tightens a curve around a cap on the makespan. The known schedule should be
// good there, and need not meet the cap.
func LeastEnergy(
	ctx context.Context, r *bound.Relaxation, curve *bound.Curve, known problem.Solution, makespanCap int64, s Settings,
) {
	const passes = 40
	in := r.Instance()
	steps := s.steps(in, passes)
	if steps == 0 || known.Energy == 0 {
		return
	}
	// Prices that are good under one cap still say much under a higher one.
	g := newGrid(in, makespanCap+makespanCap/4, steps, true)
	within := int32(makespanCap / g.unit)
	least := make([]int64, g.steps+1)
	gen := &generator{
		pricer: newPricer(ctx, g, s.Threads), master: newMaster(g, float64(known.Energy)/float64(g.jobs), false),
		center: firstEnergyPrices(r, makespanCap), limit: s.Effort,
	}
	gen.seen = func(p *pass) bool {
		for t := range least {
			// The quotient is the only rounding, and this is past it.
			energy := float64(g.excess(p, int32(t))) / p.prices.scale * (1 - 1e-14)
			least[t] = max(least[t], int64(math.Ceil(min(energy, 1<<61))))
		}
		return known.Makespan <= makespanCap && least[within] >= known.Energy
	}
	gen.master.add(g.columnsOf(known.Schedule, within)...)
	if gen.generate(within, g.steps, math.Inf(-1)) == converged {
		gen.tighten()
		gen.generate(within, g.steps, math.Inf(-1))
	}
	for t, energy := range least {
		curve.Raise(int64(t+1)*g.unit-1, energy)
	}
}

// firstEnergyPrices are what each job costs in the relaxation of package bound.
func firstEnergyPrices(r *bound.Relaxation, makespanCap int64) []float64 {
	const steps = 200
	ofTime := make([]float64, r.Instance().Machines())
	r.Price(ofTime, float64(makespanCap), steps)
	answer := r.NewAnswer()
	r.Evaluate(answer, ofTime, true)
	return answer.Costs
}
