package search

import "github.com/greenfront/greenfront/problem"

// minimizeMakespan spends a share of what is left on the makespan, or less if it
// gets down to the target.
func (r *run) minimizeMakespan(share float64, target int64) {
	o := loadObjective(r.in, r.setups)
	_, start, _ := r.front.Best(leastMakespan)
	splitting := share * resplitShare(r.in)
	r.annealMakespan(o, start, share-splitting, target, r.makespanReporter(o))
	if splitting > 0 {
		left := 1 - share + splitting
		r.resplit(splitting/left, target)
	}
}

// minimizeMakespanAtLeastEnergy spends a share of what is left on the slow end
// of the front.
func (r *run) minimizeMakespanAtLeastEnergy(share float64) {
	_, start, _ := r.front.Best(leastEnergy)
	r.annealMakespan(leastEnergyLoadObjective(r.in, r.setups), start, share, 0, func(incumbent) {})
}

// makespanReporter returns a function that reports an annealer's new best at
// once, if it is sure to be a value of the goal. Its energy is not known yet.
func (r *run) makespanReporter(o *objective) func(incumbent) {
	isGoal := r.goal.Minimize == problem.Makespan && !r.goal.MaxEnergy.IsSet()
	return func(best incumbent) {
		if isGoal && int64(best.makespan) <= r.goal.MaxMakespan.Limit() {
			r.reportValue(o.exactMakespan(r.in, best.orders))
		}
	}
}

// annealMakespan runs every thread through one cooling schedule, cut into epochs,
// and adds the best schedule to the front. For the first third the threads go
// their own ways. After each later epoch, they all follow the one that is ahead.
func (r *run) annealMakespan(o *objective, start [][]int, share float64, target int64, improved func(incumbent)) {
	const epochs = 16
	for _, a := range r.makespanAnnealers {
		a.startFrom(o, start)
	}
	phase := r.stop.Take(share).Start(r.ctx)
	leader := r.makespanAnnealers[0]
	for epoch := 0; epoch < epochs && leader.best.makespan > float64(target); epoch++ {
		b := phase.TakeOneOf(epochs - epoch)
		c := makespanCooling().between(float64(epoch)/epochs, float64(epoch+1)/epochs)
		r.inParallel(func(thread int) {
			r.makespanAnnealers[thread].anneal(b.Start(r.ctx), c, float64(target), improved)
		})
		leader = r.leader()
		if epoch >= epochs/3 {
			r.followLeader(leader)
		}
	}
	r.stop.TakeBack(phase)
	r.front.Expand(leader.best.orders, r.goal)
	r.report()
}

// leader returns the first annealer that no other is ahead of.
func (r *run) leader() *makespanAnnealer {
	leader := r.makespanAnnealers[0]
	for _, a := range r.makespanAnnealers[1:] {
		if a.isAheadOf(leader) {
			leader = a
		}
	}
	return leader
}

func (r *run) followLeader(leader *makespanAnnealer) {
	for _, a := range r.makespanAnnealers {
		if a != leader {
			a.follow(leader)
		}
	}
}
