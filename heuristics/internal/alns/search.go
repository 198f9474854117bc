package alns

import (
	"cmp"
	"context"
	"math"
	"math/rand/v2"
	"sync"
	"time"

	"github.com/greenfront/greenfront/problem"
)

// A Search is one thread's working memory.
type Search struct {
	Objective     Objective
	Current, Best *State
	// Archive, if set, is offered every schedule that a descent reaches.
	Archive *Archive
	Rand    *rand.Rand
	// Trace and Improved, if set, are told of each iteration and each new Best.
	Trace      func(Step)
	Improved   func()
	Iterations int

	*State             // the schedule being changed
	params             Params
	done               <-chan struct{}
	began              time.Time
	removal, insertion automaton
	temperature        float64
	ceiling            int64   // the load past which an insertion costs more
	energyBefore       int64   // the energy before the removal
	energyWeight       float64 // the weight of energy in an insertion, from 0 to 1
	pareto             bool    // descend by dominance and not by Objective
	sidewaysMoves      int     // left to this descent by dominance
	adaptive           bool
	leastMean          float64
	order, removed     []int
	options            []option
	places             []option // by removed job and machine
	rest               []int64  // a machine's load without each of its jobs
	matcher            matcher
}

// Run calls work with one independently seeded search for each thread, and
// returns them when all have ended. Their budgets end with ctx or the limit.
func Run(
	ctx context.Context, in *problem.Instance, p Params, limit time.Duration, seed uint64, threads int,
	work func(thread int, s *Search),
) []*Search {
	if limit > 0 {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(ctx, limit)
		defer cancel()
	}
	searches := make([]*Search, max(threads, 1))
	began := time.Now()
	var group sync.WaitGroup
	for t := range searches {
		group.Go(func() {
			s := &Search{
				Current:   NewState(in),
				Best:      NewState(in),
				State:     NewState(in),
				Rand:      rand.New(rand.NewPCG(seed, uint64(t))),
				params:    cmp.Or(p, Defaults()),
				done:      ctx.Done(),
				began:     began,
				removal:   newAutomaton(),
				insertion: newAutomaton(),
				matcher:   newMatcher(in.Machines()),
			}
			for i := range in.Machines() {
				s.order = append(s.order, i)
			}
			searches[t] = s
			work(t, s)
		})
	}
	group.Wait()
	return searches
}

// Stopped reports whether time is out or the run was cancelled.
func (s *Search) Stopped() bool {
	select {
	case <-s.done:
		return true
	default:
		return false
	}
}

// Elapsed returns the time since the run began.
func (s *Search) Elapsed() time.Duration { return time.Since(s.began) }

// Keep makes the working schedule the best if it is better.
func (s *Search) Keep() bool {
	if !s.Objective.Better(s.Value(), s.Best.Value()) {
		return false
	}
	s.Best.Copy(s.State)
	if s.Improved != nil {
		s.Improved()
	}
	return true
}

// Restart goes on from Best at the initial temperature, as after a new Objective.
func (s *Search) Restart() {
	for i := range s.Best.open {
		s.Best.open[i] = allOpen
	}
	s.Current.Copy(s.Best)
	s.Heat(s.Objective.Score(s.Best.Value()))
}

// Heat sets the initial temperature for an objective of that size.
func (s *Search) Heat(objective float64) {
	s.temperature = s.params.InitialTemperature * math.Abs(objective) / math.Ln2
}

func (s *Search) tolerates(worsening float64) bool {
	return worsening <= 0 || s.Rand.Float64() < math.Exp(-worsening/s.temperature)
}

// Iterate is lines 7 to 36 of algorithm 4.1.
func (s *Search) Iterate() {
	removal, insertion := s.drawOperators()
	s.Copy(s.Current)
	s.perturb(removal, insertion)
	s.Descend()
	v, was := s.Value(), s.Current.Value()
	reward := s.params.RewardAccepted
	accepted := true
	isBest := s.Keep()
	switch {
	case isBest:
		reward = s.params.RewardBest
	case s.Objective.Better(v, was):
		reward = s.params.RewardBetter
	case s.Objective.excess(v) > s.Objective.excess(was):
		accepted = false
	default:
		accepted = s.tolerates(s.Objective.Score(v) - s.Objective.Score(was))
	}
	if accepted {
		s.Current.Copy(s.State)
	}
	s.learn(removal, insertion, accepted, reward)
	s.trace(s.Objective.Score(s.Current.Value()), s.Objective.Score(s.Best.Value()))
}

func (s *Search) drawOperators() (removal, insertion int) {
	removal = s.removal.draw(s.Rand.Float64())
	insertion = s.insertion.draw(s.Rand.Float64())
	return removal, insertion
}

func (s *Search) perturb(removal, insertion int) {
	n := len(s.mode)
	s.prepareRepair(s.Value())
	s.removed = s.removed[:0]
	removals[removal](s, min(n, max(2, int(math.Round(s.params.RemovalShare*float64(n))))))
	s.shuffle(s.removed)
	if !s.Objective.TimeOnly && s.Rand.IntN(2) == 0 {
		s.mode[s.removed[0]] = s.Rand.IntN(s.in.Modes())
	}
	insertions[insertion](s, s.removed)
}

func (s *Search) shuffle(list []int) {
	s.Rand.Shuffle(len(list), func(a, b int) { list[a], list[b] = list[b], list[a] })
}

// learn ends an iteration: it updates the automata and cools.
func (s *Search) learn(removal, insertion int, accepted bool, reward float64) {
	if accepted {
		s.removal.reward(removal, reward)
		s.insertion.reward(insertion, reward)
	} else {
		s.removal.penalize(removal, s.params.Penalty)
		s.insertion.penalize(insertion, s.params.Penalty)
	}
	s.Iterations++
	if s.Iterations%s.params.UpdatePeriod == 0 {
		s.removal.published = s.removal.learned
		s.insertion.published = s.insertion.learned
	}
	s.temperature *= s.params.Cooling
}

func (s *Search) trace(current, best float64) {
	if s.Trace != nil {
		s.Trace(Step{s.Iterations, s.Elapsed(), current, best, s.removal.published, s.insertion.published})
	}
}
