package highs

import (
	"context"
	"errors"
	"fmt"
	"math"
	"runtime"
	"slices"

	"github.com/greenfront/greenfront/milp"
	"github.com/greenfront/greenfront/solver"
	"github.com/greenfront/greenfront/solver/internal/driver"
)

// arrays is a model as the C API takes it, with the matrix by rows.
type arrays struct {
	cost, colLower, colUpper []float64
	integer                  []int32
	rowLower, rowUpper       []float64
	rowStart, index          []int32
	value                    []float64
	start                    []float64
	isMIP                    bool
}

func pack(m *milp.Model, start []float64) *arrays {
	cols, rows := len(m.Vars), len(m.Rows)
	nonzeros := 0
	for _, r := range m.Rows {
		nonzeros += len(r.Terms)
	}
	d := &arrays{
		cost: make([]float64, cols), colLower: make([]float64, cols), colUpper: make([]float64, cols),
		integer:  make([]int32, cols),
		rowLower: make([]float64, rows), rowUpper: make([]float64, rows), rowStart: make([]int32, rows),
		index: make([]int32, 0, nonzeros), value: make([]float64, 0, nonzeros),
		start: slices.Clone(start), isMIP: driver.HasIntegers(m),
	}
	for j, v := range m.Vars {
		d.colLower[j], d.colUpper[j] = v.Lower, v.Upper
		d.integer[j] = cBool(v.Integer)
	}
	for _, t := range m.Objectives[0].Terms {
		d.cost[t.Var] = t.Coef
	}
	for i, r := range m.Rows {
		d.rowLower[i], d.rowUpper[i] = r.Lower, r.Upper
		d.rowStart[i] = int32(len(d.index))
		for _, t := range r.Terms {
			d.index = append(d.index, int32(t.Var))
			d.value = append(d.value, t.Coef)
		}
	}
	return d
}

// solve runs HiGHS with a handle of its own.
func (a *api) solve(ctx context.Context, d *arrays, o options, w *watcher) (solver.Result, error) {
	// HiGHS keeps its task scheduler in thread-local storage.
	runtime.LockOSThread()
	defer runtime.UnlockOSThread()
	h := a.create()
	defer a.destroy(h)
	a.set(h, option{"output_flag", false})
	for _, t := range o.tuning {
		a.set(h, t)
	}
	for _, r := range o.required {
		if !a.set(h, r) {
			return driver.Nothing(solver.Failed), fmt.Errorf("HiGHS refused the option %s = %v", r.name, r.value)
		}
	}
	defer w.attach(h)()
	warned, err := a.pass(h, d)
	if err != nil {
		return driver.Nothing(solver.Failed), err
	}
	if warned {
		w.modelChanged()
	}
	if d.start != nil {
		a.setSolution(h, d.start, nil, nil, nil) // The log says whether it was taken.
	}
	if left, ok := driver.Remaining(ctx); ok {
		a.set(h, option{"time_limit", left.Seconds()})
	}
	failed := a.run(h) == statusError
	return a.result(h, d, failed)
}

// pass gives HiGHS the model, and reports whether it warned. The one warning
// that changes nothing is for crossed bounds, which the driver never passes on.
func (a *api) pass(h handle, d *arrays) (warned bool, err error) {
	if max(len(d.cost), len(d.rowStart), len(d.index)) > math.MaxInt32 {
		return false, errors.New("the model is too large for HiGHS")
	}
	cols, rows, nonzeros := int32(len(d.cost)), int32(len(d.rowStart)), int32(len(d.index))
	answers := []int32{
		a.addCols(h, cols, d.cost, d.colLower, d.colUpper, 0, nil, nil, nil),
		a.addRows(h, rows, d.rowLower, d.rowUpper, nonzeros, d.rowStart, d.index, d.value),
	}
	if d.isMIP {
		answers = append(answers, a.setIntegrality(h, 0, cols-1, d.integer))
	}
	if slices.Contains(answers, statusError) {
		return false, errors.New("HiGHS refused the model")
	}
	return slices.Contains(answers, statusWarning), nil
}

func (a *api) result(h handle, d *arrays, failed bool) (solver.Result, error) {
	r := driver.Nothing(solver.Failed)
	var solution int32
	a.intInfo(h, "primal_solution_status", &solution)
	if solution == solutionFeasible {
		r.Values = make([]float64, len(d.cost))
		a.getSolution(h, r.Values, nil, nil, nil)
	}
	status := a.modelStatus(h)
	known, ok := statuses[status]
	if failed || !ok {
		return r, fmt.Errorf("HiGHS failed with model status %d; its log says why", status)
	}
	r.Status = known
	// The count is −1 if the search never began, and the bound then reads 0.
	nodes := int64(-1)
	a.int64Info(h, "mip_node_count", &nodes)
	r.Nodes = max(0, nodes)
	switch {
	case d.isMIP && r.Status == solver.Optimal:
		a.doubleInfo(h, "mip_dual_bound", &r.Bound)
	case d.isMIP && r.Status == solver.Interrupted && nodes >= 0:
		a.doubleInfo(h, "mip_dual_bound", &r.Bound)
	case r.Status == solver.Optimal:
		a.doubleInfo(h, "objective_function_value", &r.Bound)
	}
	return r, nil
}

var statuses = map[int32]solver.Status{
	modelOptimal:               solver.Optimal,
	modelInfeasible:            solver.Infeasible,
	modelObjectiveBound:        solver.Infeasible,
	modelUnboundedOrInfeasible: driver.Undecided,
	modelUnbounded:             driver.Undecided,
	modelTimeLimit:             solver.Interrupted,
	modelInterrupt:             solver.Interrupted,
}
