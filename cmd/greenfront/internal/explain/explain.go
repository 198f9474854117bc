// Package explain states a formulation's equations, and how far its linear
// relaxation lies from the optimum.
package explain

import (
	"context"
	"fmt"
	"math"
	"strconv"
	"strings"
	"time"

	"github.com/greenfront/greenfront/internal/files/textio"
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
	Goal     problem.Goal
	Families []model.Family
	MILP     *milp.Model
	// Best is the instance's best known schedule within the caps. It is nil if
	// it is proven that there is none.
	Best *result.Result
	// NoBound says why there is no LP bound; Relax sets it or the bound.
	NoBound string
	bound   float64
}

// New builds the model, whose settings name the formulation and have the goal's caps.
// It fails as [model.Build] and [model.Model.Minimizing] do.
func New(in *problem.Instance, s model.Settings, goal problem.Goal) (*Explanation, error) {
	m, err := model.Build(in, s)
	if err != nil {
		return nil, err
	}
	single, err := m.Minimizing(goal.Minimize)
	if err != nil {
		return nil, err
	}
	return &Explanation{
		Instance: in, Settings: s, Goal: goal, Families: m.Families(), MILP: single, NoBound: "not computed",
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
		e.bound, e.NoBound = res.Objective, ""
	case res.Status == solver.Infeasible:
		e.NoBound = "none: the relaxation is infeasible"
	default:
		e.NoBound = fmt.Sprintf("not computed: %s stopped (%s)", s.Name(), res.Status)
	}
}

func number(v float64) string {
	rounded := math.Round(v*1e4)/1e4 + 0 // no negative zero
	return strconv.FormatFloat(rounded, 'f', -1, 64)
}

// facts returns the model's size, limits and values, as labels and texts.
func (e *Explanation) facts() [][2]string {
	nonzeros := 0
	for _, row := range e.MILP.Rows {
		nonzeros += len(row.Terms)
	}
	size := fmt.Sprintf("%d variables, %d rows, %d nonzeros", len(e.MILP.Vars), len(e.MILP.Rows), nonzeros)
	facts := [][2]string{{"Size", size}}
	for _, o := range problem.Objectives() {
		if c := e.Goal.Cap(o); c.IsSet() {
			limit := e.Instance.Scale(o).Float(c.Limit())
			facts = append(facts, [2]string{"Cap", o.String() + " at most " + e.amount(o, limit)})
		}
	}
	if e.Settings.BigM > 0 {
		const risk = "One that is too small cuts off schedules, and the LP bound may then not hold for the instance."
		constant := e.amount(problem.Makespan, e.Settings.BigM)
		facts = append(facts, [2]string{"Constant", constant + ", as given. " + risk})
	}
	bound := e.NoBound
	if bound == "" {
		bound = e.amount(e.Goal.Minimize, e.bound)
	}
	return append(append(facts, [2]string{"LP bound", bound}), e.best()...)
}

func (e *Explanation) amount(o problem.Objective, v float64) string {
	unit := o.Unit()
	if o == problem.Cost {
		unit = textio.Printable(e.Instance.Data().Price.Unit)
	}
	return strings.TrimSpace(number(v) + " " + unit)
}

func (e *Explanation) best() [][2]string {
	switch {
	case e.Best == nil && e.Instance.HasClock():
		return [][2]string{{"Infeasible", "no schedule meets the deadlines, the horizon and the caps"}}
	case e.Best == nil:
		return [][2]string{{"Infeasible", "no schedule is within the caps"}}
	case len(e.Best.Points) == 0:
		return [][2]string{{"Best found", "none; give a longer --time-limit"}}
	}
	p := e.Best.Points[0]
	m, _ := e.Best.Measure(p, e.Goal.Minimize.String()) // a result has every objective
	value, label := float64(m.Value), "Best found"
	if p.Proven {
		label = "Optimum"
	}
	facts := [][2]string{{label, e.amount(e.Goal.Minimize, value) + ", by method " + e.Best.Method}}
	switch {
	case e.NoBound != "" || value == 0:
	case e.bound <= value+1e-6*(math.Abs(value)+1):
		gap := max(0, value-e.bound) / math.Abs(value)
		facts = append(facts, [2]string{"Gap", fmt.Sprintf("%.1f%% of that value", 100*gap)})
	default:
		const warning = "the LP bound is above the value of a real schedule, so this model cuts it off"
		facts = append(facts, [2]string{"Warning", warning})
	}
	return facts
}
