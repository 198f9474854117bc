package method

import (
	"context"
	"math"
)

// runMILP solves one model for the goal.
func runMILP(ctx context.Context, j *job) error {
	f, s, err := newSession(ctx, j, true)
	if err != nil {
		return err
	}
	if err := relaxedBounds(ctx, j, false); err != nil {
		return err
	}
	axis, q := f.axis(j.goal.Minimize), f.query(j.goal)
	optimize := func() error {
		_, err := s.Minimize(ctx, q)
		// Among the optima, prefer the one that is best in the other objective.
		if err == nil && s.Optimal(axis, q.Caps) && len(f.settings(j.goal).Objectives) == 2 {
			_, err = s.Lexicographic(ctx, axis, q)
		}
		return err
	}
	err = optimize()
	if err == nil && s.Report().Faults > 0 { // a refutation drops the first stage's proof
		err = optimize()
	}
	j.found = f.solutions(s.Known())
	report := s.Report()
	if s.Empty(q.Caps) {
		j.bySolver = report.BySolver
		return j.infeasible()
	}
	if least := s.Bound(axis, q.Caps); math.Abs(least) < exactSteps {
		j.raiseBound(int64(least)*f.steps.Of(j.goal.Minimize), report.BySolver)
	}
	recordStarts(j, f, report)
	if report.FirstSolution != nil {
		j.res.Run.FirstSolutionSeconds = new(report.FirstSolution.Seconds())
	}
	conclude(ctx, j.run, report, j.meetsBound(j.found), err)
	return nil
}
