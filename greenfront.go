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
	"runtime/debug"

	"github.com/greenfront/greenfront/internal/method"

	"github.com/greenfront/greenfront/problem"
	"github.com/greenfront/greenfront/result"
)

var (
	// ErrInfeasible is wrapped by the error when it is proven that no solution exists.
	ErrInfeasible = method.ErrInfeasible
	// ErrOptions is wrapped by the error for options that are invalid, or that do
	// not suit the instance. If the method lacks a feature that the instance or a
	// start uses, the error also matches [errors.ErrUnsupported].
	ErrOptions = method.ErrOptions
	// ErrTooLarge is wrapped by the error for an instance past the chosen
	// method's limit. The error names the limit and what to use instead.
	ErrTooLarge = method.ErrTooLarge
)

// Front returns nondominated schedules of an instance with energy.
//
// A time limit, the end of ctx or a failing solver is no error: the result
// holds the points found so far, perhaps none, and says why it stopped. The
// error wraps [ErrOptions] or [ErrTooLarge], or says how to install a missing
// solver.
func Front(ctx context.Context, in *problem.Instance, o Options) (*result.Result, error) {
	return method.Run(ctx, method.Front, in, method.Options(o), Version())
}

// Solve returns the best schedule found for the options' objective and caps,
// with a lower bound. It ends as [Front] does, and its error may also wrap
// [ErrInfeasible].
func Solve(ctx context.Context, in *problem.Instance, o Options) (*result.Result, error) {
	return method.Run(ctx, method.Solve, in, method.Options(o), Version())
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
