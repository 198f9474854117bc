package greenfront

import (
	"context"

	"github.com/greenfront/greenfront/internal/method"
	"github.com/greenfront/greenfront/milp"
	"github.com/greenfront/greenfront/problem"
	"github.com/greenfront/greenfront/result"
)

// The largest MILP that is solved without [Options.Force]. A solver takes
// minutes and gigabytes over the first LP of a larger one.
const (
	MaxModelVars     = method.MaxModelVars
	MaxModelNonzeros = method.MaxModelNonzeros
)

// FrontMILP returns nondominated solutions of any MILP with 2 to 16 objectives, each
// minimised or maximised, by [Epsilon], the default, or [SmartPool]. Points have
// Objectives and Values, and rise in the first objective.
//
// With three or more, [Options.Points] is the size of a well-spread sample, or [AllPoints]. A linear
// program with two gives its corner points, unless Points is a number; see [result.Result.Segments].
//
// Where the model's numbers leave a proof out of reach, the result gives the
// resolution to which the front is complete, and its notes say why. It ends as
// [Front] does, and its error may also wrap [ErrInfeasible].
func FrontMILP(ctx context.Context, m *milp.Model, o Options) (*result.Result, error) {
	return method.RunOnModel(ctx, m, method.Options(o), Version())
}

// SolveMILP returns an optimum of any MILP's first objective, as the result's one point. Each
// further objective breaks the ties of those before it. It ends as [FrontMILP] does.
func SolveMILP(ctx context.Context, m *milp.Model, o Options) (*result.Result, error) {
	return method.SolveModel(ctx, m, method.Options(o), Version())
}

// A Subproblem is one single-objective model of a front method.
type Subproblem struct {
	// Name is safe as a file name, and sorts in the method's order.
	Name string
	// Goal is that of an ε model.
	Goal problem.Goal
	// Weights, per unit of each of the front's two objectives, are those of a Smart
	// Pool model.
	Weights [2]float64
	MILP    *milp.Model
}

// Subproblems returns the models that [Epsilon], the default, or [SmartPool]
// would solve, for another solver to take. It needs no solver: the ends of the
// front, which place each ε and scale the weights, come from [Auto]. With
// [AllPoints] there is a model for each point of that front.
//
// It fails as [Front] does, and with the error of ctx if that ends first.
func Subproblems(ctx context.Context, in *problem.Instance, o Options) ([]Subproblem, error) {
	found, err := method.Subproblems(ctx, in, method.Options(o))
	var subproblems []Subproblem
	for _, s := range found {
		subproblems = append(subproblems, Subproblem(s))
	}
	return subproblems, err
}
