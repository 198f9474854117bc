// Package laalns is LA-ALNS, algorithm 4.1 of Cota (2018): adaptive large
// neighbourhood search whose operators are chosen by two learning automata.
package laalns

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"sync"
	"time"

	"github.com/greenfront/greenfront/heuristics/internal/alns"
	"github.com/greenfront/greenfront/problem"
)

var supported = problem.Support{Name: "LA-ALNS", Features: problem.ThesisFeatures}

// Params has the thesis's parameters: RemovalShare (q), UpdatePeriod (K),
// RewardBest, RewardBetter and RewardAccepted (a1 to a3), Penalty (b),
// InitialTemperature, Cooling, Greediness and ConstructionShare, and a Validate
// method. The zero Params means [DefaultParams]; to change one, start from those.
type Params = alns.Params

// A Step has the Iteration, the time Elapsed, the Current and Best objective in
// minutes, kWh or weighted units, and the Removal and Insertion probabilities.
type Step = alns.Step

// DefaultParams returns the values of the thesis.
func DefaultParams() Params { return alns.Defaults() }

// Removals names the removals, in the order of a [Step]'s probabilities.
func Removals() []string { return alns.RemovalNames() }

// Insertions names the insertions, in the order of a [Step]'s probabilities.
func Insertions() []string { return alns.InsertionNames() }

// Settings control [Solve]. With neither limit it runs 1,000 iterations.
type Settings struct {
	Goal problem.Goal
	// Weights, per minute and per kWh, replace the goal's objective by their
	// sum unless both are zero. The caps still hold.
	Weights [2]float64
	// Start is an optional schedule; the result is never worse.
	Start     problem.Schedule
	TimeLimit time.Duration
	// Iterations limits each thread's rounds of removal, insertion and descent.
	// If it is reached, the result depends on the settings alone.
	Iterations int
	Seed       uint64
	// Threads is the number of independent searches; 0 means 1.
	Threads int
	Params  Params
	// Trace is called after each iteration of the first thread.
	Trace func(Step)
	// Improved is called, never concurrently, with each best schedule within the caps.
	Improved func(problem.Solution)
}

// A Result is the best schedule found.
type Result struct {
	problem.Solution
	Feasible   bool // within the caps
	Iterations int  // of all threads together
}

// Solve searches until a limit or the end of ctx, and then returns its best
// schedule, or the one nearest to the caps.
//
// It fails if the instance, the goal or the start uses a feature beyond
// [problem.ThesisFeatures], with an error that names it and matches
// [errors.ErrUnsupported]. Otherwise it fails only on invalid settings.
func Solve(ctx context.Context, in *problem.Instance, set Settings) (Result, error) {
	if err := set.check(in); err != nil {
		return Result{}, err
	}
	if set.TimeLimit == 0 {
		set.Iterations = cmp.Or(set.Iterations, 1000)
	}
	objective, err := set.objective(in)
	if err != nil {
		return Result{}, err
	}
	report := set.reporter(objective)
	searches := alns.Run(ctx, in, set.Params, set.TimeLimit, set.Seed, set.Threads, func(thread int, s *alns.Search) {
		if thread == 0 {
			s.Trace = set.Trace
		}
		s.Objective = objective
		s.Improved = func() { report(s.Best) }
		set.search(s, in)
	})
	best := searches[0].Best
	iterations := 0
	for _, s := range searches {
		iterations += s.Iterations
		if objective.Better(s.Best.Value(), best.Value()) {
			best = s.Best
		}
	}
	return Result{best.Solution(), set.Goal.Admits(best.Value()), iterations}, nil
}

// search is one thread's run.
func (set *Settings) search(s *alns.Search, in *problem.Instance) {
	set.construct(s, in)
	set.meetDeadline(s, in)
	share := 1.0
	if set.Iterations == 0 && in.HasEnergy() {
		share = 0.98 // leaves time for the last descent
	}
	s.Restart()
	for set.within(s, share) {
		s.Iterate()
	}
	// Spend the slack of the shorter machines on saving energy.
	s.Restart()
	s.Copy(s.Best)
	s.Objective.TimeOnly = !in.HasEnergy()
	s.Descend()
	s.Keep()
}

