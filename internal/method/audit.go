package method

import (
	"context"
	"errors"
	"time"

	"github.com/greenfront/greenfront/exact"
	"github.com/greenfront/greenfront/internal/frontier"
	"github.com/greenfront/greenfront/problem"
	"github.com/greenfront/greenfront/scalar"
)

// The most time and memory for checking one claim of a solver.
const (
	auditLimit  = time.Second
	auditMemory = 256 << 20
)

// Check lets package scalar hold a solver's claim against the exact engine. It
// returns the best schedule within the box, or none, if that takes only a moment.
func (f *formulated) Check(ctx context.Context, axis int, box scalar.Point) ([]problem.Schedule, bool) {
	if f.in.HasClock() { // which the exact engine does not know
		return nil, false
	}
	if f.in.Jobs() > frontier.ExactJobs {
		return nil, false
	}
	if f.in.Jobs() <= unaidedJobs { // a run that was stopped still has claims to check
		ctx = context.WithoutCancel(ctx)
	}
	ctx, cancel := context.WithTimeout(ctx, auditLimit)
	defer cancel()
	goal := f.within(box)
	goal.Minimize = f.pair[axis]
	best, err := exact.Solve(ctx, f.in, goal, exact.Settings{Memory: auditMemory})
	if err != nil || !best.Found {
		return nil, errors.Is(err, exact.ErrInfeasible)
	}
	return []problem.Schedule{best.Schedule}, best.Of(goal.Minimize) == best.Bound
}
