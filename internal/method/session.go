package method

import (
	"cmp"
	"context"
	"errors"
	"fmt"

	"github.com/greenfront/greenfront/internal/prover"
	"github.com/greenfront/greenfront/internal/solvers"
	"github.com/greenfront/greenfront/result"
	"github.com/greenfront/greenfront/scalar"
	"github.com/greenfront/greenfront/solver"
)

// openSolver returns the run's solver, and records it.
func openSolver(r *run) (s solver.Solver, err error) {
	s = r.Backend
	if s == nil {
		s, err = solvers.Open(r.Solver)
	}
	if err != nil {
		return nil, err
	}
	r.res.Run.Options["solver"] = s.Name()
	r.res.Run.Versions[s.Name()] = s.Version()
	return s, nil
}

// sessionSettings are those that every MILP method shares.
func sessionSettings(r *run) scalar.Settings {
	r.SolveLimit = cmp.Or(r.SolveLimit, Named(r.Method).solveLimit)
	if r.SolveLimit > 0 {
		r.res.Run.Options["solve-limit"] = r.SolveLimit.String()
	}
	return scalar.Settings{
		Threads: r.Threads, SolveLimit: r.SolveLimit, Cold: r.ColdStart, Seed: r.Seed, Log: r.SolverLog,
	}
}

// findFront calls find under the run's checkpoint, and records how it went. Find
// also reports whether the session proved all that it asked for.
func findFront[S any](
	ctx context.Context, r *run, session *scalar.Session[S], find func() ([]scalar.Solution[S], bool, error),
) ([]scalar.Solution[S], error) {
	axes := session.Axes()
	flush, err := keepCheckpoint(r, session, axes[:], func() int { return len(session.Known()) })
	if err != nil {
		return nil, err
	}
	front, settled, err := find()
	if err := unbounded(err); err != nil {
		return nil, err
	}
	if err == nil {
		err = flush()
	}
	points, report := pointsOf(front), session.Report()
	resolution, resolved := session.Resolution(points)
	r.recordCompleteness(len(front), session.Complete(points), resolution[:], resolved)
	r.bySolver = report.BySolver
	conclude(ctx, r, report, settled, err)
	return front, nil
}

// unbounded returns the run's error if err says that an objective is, and otherwise nil.
func unbounded(err error) error {
	if errors.Is(err, scalar.ErrUnbounded) {
		return badOptions("%w, so it has no best value; bound the variables or add the missing row", err)
	}
	return nil
}

// recordCompleteness says whether a front of so many points is complete, or else to which resolution it is.
func (r *run) recordCompleteness(points int, complete bool, resolution []float64, resolved bool) {
	r.res.Complete = points > 0 && complete
	for a := 0; a < len(resolution) && resolved && points > 0 && !complete; a++ {
		r.res.CompleteTo = append(r.res.CompleteTo, result.Number(resolution[a]))
	}
}

// tallyOfCore returns what [conclude] reads of a report.
func tallyOfCore(r prover.Report) scalar.Report {
	return scalar.Report{
		Solves: r.Solves, Nodes: r.Nodes, CutShort: r.CutShort, Faults: r.Faults, Doubt: r.Doubt,
		Imprecise: r.Imprecise,
	}
}

func (r *run) countSolves(report scalar.Report) {
	r.res.Run.Solves += report.Solves
	r.res.Run.Nodes += report.Nodes
}

// conclude records how a session went. Settled says that it proved all that
// was asked, and err is what its method returned.
func conclude(ctx context.Context, r *run, report scalar.Report, settled bool, err error) {
	r.countSolves(report)
	if report.Faults > 0 {
		r.note("A solution refuted the solver, so its earlier claims were dropped. " +
			"Each later one needed exact arithmetic, or two solves of rewritten models.")
	}
	if report.Imprecise != "" && !settled {
		r.note("A full proof was out of reach: %s.", report.Imprecise)
	}
	var saving checkpointError
	switch {
	case errors.As(err, &saving):
		r.stop(result.StoppedInterrupted, err.Error())
	case !settled && r.stopFor(ctx):
		if err != nil { // such as a solver that did not stop in time
			r.res.Reason += "; " + err.Error()
		}
	case err != nil:
		r.stop(result.StoppedSolverError, err.Error())
	case settled:
	case report.Doubt != "":
		r.stop(result.StoppedSolverError, report.Doubt)
	case report.CutShort > 0:
		reason := fmt.Sprintf("%d of %d solves reached their time limit", report.CutShort, report.Solves)
		r.stop(result.StoppedTimeLimit, reason)
	case report.Faults > 0 && report.Imprecise == "":
		r.stop(result.StoppedSolverError, "the solver contradicted itself")
	}
}

func pointsOf[S any](solutions []scalar.Solution[S]) []scalar.Point {
	points := make([]scalar.Point, len(solutions))
	for i, s := range solutions {
		points[i] = s.Point
	}
	return points
}
