package greenfront

import (
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/greenfront/greenfront/internal/solvers"
	"github.com/greenfront/greenfront/result"
	"github.com/greenfront/greenfront/scalar"
	"github.com/greenfront/greenfront/solver"
)

// smartPoolLimit is the thesis's time for each weight vector.
const smartPoolLimit = 20 * time.Second

// openSolver returns the run's solver, and records it.
func (r *run) openSolver() (s solver.Solver, err error) {
	if s = r.Backend; s == nil {
		if s, err = solvers.Open(r.Solver); err != nil {
			return nil, err
		}
	}
	r.res.Run.Options["solver"], r.res.Run.Versions[s.Name()] = s.Name(), s.Version()
	return s, nil
}

// sessionSettings are those that every MILP method shares.
func (r *run) sessionSettings() scalar.Settings {
	if r.Method == SmartPool && r.SolveLimit == 0 {
		r.SolveLimit = smartPoolLimit
	}
	if r.SolveLimit > 0 {
		r.res.Run.Options["solve-limit"] = r.SolveLimit.String()
	}
	return scalar.Settings{Threads: r.Threads, SolveLimit: r.SolveLimit, Cold: r.ColdStart, Seed: r.Seed, Log: r.SolverLog}
}

// conclude records how a session went. Settled says that it proved all that
// was asked, and err is what its method returned.
func (r *run) conclude(ctx context.Context, report scalar.Report, settled bool, err error) {
	r.res.Run.Solves += report.Solves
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
		r.stop(result.StoppedTimeLimit, fmt.Sprintf("%d of %d solves reached their time limit", report.CutShort, report.Solves))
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
