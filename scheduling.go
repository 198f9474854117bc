package greenfront

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"sync"

	"github.com/greenfront/greenfront/internal/bound"
	"github.com/greenfront/greenfront/pareto"
	"github.com/greenfront/greenfront/problem"
	"github.com/greenfront/greenfront/result"
)

// A scheduling is a run on an instance. A method gives it schedules and proofs,
// and it alone turns them into a result.
type scheduling struct {
	*run
	in      *problem.Instance
	isFront bool
	goal    problem.Goal
	relax   func() *bound.Relaxation

	starts []problem.Solution
	found  []problem.Solution
	// nondominated, if set, says which points of a front are proven.
	nondominated func(problem.Value) bool
	// bound is a value of the goal's objective that nothing within its caps beats.
	bound int64
}

func execute(ctx context.Context, in *problem.Instance, o Options, isFront bool) (*result.Result, error) {
	names := SolveMethods()
	if isFront {
		names = FrontMethods()
	}
	o, err := o.prepared(names)
	if err != nil {
		return nil, err
	}
	// This keeps a front's schedules to about the same size in all.
	o.Resolution = cmp.Or(o.Resolution, float64(min(max(in.Jobs()/50, 1), 10))/10_000)
	r, ctx, cancel := start(ctx, o, func() *result.Result { return result.New(in, o.Method) })
	defer cancel()
	s := &scheduling{
		run: r, in: in, isFront: isFront, goal: o.goal(in),
		relax: sync.OnceValue(func() *bound.Relaxation { return bound.NewRelaxation(in) }),
	}
	if err := s.takeStarts(); err != nil {
		return nil, err
	}
	s.use(o.Method)
	method := map[string]func(context.Context) error{
		Auto: s.auto, Exact: s.exact, Search: s.search,
		Epsilon: s.epsilon, SmartPool: s.smartPool, MILP: s.milp, FixAndOptimize: s.fixAndOptimize,
		LAALNS: s.laALNS, MOALNS: s.moALNS, MOLNS: s.moALNS, MOEAD: s.moead,
	}[o.Method]
	if err := method(ctx); err != nil {
		return nil, err
	}
	if err := s.recheck(); err != nil {
		return nil, err
	}
	if isFront {
		err = s.writeFront()
	} else {
		err = s.writeOptimum()
	}
	if err != nil {
		return nil, err
	}
	return s.finish(), nil
}

func (s *scheduling) takeStarts() error {
	for i, schedule := range s.Starts {
		v, err := s.in.Evaluate(schedule)
		if err != nil {
			return badOptions("start %d: %w", i+1, err)
		}
		s.starts = append(s.starts, problem.Solution{Schedule: schedule, Value: v})
	}
	if _, ok := s.goal.Best(s.starts); !ok && len(s.starts) > 0 {
		return badOptions("no start is within the caps: the first has makespan %s and energy %s",
			s.in.TimeScale().Format(s.starts[0].Makespan), s.in.EnergyScale().Format(s.starts[0].Energy))
	}
	return nil
}

// raiseBound takes a bound on the goal's objective, if it is higher or surer.
func (s *scheduling) raiseBound(bound int64, bySolver bool) {
	if bound > s.bound || bound == s.bound && !bySolver {
		s.bound, s.bySolver = bound, bySolver
	}
}

// recheck evaluates every solution found again.
func (s *scheduling) recheck() error {
	for _, found := range s.found {
		if v, err := s.in.Evaluate(found.Schedule); err != nil || v != found.Value {
			return errors.Join(fmt.Errorf("internal error: %s returned a schedule of value %v as %v", s.Method, v, found.Value), err)
		}
	}
	return nil
}

func (s *scheduling) addPoint(schedule problem.Schedule, proven bool) error {
	p, err := result.NewPoint(s.in, schedule)
	p.Proven = proven
	s.res.Points = append(s.res.Points, p)
	return err
}

func (s *scheduling) writeFront() error {
	var front pareto.Archive[int64, problem.Solution]
	for _, found := range s.found {
		front.Add(pareto.Point[int64]{X: found.Makespan, Y: found.Energy}, found)
	}
	for _, e := range front.Entries() {
		if err := s.addPoint(e.Item.Schedule, s.res.Complete || s.nondominated != nil && s.nondominated(e.Item.Value)); err != nil {
			return err
		}
	}
	return nil
}

func (s *scheduling) writeOptimum() error {
	objective := s.goal.Minimize
	limit := result.NumberOf(s.in.Scale(objective), s.bound)
	s.res.Objective, s.res.LowerBound = objective.String(), &limit
	best, ok := s.goal.Best(slices.Concat(s.found, s.starts))
	switch {
	case !ok:
		s.note("No schedule within the caps was found, and it is not proven that there is none.")
		return nil
	case best.Of(objective) < s.bound:
		return fmt.Errorf("internal error: the lower bound %v exceeds the value of a schedule", limit)
	}
	return s.addPoint(best.Schedule, best.Of(objective) == s.bound)
}

// infeasible returns the error for caps that are proven impossible.
func (s *scheduling) infeasible() error {
	caps := ""
	if s.MaxMakespan != nil {
		caps = fmt.Sprintf("a makespan of at most %v", *s.MaxMakespan)
	}
	if s.MaxMakespan != nil && s.MaxEnergy != nil {
		caps += " and "
	}
	if s.MaxEnergy != nil {
		caps += fmt.Sprintf("at most %v kWh", *s.MaxEnergy)
	}
	return fmt.Errorf("%w: %s that no schedule has %s", ErrInfeasible, s.proven(), caps)
}
