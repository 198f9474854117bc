// Package explain states a formulation's equations, and how far its linear
// relaxation lies from the optimum.
package explain

import (
	"context"
	"fmt"
	"math"
	"strconv"
	"time"

	"github.com/greenfront/greenfront/milp"
	"github.com/greenfront/greenfront/model"
	"github.com/greenfront/greenfront/problem"
	"github.com/greenfront/greenfront/result"
	"github.com/greenfront/greenfront/solver"
)

// An Explanation is what is known of one model.
type Explanation struct {
	Instance *problem.Instance
	Settings model.Settings
	Minimize problem.Objective
	Families []model.Family
	MILP     *milp.Model
	// Best is the instance's best known schedule within the caps. It is nil if
	// it is proven that there is none.
	Best *result.Result
	// NoBound says why there is no LP bound; Relax sets it or the bound.
	NoBound string
	bound   float64
}

// New builds the model. It fails as [model.Build] and [model.Model.Minimizing] do.
func New(in *problem.Instance, s model.Settings, o problem.Objective) (*Explanation, error) {
	m, err := model.Build(in, s)
	if err != nil {
		return nil, err
	}
	single, err := m.Minimizing(o)
	if err != nil {
		return nil, err
	}
	return &Explanation{
		Instance: in, Settings: s, Minimize: o, Families: m.Families(), MILP: single, NoBound: "not computed",
	}, nil
}

// Relax solves the linear relaxation. Only its optimum counts as a bound.
func (e *Explanation) Relax(ctx context.Context, s solver.Solver, limit time.Duration) {
	switch res, err := s.Solve(ctx, e.MILP, solver.Settings{Relax: true, TimeLimit: limit}); {
	case err != nil:
		e.NoBound = "not computed: " + err.Error()
	case res.Altered != "":
		e.NoBound = "not computed: " + res.Altered
	case res.Status == solver.Optimal:
		e.bound, e.NoBound = max(0, res.Objective), ""
	case res.Status == solver.Infeasible:
		e.NoBound = "none: the relaxation is infeasible"
	default:
		e.NoBound = fmt.Sprintf("not computed: %s stopped (%s)", s.Name(), res.Status)
	}
}

func number(v float64) string { return strconv.FormatFloat(math.Round(v*1e4)/1e4, 'f', -1, 64) }

// facts returns the model's size, limits and values, as labels and texts.
func (e *Explanation) facts() [][2]string {
	nonzeros := 0
	for _, row := range e.MILP.Rows {
		nonzeros += len(row.Terms)
	}
	size := fmt.Sprintf("%d variables, %d rows, %d nonzeros", len(e.MILP.Vars), len(e.MILP.Rows), nonzeros)
	facts := [][2]string{{"Size", size}}
	caps := problem.Goal{MaxMakespan: e.Settings.MaxMakespan, MaxEnergy: e.Settings.MaxEnergy}
	for _, o := range problem.Objectives() {
		if c := caps.Cap(o); c.IsSet() {
			limit := e.Instance.Scale(o).Float(c.Limit())
			facts = append(facts, [2]string{"Cap", o.String() + " at most " + amount(o, limit)})
		}
	}
	if e.Settings.BigM > 0 {
		const risk = "One that is too small cuts off schedules, and the LP bound may then not hold for the instance."
		facts = append(facts, [2]string{"Constant", amount(problem.Makespan, e.Settings.BigM) + ", as given. " + risk})
	}
	bound := e.NoBound
	if bound == "" {
		bound = amount(e.Minimize, e.bound)
	}
	return append(append(facts, [2]string{"LP bound", bound}), e.best()...)
}

func amount(o problem.Objective, v float64) string {
	return number(v) + " " + o.Unit()
}

func (e *Explanation) best() [][2]string {
	switch {
	case e.Best == nil:
		return [][2]string{{"Infeasible", "no schedule is within the caps"}}
	case len(e.Best.Points) == 0:
		return [][2]string{{"Best found", "none; give a longer --time-limit"}}
	}
	p := e.Best.Points[0]
	m, _ := e.Best.Measure(p, e.Minimize.String()) // a result has every objective
	value, label := float64(m.Value), "Best found"
	if p.Proven {
		label = "Optimum"
	}
	facts := [][2]string{{label, amount(e.Minimize, value) + ", by method " + e.Best.Method}}
	switch {
	case e.NoBound != "" || value == 0:
	case e.bound <= value*(1+1e-6)+1e-6:
		facts = append(facts, [2]string{"Gap", fmt.Sprintf("%.1f%% of that value", 100*max(0, value-e.bound)/value)})
	default:
		const warning = "the LP bound is above the value of a real schedule, so this model cuts it off"
		facts = append(facts, [2]string{"Warning", warning})
	}
	return facts
}