func (set *Settings) check(in *problem.Instance) error {
	if err := supported.Check(in, set.Goal, set.Start); err != nil {
		return err
	}
	for _, w := range set.Weights {
		if !(w >= 0) || math.IsInf(w, 0) {
			return fmt.Errorf("a weight is %v, but must be finite and at least 0", w)
		}
	}
	if !in.HasEnergy() && (set.Goal.Minimize == problem.Energy || set.Weights[1] > 0) {
		return errors.New("minimising energy needs the machines' powers")
	}
	if set.Start != nil {
		if _, err := in.Evaluate(set.Start); err != nil {
			return fmt.Errorf("start: %w", err)
		}
	}
	return alns.Check(set.Params, set.TimeLimit, set.Iterations, set.Threads)
}

// objective returns the settings' weights, or else those of the goal's objective.
func (set *Settings) objective(in *problem.Instance) (alns.Objective, error) {
	switch {
	case set.Weights != [2]float64{}:
		return weightedSum(in, set.Goal, set.Weights[0], set.Weights[1]), nil
	case set.Goal.Minimize == problem.Makespan:
		return weightedSum(in, set.Goal, 1, 0), nil
	case set.Goal.Minimize == problem.Energy:
		return weightedSum(in, set.Goal, 0, 1), nil
	}
	return alns.Objective{}, fmt.Errorf("LA-ALNS has no weights for %v: %w", set.Goal.Minimize, errors.ErrUnsupported)
}

func weightedSum(in *problem.Instance, g problem.Goal, perMinute, perKWh float64) alns.Objective {
	return alns.Objective{
		Goal:     g,
		Weights:  [2]float64{perMinute * in.TimeScale().Float(1), perKWh * in.EnergyScale().Float(1)},
		TimeOnly: perKWh == 0 && !g.MaxEnergy.IsSet(),
	}
}

func (set *Settings) reporter(objective alns.Objective) func(*alns.State) {
	var mu sync.Mutex
	var best *problem.Value
	return func(s *alns.State) {
		mu.Lock()
		defer mu.Unlock()
		v := s.Value()
		if set.Improved != nil && set.Goal.Admits(v) && (best == nil || objective.Better(v, *best)) {
			best = &v
			set.Improved(s.Solution())
		}
	}
}

// within reports whether less than a share of the budget is spent.
func (set *Settings) within(s *alns.Search, share float64) bool {
	if set.Iterations > 0 {
		return !s.Stopped() && float64(s.Iterations) < share*float64(set.Iterations)
	}
	return !s.Stopped() && s.Elapsed().Seconds() < share*set.TimeLimit.Seconds()
}

// construct makes Best the best of the first schedules and the start.
func (set *Settings) construct(s *alns.Search, in *problem.Instance) {
	s.Construct(false)
	s.Best.Copy(s.State)
	s.Improved()
	share := cmp.Or(set.Params, DefaultParams()).ConstructionShare
	most := share * float64(set.Iterations)
	for built := 1.0; set.within(s, share) && (set.Iterations == 0 || built < most); built++ {
		s.Construct(false)
		s.Keep()
	}
	if set.Start != nil {
		s.Set(set.Start)
		s.Keep()
	}
	if !s.Objective.TimeOnly && in.HasEnergy() {
		s.ConstructLeastEnergy()
		s.Keep()
	}
}

// meetDeadline spends up to half the budget on the makespan alone, until it is
// within its cap, when the objective would otherwise be drawn towards energy.
func (set *Settings) meetDeadline(s *alns.Search, in *problem.Instance) {
	limit := set.Goal.MaxMakespan.Limit()
	if s.Objective.TimeOnly || s.Best.Value().Makespan <= limit {
		return
	}
	objective := s.Objective
	kept := alns.NewState(in)
	kept.Copy(s.Best)
	s.Objective = weightedSum(in, problem.Goal{Minimize: problem.Makespan}, 1, 0)
	s.Construct(false)
	s.Best.Copy(s.State)
	s.Restart()
	for s.Best.Value().Makespan > limit && set.within(s, 0.5) {
		s.Iterate()
	}
	s.Objective = objective
	s.Improved()
	s.Copy(kept)
	s.Keep()
}
