package method

import (
	"cmp"
	"context"
	"fmt"
	"strings"
	"sync"

	"github.com/greenfront/greenfront/internal/bound"
	"github.com/greenfront/greenfront/pareto"
	"github.com/greenfront/greenfront/problem"
	"github.com/greenfront/greenfront/result"
)

// A job is a run on an instance. Its method adds the findings.
type job struct {
	*run
	task   Task
	in     *problem.Instance
	goal   problem.Goal
	starts []problem.Solution
	// relaxation is that of the lower bounds, which is built at most once.
	relaxation func() *bound.Relaxation
	findings
}

// findings are the schedules that a method found, and what it proved.
type findings struct {
	found []problem.Solution
	// nondominated, if set, says which points of a front are proven.
	nondominated func(problem.Value) bool
	// bound is a value of the goal's objective that nothing within its caps beats.
	bound int64
}

// Run does the task on the instance, by the method that the options name. The
// result records the version as greenfront's own.
func Run(ctx context.Context, task Task, in *problem.Instance, o Options, version string) (*result.Result, error) {
	if err := checkTask(task, in, o); err != nil {
		return nil, err
	}
	o, err := o.prepared(Names(task))
	if err != nil {
		return nil, err
	}
	// This keeps a front's schedules to about the same size in all.
	o.Resolution = cmp.Or(o.Resolution, float64(min(max(in.Jobs()/50, 1), 10))/10_000)
	r, ctx, cancel := start(ctx, o, version, func() *result.Result { return result.New(in, o.Method) })
	defer cancel()
	j := &job{
		run: r, task: task, in: in, goal: o.goal(in),
		relaxation: sync.OnceValue(func() *bound.Relaxation { return bound.NewRelaxation(in) }),
	}
	if err := j.takeStarts(); err != nil {
		return nil, err
	}
	if err := Named(o.Method).dispatch(ctx, j); err != nil {
		return nil, err
	}
	if err := writePoints(j); err != nil {
		return nil, err
	}
	return j.finish(), nil
}

// checkTask fails if the instance lacks an objective that the task needs.
func checkTask(task Task, in *problem.Instance, o Options) error {
	switch {
	case task == Front && !in.HasEnergy():
		return errNoPower("a front")
	case task == Front && (o.Objective != problem.Makespan || o.MaxEnergy != nil || o.MaxMakespan != nil):
		return badOptions("a front takes no objective and no caps")
	case !in.HasEnergy() && (o.Objective == problem.Energy || o.MaxEnergy != nil):
		return errNoPower("an energy objective or cap")
	}
	return nil
}

func (j *job) takeStarts() error {
	for i, schedule := range j.Starts {
		v, err := j.in.Evaluate(schedule)
		if err != nil {
			return badOptions("start %d: %w", i+1, err)
		}
		j.starts = append(j.starts, problem.Solution{Schedule: schedule, Value: v})
	}
	if _, ok := j.goal.Best(j.starts); !ok && len(j.starts) > 0 {
		return badOptions("no start is within the caps: the first has makespan %s and energy %s",
			j.in.TimeScale().Format(j.starts[0].Makespan), j.in.EnergyScale().Format(j.starts[0].Energy))
	}
	return nil
}

// raiseBound takes a bound on the goal's objective, if it is higher or surer.
func (j *job) raiseBound(bound int64, bySolver bool) {
	if bound > j.bound || bound == j.bound && !bySolver {
		j.bound, j.bySolver = bound, bySolver
	}
}

// meetsBound reports whether the best of the solutions is proven optimal.
func (j *job) meetsBound(solutions []problem.Solution) bool {
	best, ok := j.goal.Best(solutions)
	return ok && best.Of(j.goal.Minimize) == j.bound
}

// infeasible returns the error for caps that are proven impossible.
func (j *job) infeasible() error {
	var caps []string
	if j.MaxMakespan != nil {
		caps = append(caps, fmt.Sprintf("a makespan of at most %v", *j.MaxMakespan))
	}
	if j.MaxEnergy != nil {
		caps = append(caps, fmt.Sprintf("at most %v kWh", *j.MaxEnergy))
	}
	return fmt.Errorf("%w: %s that no schedule has %s", ErrInfeasible, j.proven(), strings.Join(caps, " and "))
}

// front returns the nondominated ones among the solutions found.
func (f *findings) front() *pareto.Archive[int64, problem.Solution] {
	var front pareto.Archive[int64, problem.Solution]
	for _, found := range f.found {
		front.Add(pareto.Point[int64]{X: found.Makespan, Y: found.Energy}, found)
	}
	return &front
}

func schedulesOf(solutions []problem.Solution) []problem.Schedule {
	schedules := make([]problem.Schedule, len(solutions))
	for i, s := range solutions {
		schedules[i] = s.Schedule
	}
	return schedules
}
