package search

import "github.com/greenfront/greenfront/problem"

// minimizeEnergy spends the rest of the budget on the energy within one makespan
// cap. Each round starts from the best schedule of any thread, and is cooler.
func (r *run) minimizeEnergy(makespanCap int64) {
	const rounds = 4
	if r.best(leastEnergy).Makespan <= makespanCap {
		r.minimizeMakespanAtLeastEnergy(1) // only the tie is left to break
		return
	}
	for round := range rounds {
		b := r.stop.TakeOneOf(rounds - round)
		c := energyCooling(r.in.Jobs()).from(float64(round) / (rounds + 1))
		r.annealEnergy(func(_ int, a *energyAnnealer) {
			a.annealFromFront(b.Start(r.ctx), c, makespanCap)
		})
	}
}

// minimizeMakespanWithinEnergy spends the rest of the budget on the point where
// the front meets the goal's energy cap. It lowers the energy at a tick below that
// point's makespan. Once that is within the cap too, the point has moved down.
func (r *run) minimizeMakespanWithinEnergy() {
	const rounds = 8
	withinEnergy := problem.Goal{Minimize: problem.Makespan, MaxEnergy: r.goal.MaxEnergy}
	for round := 0; round < rounds && !r.reachedBound(); round++ {
		best, start, _ := r.front.Best(withinEnergy)
		b := r.stop.TakeOneOf(rounds - round)
		c := energyCooling(r.in.Jobs()).from(float64(round) / (rounds + 2))
		r.annealEnergy(func(_ int, a *energyAnnealer) {
			a.anneal(b.Start(r.ctx), c, start, best.Makespan-1)
		})
	}
}

// annealEnergy runs work on every thread's annealer, each with its own copy of
// the front, and merges what they find in a fixed order.
func (r *run) annealEnergy(work func(thread int, a *energyAnnealer)) {
	if r.energyAnnealers == nil {
		r.energyAnnealers = r.newEnergyAnnealers()
	}
	first, others := r.energyAnnealers[0], r.energyAnnealers[1:]
	first.front = r.front
	for _, a := range others {
		a.front = r.front.Fork()
	}
	r.inParallel(func(thread int) { work(thread, r.energyAnnealers[thread]) })
	for _, a := range others {
		r.front.Merge(a.front)
	}
	r.front.Thin(r.goal)
	r.report()
}

func (r *run) newEnergyAnnealers() []*energyAnnealer {
	o := energyObjective(r.in, r.setups)
	annealers := make([]*energyAnnealer, r.threads())
	for thread, k := range r.kernels {
		annealers[thread] = &energyAnnealer{kernel: k, objective: o, goal: r.goal, expanded: map[uint64]bool{}}
	}
	return annealers
}
