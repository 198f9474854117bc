package alns

import (
	"math"

	"github.com/greenfront/greenfront/problem"
)

// The operators of MO-LNS, and the bound on moves to nondominated neighbours.
const (
	randomMachineRemoval = 3
	greedyInsertion      = 0
	maxSidewaysMoves     = 20
)

// mean is g in algorithm 6.1: the mean of minutes and kWh.
func (s *Search) mean(v problem.Value) float64 {
	return (s.in.TimeScale().Float(v.Makespan) + s.in.EnergyScale().Float(v.Energy)) / 2
}

// StartPareto is lines 3 to 5 of algorithm 6.1.
func (s *Search) StartPareto() {
	s.StartFront()
	s.pareto = true
	s.leastMean = math.Inf(1)
	s.Construct(true)
	s.offer()
	s.Heat(s.mean(s.Value()))
	if !s.adaptive {
		s.removal, s.insertion = automaton{}, automaton{}
		s.removal.published[randomMachineRemoval] = 1
		s.insertion.published[greedyInsertion] = 1
	}
}

// Adapt says, before StartPareto, whether the automata choose the operators.
func (s *Search) Adapt(adaptive bool) { s.adaptive = adaptive }

// IteratePareto is lines 7 to 36 of algorithm 6.1.
func (s *Search) IteratePareto() {
	removal, insertion := s.drawOperators()
	was := s.Value()
	s.perturb(removal, insertion)
	s.sidewaysMoves = maxSidewaysMoves
	s.Descend()
	v := s.Value()
	reward := s.params.RewardAccepted
	accepted := true
	choices := s.Archive.Len()
	switch {
	case point(v).Dominates(point(was)):
		reward = s.params.RewardBest
	case !point(was).Covers(point(v)):
		reward = s.params.RewardBetter
	case v == was:
		accepted = false
	default:
		accepted = s.tolerates(s.mean(v) - s.mean(was))
		if accepted {
			choices++ // the working schedule may stay
		}
	}
	if s.adaptive {
		s.learn(removal, insertion, accepted, reward)
	} else {
		s.Iterations++
		s.temperature *= s.params.Cooling
	}
	s.leastMean = min(s.leastMean, s.mean(v))
	s.trace(s.mean(v), s.leastMean)
	x := s.Rand.IntN(choices)
	if x < s.Archive.Len() {
		s.Unpack(s.Archive.front.Entries()[x].Item)
	}
}
