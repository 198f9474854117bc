package search

import (
	"math"

	"github.com/greenfront/greenfront/problem"
)

// saving runs work on every thread's saver, each with a copy of the front, and
// merges what they find in a fixed order.
func (r *run) saving(work func(thread int, s *saver)) {
	if r.savers == nil {
		a := energyAim(r.in, r.setups)
		for _, k := range r.kernels {
			r.savers = append(r.savers, &saver{kernel: k, aim: a, goal: r.goal, seen: map[uint64]bool{}})
		}
	}
	r.savers[0].front = r.front
	for _, s := range r.savers[1:] {
		s.front = r.front.Fork()
	}
	r.together(func(thread int) { work(thread, r.savers[thread]) })
	for _, s := range r.savers[1:] {
		r.front.Merge(s.front)
	}
	r.front.Thin(r.goal)
	r.report()
}

// saveFromBest anneals the energy at a cap, from the best schedule known there.
func (s *saver) saveFromBest(m *meter, c cooling, limit int64) {
	_, orders, ok := s.front.Best(problem.Goal{Minimize: problem.Energy, MaxMakespan: problem.AtMost(limit)})
	if !ok {
		_, orders, _ = s.front.Best(problem.Goal{})
	}
	s.save(m, c, orders, limit)
}

// saveWithin spends the rest of the budget on the energy within one cap.
func (r *run) saveWithin(limit int64) {
	const rounds = 4
	thrifty, _, _ := r.front.Best(problem.Goal{Minimize: problem.Energy})
	if thrifty.Makespan <= limit {
		r.shortenThrifty(1)
		return
	}
	c := r.savingCooling()
	for round := range rounds {
		b := r.take(1 / float64(rounds-round))
		r.saving(func(_ int, s *saver) {
			s.saveFromBest(b.open(r.ctx), cooling{c.at(float64(round) / (rounds + 1)), c.cold}, limit)
		})
	}
}

// shortenWithinEnergy finds roughly where the front meets the energy cap, and
// then saves energy just short of there, which moves that point down.
func (r *run) shortenWithinEnergy() {
	const rounds = 8
	r.shorten(0.1, r.settings.Bound)
	r.shortenThrifty(0.03)
	fastest, _, _ := r.front.Best(problem.Goal{})
	thrifty, _, _ := r.front.Best(problem.Goal{Minimize: problem.Energy})
	switch limit := r.goal.MaxEnergy.Limit(); {
	case limit <= thrifty.Energy:
		r.shortenThrifty(1)
		return
	case limit >= fastest.Energy:
		r.shorten(0.6, r.settings.Bound)
	}
	r.sweep(0.15)
	c := r.savingCooling()
	for round := 0; round < rounds && !r.settled(); round++ {
		best, orders, _ := r.front.Best(problem.Goal{MaxEnergy: r.goal.MaxEnergy})
		b := r.take(1 / float64(rounds-round))
		r.saving(func(_ int, s *saver) {
			s.save(b.open(r.ctx), cooling{c.at(float64(round) / (rounds + 2)), c.cold}, orders, best.Makespan-1)
		})
	}
}

// sweep spends a share of what is left on caps from one end of the front to the
// other. Each pass takes new caps, runs the other way, and is cooler.
func (r *run) sweep(share float64) {
	whole := r.take(share).open(r.ctx)
	const passes = 4
	c := r.savingCooling()
	for pass := 0; pass < passes && whole.spent() < 1; pass++ {
		fastest, _, _ := r.front.Best(problem.Goal{})
		thrifty, _, _ := r.front.Best(problem.Goal{Minimize: problem.Energy})
		low, high := float64(max(1, fastest.Makespan)), float64(thrifty.Makespan)
		if high <= low {
			return
		}
		b := whole.take(1 / float64(passes-pass))
		caps := r.capsFor(b)
		r.saving(func(thread int, s *saver) {
			own := b.open(r.ctx)
			for i := 0; i < caps && own.spent() < 1; i++ {
				at := i
				if pass%2 == 1 {
					at = caps - 1 - i
				}
				// The golden ratio spreads the caps of all passes and threads evenly.
				_, shift := math.Modf(float64(pass*len(r.kernels)+thread) * math.Phi)
				// The front is steepest at its fast end, so caps are denser there.
				limit := low * math.Pow(high/low, math.Pow((float64(at)+shift)/float64(caps), 1.5))
				s.saveFromBest(own.take(1/float64(caps-i)).open(r.ctx), cooling{c.at(float64(pass) / (2 * passes)), c.cold}, int64(limit))
			}
		})
	}
}

// capsFor returns how many caps one thread can serve well within a budget.
func (r *run) capsFor(b budget) int {
	const stepsPerSecond, stepsPerJob = 1e6, 100
	steps := float64(b.steps)
	if steps == 0 {
		steps = b.duration.Seconds() * stepsPerSecond
	}
	return int(max(6, min(200, steps/(stepsPerJob*float64(r.in.Jobs())))))
}

// savingCooling is cooler for a large instance, which has fewer steps for each
// job to settle in.
func (r *run) savingCooling() cooling {
	hot := min(max(80/float64(r.in.Jobs()), 0.7), 4)
	return cooling{hot, hot / 12}
}
