package method

import (
	"context"
	"fmt"

	"github.com/greenfront/greenfront/milp"
	"github.com/greenfront/greenfront/model"
	"github.com/greenfront/greenfront/problem"
)

// A Subproblem has the fields of the root package's, which documents them.
type Subproblem struct {
	Name    string
	Goal    problem.Goal
	Weights [2]float64
	MILP    *milp.Model
}

// Subproblems returns the models that the method would solve for the front that
// [Auto] finds.
func Subproblems(ctx context.Context, in *problem.Instance, o Options) ([]Subproblem, error) {
	o, err := milpMethod(o)
	if err != nil {
		return nil, err
	}
	formulation := model.Formulation(o.Formulation)
	if !formulation.HasEnergy() {
		return nil, errNoEnergyIn(formulation)
	}
	auto := Options{TimeLimit: o.TimeLimit, Iterations: o.Iterations, Seed: o.Seed, Threads: o.Threads, NoLPBound: true}
	auto.Objectives = o.Objectives
	front, err := Run(ctx, Front, in, auto, "")
	if err != nil {
		return nil, err
	}
	if ctx.Err() != nil {
		return nil, ctx.Err()
	}
	values := make([]problem.Value, len(front.Points))
	for i, p := range front.Points {
		values[i], err = in.Evaluate(p.ScheduleOf(in))
		if err != nil {
			return nil, err
		}
	}
	return Named(o.Method).subproblems(in, o, values)
}

func numbered(kind string, index, count int) string {
	return fmt.Sprintf("%s_%0*d", kind, len(fmt.Sprint(count)), index+1)
}
