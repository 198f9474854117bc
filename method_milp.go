package greenfront

import (
	"context"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/greenfront/greenfront/exact"
	"github.com/greenfront/greenfront/internal/frontier"
	"github.com/greenfront/greenfront/internal/sequence"
	"github.com/greenfront/greenfront/model"
	"github.com/greenfront/greenfront/problem"
	"github.com/greenfront/greenfront/result"
	"github.com/greenfront/greenfront/scalar"
)

// The largest MILP that is solved without [Options.Force]. A solver takes
// minutes and gigabytes over the first LP of a larger one.
const (
	MaxModelVars     = 1_000_000
	MaxModelNonzeros = 10_000_000
)

// screenMemory bounds the tables that rule out variables for one solve.
const screenMemory = 32 << 20

type session = scalar.Session[problem.Schedule]

func (s *scheduling) checkFormulation() error {
	f := model.Formulation(s.Formulation)
	if !f.HasEnergy() && (s.isFront || s.goal.Minimize == problem.Energy || s.goal.MaxEnergy.IsSet()) {
		return errNoEnergyIn(f)
	}
	s.res.Run.Options["formulation"] = s.Formulation
	return nil
}

// checkSize fails if a model of that size is not to be built. The error offers the
// other methods.
func (s *scheduling) checkSize(size model.Size, others string) error {
	if s.Force {
		return nil
	}
	if size.Vars > MaxModelVars || size.Nonzeros > MaxModelNonzeros {
		return tooLarge("the %s model would have about %d variables and %d nonzeros, and past %d or %d a solver does not get far; use %s, or --force to build it anyway",
			s.Formulation, size.Vars, size.Nonzeros, MaxModelVars, MaxModelNonzeros, others)
	}
	if err := s.modelMemory(size); err != nil {
		return tooLarge("%v; use %s, fewer --threads, or --force", err, others)
	}
	return nil
}

func errNoEnergyIn(f model.Formulation) error {
	return badOptions("the %s formulation has no energy; use %s or %s", f, model.Compact, model.Thesis)
}

// newSession checks that the model is worth building, and opens the solver.
func (s *scheduling) newSession(ctx context.Context) (*formulated, *session, error) {
	if err := s.checkFormulation(); err != nil {
		return nil, nil, err
	}
	others := "--method search"
	if !s.isFront {
		others += " or fix-and-optimize"
	}
	if err := s.checkSize(model.Estimate(s.in, model.Formulation(s.Formulation)), others); err != nil {
		return nil, nil, err
	}
	backend, err := s.openSolver()
	if err != nil {
		return nil, nil, err
	}
	f := formulate(s.in, model.Formulation(s.Formulation))
	if !s.ColdStart && (s.isFront || len(s.starts) == 0) {
		f.suggest = s.newStarter().suggest
	}
	small := s.in.Jobs() <= frontier.ExactJobs
	// Smart Pool wants the solver to roam. A walk over all points is there to
	// check the exact engine, so it borrows nothing from it.
	if small && !s.ColdStart && (s.Method == MILP || s.Method == Epsilon && s.Points != AllPoints) {
		f.screen = func(g problem.Goal) func(int, int, int) bool { return exact.Screen(ctx, s.in, g, screenMemory) }
	}
	settings := s.sessionSettings()
	settings.NoHeuristics = small && f.suggest != nil // the start is then nearly always optimal
	session := scalar.NewSession(f, backend, settings)
	for _, start := range s.starts {
		if _, err := session.Offer(start.Schedule, "user"); err != nil {
			return nil, nil, err
		}
	}
	return f, session, nil
}

func (s *scheduling) epsilon(ctx context.Context) error {
	f, session, err := s.newSession(ctx)
	if err != nil {
		return err
	}
	front, err := sessionFront(ctx, s.run, session, nil)
	if err != nil {
		return err
	}
	s.found = f.solutions(front)
	return s.concludeFront(ctx, f, session)
}

func (s *scheduling) smartPool(ctx context.Context) error {
	f, session, err := s.newSession(ctx)
	if err != nil {
		return err
	}
	polished, seen := frontier.NewCollector(s.in), map[string]bool{}
	polish := func(pool []scalar.Solution[problem.Schedule]) {
		for _, found := range pool {
			if key := assignment(s.in, found.Item); !s.NoPolish && (!seen[key] || s.in.Jobs() > frontier.ExactJobs) {
				seen[key] = true
				polished.Expand(sequence.Orders(found.Item), problem.Goal{})
			}
		}
	}
	front, err := sessionFront(ctx, s.run, session, polish)
	if err != nil {
		return err
	}
	if s.found = f.solutions(front); !s.NoPolish {
		for _, found := range slices.Concat(s.found, s.starts) {
			polished.Add(found.Schedule)
		}
		resolution := 0.0
		if s.in.Jobs() > frontier.ExactJobs {
			resolution = s.Resolution
			s.noteResolution()
		}
		s.found = polished.Solutions(resolution)
	}
	return s.concludeFront(ctx, f, session)
}

