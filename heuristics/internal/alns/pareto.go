package alns

import (
	"math"

	"github.com/greenfront/greenfront/problem"
)

// The operators of MO-LNS, and the bound on moves to nondominated neighbours.
const (
	randomMachineRemoval = 3
	greedyInsertion      = 0
	mostSidesteps        = 20
)

// mean is g in algorithm 6.1: the mean of minutes and kWh.
func (s *Search) mean(v problem.Value) float64 {
	return (s.in.TimeScale().Float(v.Makespan) + s.in.EnergyScale().Float(v.Energy)) / 2
}

// StartPareto is lines 3 to 5 of algorithm 6.1.
func (s *Search) StartPareto() {
	s.StartFront()
	s.pareto, s.leastMean = true, math.Inf(1)
	s.Construct(true)
	s.offer()
	s.Heat(s.mean(s.Value()))
	if !s.adaptive {
		s.removal, s.insertion = automaton{}, automaton{}
		s.removal.published[randomMachineRemoval], s.insertion.published[greedyInsertion] = 1, 1
	}
}

// Adapt says, before StartPareto, whether the automata choose the operators.
func (s *Search) Adapt(adaptive bool) { s.adaptive = adaptive }

// IteratePareto is lines 7 to 36 of algorithm 6.1.
func (s *Search) IteratePareto() {
	out, back := s.removal.draw(s.Rand.Float64()), s.insertion.draw(s.Rand.Float64())
	was := s.Value()
	s.perturb(out, back)
	s.sidesteps = mostSidesteps
	s.Descend()
	v := s.Value()
	reward, accepted, choices := s.params.RewardAccepted, true, s.Archive.Len()
	switch {
	case point(v).Dominates(point(was)):
		reward = s.params.RewardBest
	case !point(was).Covers(point(v)):
		reward = s.params.RewardBetter
	case v != was && s.tolerates(s.mean(v)-s.mean(was)):
		choices++ // the working schedule may stay
	default:
		accepted = false
	}
	if s.adaptive {
		s.learn(out, back, accepted, reward)
	} else {
		s.Iterations++
		s.temperature *= s.params.Cooling
	}
	s.leastMean = min(s.leastMean, s.mean(v))
	s.trace(s.mean(v), s.leastMean)
	if x := s.Rand.IntN(choices); x < s.Archive.Len() {
		s.Unpack(s.Archive.front.Entries()[x].Item)
	}
}
