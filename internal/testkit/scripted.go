package testkit

import (
	"context"
	"sync/atomic"

	"github.com/greenfront/greenfront/milp"
	"github.com/greenfront/greenfront/solver"
)

// A Scripted solver is a real one whose calls pass through a script, so that a
// test can make it fail.
type Scripted struct {
	solver.Solver
	// Script gets the call's number, from 1, and may change the settings before
	// it calls solve, or not call it at all.
	Script func(call int, m *milp.Model, s *solver.Settings, solve func() (solver.Result, error)) (solver.Result, error)
	calls  atomic.Int64
}

// Solve implements [solver.Solver].
func (f *Scripted) Solve(ctx context.Context, m *milp.Model, s solver.Settings) (solver.Result, error) {
	return f.Script(int(f.calls.Add(1)), m, &s, func() (solver.Result, error) { return f.Solver.Solve(ctx, m, s) })
}