// assignment is the same for schedules that put each job on the same machine.
func assignment(in *problem.Instance, s problem.Schedule) string {
	machines := make([]int, in.Jobs())
	for i, tasks := range s {
		for _, t := range tasks {
			machines[t.Job] = i
		}
	}
	return fmt.Sprint(machines)
}

// concludeFront holds the session's proofs against every point of the result.
func (s *scheduling) concludeFront(ctx context.Context, f *formulated, session *session) error {
	points, countable := make([]scalar.Point, len(s.found)), true
	for i, found := range s.found {
		if _, err := session.Offer(found.Schedule, s.Method); err != nil {
			return err
		}
		points[i] = f.point(found.Value)
		countable = countable && max(points[i][0], points[i][1]) < exactSteps
	}
	s.res.Complete = countable && len(points) > 0 && session.Complete(points)
	if s.res.Complete || !countable {
		s.res.CompleteTo = nil
	}
	s.nondominated = func(v problem.Value) bool { return countable && session.Nondominated(f.point(v)) }
	s.recordStarts(f, session.Report())
	if s.res.Complete || s.res.Stopped == result.StoppedFinished && s.Method == Epsilon {
		return nil
	}
	return s.lowerBounds(ctx, false)
}

func (s *scheduling) milp(ctx context.Context) error {
	f, session, err := s.newSession(ctx)
	if err != nil {
		return err
	}
	if err := s.lowerBounds(ctx, false); err != nil {
		return err
	}
	axis, query := int(s.goal.Minimize), scalar.Query[problem.Schedule]{Caps: f.box(s.goal)}
	query.Weights[axis] = 1
	optimize := func() error {
		_, err := session.Minimize(ctx, query)
		// Among the optima, prefer the one that is best in the other objective.
		if err == nil && session.Optimal(axis, query.Caps) && s.in.HasEnergy() && f.formulation.HasEnergy() {
			_, err = session.Lexicographic(ctx, axis, query)
		}
		return err
	}
	err = optimize()
	if err == nil && session.Report().Faults > 0 { // a refutation drops the first stage's proof
		err = optimize()
	}
	s.found = f.solutions(session.Known())
	report := session.Report()
	if session.Empty(query.Caps) {
		s.bySolver = report.BySolver
		return s.infeasible()
	}
	if least := session.Bound(axis, query.Caps); least > 0 && least < exactSteps {
		s.raiseBound(f.value(scalar.Point{least, least}).Of(s.goal.Minimize), report.BySolver)
	}
	s.recordStarts(f, report)
	if report.FirstSolution != nil {
		s.res.Run.FirstSolutionSeconds = new(report.FirstSolution.Seconds())
	}
	best, ok := s.goal.Best(s.found)
	s.conclude(ctx, report, ok && best.Of(s.goal.Minimize) == s.bound, err)
	return nil
}

func (s *scheduling) recordStarts(f *formulated, report scalar.Report) {
	for _, start := range report.Starts {
		v := f.value(start.Point)
		if !slices.Contains([]string{Search, LAALNS, "user"}, start.Source) {
			start.Source = "earlier solve"
		}
		s.res.Starts = append(s.res.Starts, result.Start{
			For: f.describe(start), Source: start.Source, Accepted: start.Accepted,
			Makespan: result.NumberOf(s.in.TimeScale(), v.Makespan), Energy: result.NumberOf(s.in.EnergyScale(), v.Energy),
		})
	}
}

// describe names the solve that a start was for.
func (f *formulated) describe(start scalar.Start) string {
	var terms, caps []string
	limits := f.within(start.Caps)
	for a, axis := range f.Axes() {
		if w := start.Weights[a]; w > 0 && start.Weights[1-a] > 0 {
			terms = append(terms, fmt.Sprintf("%.4g × %s", w/axis.Step, axis.Name))
		} else if w > 0 {
			terms = append(terms, axis.Name)
		}
		if limit := []problem.Cap{limits.MaxMakespan, limits.MaxEnergy}[a]; !math.IsInf(start.Caps[a], 1) {
			caps = append(caps, axis.Name+" ≤ "+f.in.Scale(problem.Objective(a)).Format(limit.Limit()))
		}
	}
	return strings.Join(append([]string{"least " + strings.Join(terms, " + ")}, caps...), ", ")
}
