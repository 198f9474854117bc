package greenfront

import (
	"cmp"
	"context"
	"fmt"
	"math/rand/v2"
	"time"

	"golang.org/x/sync/errgroup"

	"github.com/greenfront/greenfront/internal/greedy"
	"github.com/greenfront/greenfront/internal/part"
	"github.com/greenfront/greenfront/model"
	"github.com/greenfront/greenfront/problem"
	"github.com/greenfront/greenfront/result"
	"github.com/greenfront/greenfront/scalar"
	"github.com/greenfront/greenfront/solver"
)

const (
	// fixLimit is the default time for one part.
	fixLimit = 2 * time.Second
	// fixJobs is how many jobs a part holds at first. It grows while parts are
	// solved without gain, and shrinks when they are not solved in time.
	fixJobs = 14
)

// A fixer is the state of fix-and-optimize: free a few machines, solve their
// MILP from the current schedule, and repeat.
type fixer struct {
	*scheduling
	backend  solver.Solver
	settings scalar.Settings
	rng      *rand.Rand
	current  problem.Solution
	size     float64
}

func (s *scheduling) fixAndOptimize(ctx context.Context) error {
	if err := s.checkFormulation(); err != nil {
		return err
	}
	backend, err := s.openSolver()
	if err != nil {
		return err
	}
	s.SolveLimit = cmp.Or(s.SolveLimit, fixLimit)
	f := &fixer{scheduling: s, backend: backend, settings: s.sessionSettings(), rng: rand.New(rand.NewPCG(s.Seed, 2)), size: fixJobs}
	return s.heuristic(ctx, func(ctx context.Context, _ time.Duration) error {
		if !f.begin(ctx) {
			return nil
		}
		defer func() { s.found = append(s.found, f.current) }()
		for round := 0; (s.Iterations == 0 || round < s.Iterations) && f.current.Of(s.goal.Minimize) > s.bound && ctx.Err() == nil; round++ {
			if err := f.round(ctx); err != nil {
				s.stop(result.StoppedSolverError, err.Error())
				break
			}
		}
		return nil
	})
}

// begin finds the first schedule, and reports whether one is within the caps.
func (f *fixer) begin(ctx context.Context) (ok bool) {
	candidates, source := f.starts, "user"
	if len(candidates) == 0 {
		schedules := []problem.Schedule{greedy.Fast(f.in), greedy.LeastEnergy(f.in)}
		if source = "greedy"; !f.ColdStart {
			starter, weights := f.newStarter(), [2]float64{}
			starter.iterations, weights[f.goal.Minimize] = 0, 1 // iterations count the rounds here
			for _, suggested := range starter.suggest(ctx, weights, f.goal) {
				schedules, source = []problem.Schedule{suggested.Item}, suggested.Source
			}
		}
		for _, schedule := range schedules {
			v, _ := f.in.Evaluate(schedule) // valid by construction
			candidates = append(candidates, problem.Solution{Schedule: schedule, Value: v})
		}
	}
	if f.current, ok = f.goal.Best(candidates); ok {
		f.improved(f.current.Of(f.goal.Minimize))
		f.res.Starts = []result.Start{{
			Source: source, Makespan: result.NumberOf(f.in.TimeScale(), f.current.Makespan), Energy: result.NumberOf(f.in.EnergyScale(), f.current.Energy),
		}}
	}
	return ok
}

// A fix is one part, and what the solver made of it.
type fix struct {
	*part.Part
	best problem.Schedule
	// solved is true if the solver finished, and proven if best is optimal for the whole.
	solved, proven bool
	report         scalar.Report
}

// round solves a part on each thread. The parts share no machine.
func (f *fixer) round(ctx context.Context) error {
	var fixes []*fix
	taken := make([]bool, f.in.Machines())
	for range f.Threads {
		busiest := f.goal.Minimize == problem.Makespan && f.rng.IntN(3) > 0
		machines := part.Choose(f.rng, f.in, f.current.Schedule, taken, busiest, int(f.size))
		if machines == nil {
			break
		}
		p, err := part.New(f.in, f.current.Schedule, machines, f.goal)
		if err != nil {
			return err
		}
		for _, i := range machines {
			taken[i] = true
		}
		fixes = append(fixes, &fix{Part: p, best: p.Start})
	}
	var group errgroup.Group
	for _, x := range fixes {
		group.Go(func() error { return f.solve(ctx, x, x.Goal(f.goal, f.current.Value, 1/float64(len(fixes)))) })
	}
	err := group.Wait()
	for _, x := range fixes {
		f.adopt(x)
	}
	return err
}

func (f *fixer) solve(ctx context.Context, x *fix, goal problem.Goal) error {
	sub := formulate(x.Instance, model.Formulation(f.Formulation))
	if err := f.checkSize(model.Estimate(x.Instance, sub.formulation), "--method search"); err != nil {
		return fmt.Errorf("even for a few machines, %w", err)
	}
	settings := f.settings
	settings.Cold = false
	// A part's optimum bounds the whole only if the part is the whole.
	settings.NoProofs = x.Instance.Machines() < f.in.Machines()
	session := scalar.NewSession(sub, f.backend, settings)
	if _, err := session.Offer(x.Start, FixAndOptimize); err != nil {
		return err
	}
	axis, query := int(goal.Minimize), scalar.Query[problem.Schedule]{Caps: sub.box(goal)}
	query.Weights[axis] = 1
	_, err := session.Minimize(ctx, query)
	if best, ok := session.Best(axis, query.Caps); ok {
		x.best = best.Item
	}
	x.report = session.Report()
	x.solved = err == nil && x.report.CutShort == 0
	x.proven = session.Optimal(axis, query.Caps)
	return err
}

// adopt takes a part's answer if the whole schedule is no worse for it.
func (f *fixer) adopt(x *fix) {
	objective := f.goal.Minimize
	f.res.Run.Solves += x.report.Solves
	for _, start := range x.report.Starts {
		f.res.Starts[0].Accepted = f.res.Starts[0].Accepted || start.Accepted
	}
	merged := x.Merge(f.current.Schedule, x.best)
	v, err := f.in.Evaluate(merged)
	if err != nil || !f.goal.Admits(v) || v.Of(objective) > f.current.Of(objective) {
		return
	}
	switch {
	case !x.solved:
		f.size = max(1, f.size*0.8)
	case v.Of(objective) == f.current.Of(objective):
		f.size = min(float64(f.in.Jobs()), f.size+0.5)
	}
	f.current = problem.Solution{Schedule: merged, Value: v}
	f.improved(v.Of(objective))
	if x.proven && v.Of(objective) < exactSteps {
		f.raiseBound(v.Of(objective), x.report.BySolver)
	}
}
