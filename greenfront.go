// Package greenfront schedules jobs on unrelated parallel machines with
// sequence-dependent setups, trading makespan against energy.
//
// [Front] returns the trade-off and [Solve] a single optimum; both choose a
// method unless told one. [FrontMILP] returns the front of any bi-objective
// MILP. Every value in a result is recomputed from its schedule, and a point is
// called proven, or a front complete, only with a proof.
package greenfront

import (
	"context"
	"errors"
	"runtime/debug"

	"github.com/greenfront/greenfront/problem"
	"github.com/greenfront/greenfront/result"
)

var (
	// ErrInfeasible is wrapped by the error when it is proven that no solution exists.
	ErrInfeasible = errors.New("infeasible")
	// ErrOptions is wrapped by the error for options that are invalid, or that do
	// not suit the instance.
	ErrOptions = errors.New("bad options")
	// ErrTooLarge is wrapped by the error for an instance past the chosen
	// method's limit. The error names the limit and what to use instead.
	ErrTooLarge = errors.New("too large")
)

// Front returns nondominated schedules of an instance with energy.
//
// A time limit, the end of ctx or a failing solver is no error: the result
// holds the points found so far, perhaps none, and says why it stopped. The
// error wraps [ErrOptions] or [ErrTooLarge], or says how to install a missing
// solver.
func Front(ctx context.Context, in *problem.Instance, o Options) (*result.Result, error) {
	if !in.HasEnergy() {
		return nil, errNoEnergy("a front")
	}
	if o.Objective != problem.Makespan || o.MaxEnergy != nil || o.MaxMakespan != nil {
		return nil, badOptions("a front takes no objective and no caps")
	}
	return execute(ctx, in, o, true)
}

// Solve returns the best schedule found for the options' objective and caps,
// with a lower bound. It ends as [Front] does, and its error may also wrap
// [ErrInfeasible].
func Solve(ctx context.Context, in *problem.Instance, o Options) (*result.Result, error) {
	if !in.HasEnergy() && (o.Objective == problem.Energy || o.MaxEnergy != nil) {
		return nil, errNoEnergy("an energy objective or cap")
	}
	return execute(ctx, in, o, false)
}

func errNoEnergy(what string) error {
	return badOptions(`%s needs each machine's power, and the instance gives none: add "power": [kW, ...] to its JSON `+
		`(greenfront convert writes that from any layout), or use greenfront solve for the makespan alone`, what)
}

// version is set by the linker in release builds.
var version string

// Version returns the version of this module.
func Version() string {
	if info, ok := debug.ReadBuildInfo(); ok && version == "" {
		for _, m := range append(info.Deps, &info.Main) {
			if m.Path == "github.com/greenfront/greenfront" && m.Version != "" && m.Version != "(devel)" {
				return m.Version
			}
		}
	}
	if version == "" {
		return "devel"
	}
	return version
}
