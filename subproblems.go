package greenfront

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/greenfront/greenfront/epsilon"
	"github.com/greenfront/greenfront/milp"
	"github.com/greenfront/greenfront/model"
	"github.com/greenfront/greenfront/problem"
	"github.com/greenfront/greenfront/smartpool"
)

// maxSubproblemNonzeros bounds all of a run's models together.
const maxSubproblemNonzeros = 10 * MaxModelNonzeros

// A Subproblem is one single-objective model of a front method.
type Subproblem struct {
	// Name is safe as a file name, and sorts in the method's order.
	Name string
	// Goal is that of an ε model.
	Goal problem.Goal
	// Weights, per minute and per kWh, are those of a Smart Pool model.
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
	o, err := o.prepared([]string{Auto, Epsilon, SmartPool})
	if err != nil {
		return nil, err
	}
	formulation := model.Formulation(o.Formulation)
	if !formulation.HasEnergy() {
		return nil, errNoEnergyIn(formulation)
	}
	front, err := Front(ctx, in, Options{TimeLimit: o.TimeLimit, Iterations: o.Iterations, Seed: o.Seed, Threads: o.Threads, NoLPBound: true})
	if err != nil {
		return nil, err
	}
	if ctx.Err() != nil {
		return nil, ctx.Err()
	}
	values := make([]problem.Value, len(front.Points))
	for i, p := range front.Points {
		if values[i], err = in.Evaluate(p.Tasks()); err != nil {
			return nil, err
		}
	}
	if o.Method == SmartPool {
		return weightedModels(in, o, values[0], values[len(values)-1])
	}
	return epsilonModels(in, o, values)
}

func epsilonModels(in *problem.Instance, o Options, front []problem.Value) ([]Subproblem, error) {
	f := formulate(in, model.Formulation(o.Formulation))
	var caps []int64
	if o.Points == AllPoints {
		for _, v := range front {
			caps = append(caps, v.Energy)
		}
	} else {
		low, high := front[len(front)-1], front[0]
		for _, eps := range epsilon.Values(f.point(low)[1], f.point(high)[1], epsilon.Settings{Points: o.Points, Random: o.RandomEpsilon, Seed: o.Seed}) {
			caps = append(caps, max(low.Energy, int64(math.Floor(eps))*f.steps.Energy))
		}
	}
	caps = slices.Compact(caps)
	if size := model.Estimate(in, f.formulation).Nonzeros * int64(len(caps)); size > maxSubproblemNonzeros && !o.Force {
		return nil, tooLarge("the %d models would have about %d nonzeros in all, past the limit of %d; ask for fewer points, or --force", len(caps), size, maxSubproblemNonzeros)
	}
	subproblems := make([]Subproblem, len(caps))
	for i, limit := range caps {
		goal := problem.Goal{MaxEnergy: problem.AtMost(limit)}
		m, err := model.Build(in, model.Settings{Formulation: f.formulation, MaxEnergy: goal.MaxEnergy})
		if err != nil {
			return nil, err
		}
		subproblems[i] = Subproblem{Name: numbered("epsilon", i, len(caps)), Goal: goal, MILP: m.MILP.WithObjective(m.MILP.Objectives[0])}
	}
	return subproblems, nil
}

func weightedModels(in *problem.Instance, o Options, fast, thrifty problem.Value) ([]Subproblem, error) {
	m, err := model.Build(in, model.Settings{Formulation: model.Formulation(o.Formulation)})
	if err != nil {
		return nil, err
	}
	var ranges [2]float64
	if !o.Unscaled {
		ranges = [2]float64{in.TimeScale().Float(thrifty.Makespan - fast.Makespan), in.EnergyScale().Float(fast.Energy - thrifty.Energy)}
	}
	var subproblems []Subproblem
	for i, w := range smartpool.Vectors(o.Weights, ranges) {
		// The larger weight becomes 1, which keeps the objective clear of a solver's gap.
		w = [2]float64{w[0] / max(w[0], w[1]), w[1] / max(w[0], w[1])}
		sum := milp.Objective{Name: "weighted"}
		for a, objective := range m.MILP.Objectives { // they share no variable
			for _, t := range objective.Terms {
				sum.Terms = sum.Terms.Plus(w[a]*t.Coef, t.Var)
			}
		}
		subproblems = append(subproblems, Subproblem{Name: numbered("weights", i, o.Weights), Weights: w, MILP: m.MILP.WithObjective(sum)})
	}
	return subproblems, nil
}

func numbered(kind string, index, count int) string {
	return fmt.Sprintf("%s_%0*d", kind, len(fmt.Sprint(count)), index+1)
}
