package scalar

import (
	"bytes"
	"context"
	"fmt"
	"math"
	"time"

	"github.com/greenfront/greenfront/milp"
	"github.com/greenfront/greenfront/solver"
)

const (
	// maxRounds bounds the solves for one query. One is the rule; more follow
	// a fault, or values that only the solver's tolerance let through.
	maxRounds = 200
	// tightTolerance is used once a solver has let such values through.
	tightTolerance = 1e-9
)

// A round is one call to the solver.
type round[S any] struct {
	encoding Encoding[S]
	cuts     []milp.Row
	tight    bool
	faults   int

	box    Point
	start  *Solution[S] // handed over whole, unless cutoff
	cutoff bool
	form   form
}

// run solves until the query is settled, time is out, or nothing more can be tried.
func (t *task[S]) run(ctx context.Context) error {
	var r round[S]
	for count := range maxRounds {
		if err := t.prepare(&r, count); err != nil {
			return err
		}
		res, err := t.solve(ctx, &r)
		t.collect(&r, res)
		switch {
		case err != nil:
			return fmt.Errorf("%s: %w", t.solver.Name(), err)
		case res.Status == solver.Failed:
			return fmt.Errorf("%s failed without a reason", t.solver.Name())
		case res.Status == solver.Unbounded:
			return ErrUnbounded
		case !trustworthy(r.encoding.MILP()):
			return t.giveUp("the model has coefficients above 1e10, where a solver's tolerances prove nothing")
		}
		consistent := t.believe(&r, res)
		axis, single := t.query.axis()
		switch {
		case res.Status == solver.TimeLimit || res.Status == solver.Interrupted:
			t.cutShort = true
			return nil
		case !consistent:
			if r.faults++; r.faults > 1 {
				return t.giveUp("the solver's answer contradicts a known solution, with and without presolve")
			}
		case !single || t.Optimal(axis, t.query.Caps):
			return nil
		case !t.tighten(&r, res):
			return t.giveUp("the solver returns values that hold only within its tolerances")
		}
	}
	return t.giveUp("the objective's steps are finer than the solver can tell apart")
}

func (t *task[S]) giveUp(why string) error {
	t.record(func(r *Report) { r.Doubt = why })
	return nil
}

// prepare chooses the round's box and start. Boxes only shrink from round to
// round, so that the encoding and the cuts stay valid.
func (t *task[S]) prepare(r *round[S], count int) (err error) {
	r.box, r.start = t.query.Caps, nil
	axis, single := t.query.axis()
	near := r.box
	if best, ok := t.best(); ok && (!t.settings.Cold || count > r.faults) {
		r.start, r.box, near = &best, t.boxAround(best.Point), best.Point
		// A start is quicker, but only a cap below its value rules it out as the answer.
		r.cutoff = single && count > r.faults
		if r.cutoff {
			r.box[axis] = t.axes[axis].Below(best.Point[axis])
		}
	}
	if r.encoding == nil {
		if r.encoding, err = t.problem.Encode(r.box); err != nil {
			return err
		}
	}
	r.form = newForm(r.encoding.MILP(), t.axes, t.query.Weights, near)
	return nil
}

func (t *task[S]) solve(ctx context.Context, r *round[S]) (res solver.Result, err error) {
	sub := r.form.subproblem(r.encoding.MILP(), t.axes, r.box)
	sub.Rows = append(sub.Rows, r.cuts...)
	settings := solver.Settings{
		TimeLimit: t.timeLeft(ctx), AbsoluteGap: r.form.gap * r.form.factor, Pool: t.query.Pool, Seed: t.settings.Seed,
		NoHeuristics: r.start != nil && t.settings.NoHeuristics, Log: t.settings.Log,
	}
	t.record(func(report *Report) { settings.NoPresolve = report.Faults > 0 })
	if r.tight {
		settings.Tolerance = tightTolerance
	}
	if r.start != nil && !r.cutoff {
		if settings.Start, err = r.encoding.Values(r.start.Item); err != nil {
			return res, err
		}
	}
	if ctx.Err() != nil {
		return solver.Result{Status: solver.Interrupted, Bound: math.Inf(-1)}, nil
	}
	var log bytes.Buffer
	if settings.Log != nil && t.settings.Threads > 1 {
		settings.Log = &log // so that logs do not interleave
	}
	res, err = t.solver.Solve(ctx, sub, settings)
	t.record(func(report *Report) {
		report.Solves++
		if log.Len() > 0 {
			_, _ = log.WriteTo(t.settings.Log) // a lost log must not cost the result
		}
	})
	return res, err
}

func (t *task[S]) timeLeft(ctx context.Context) time.Duration {
	limit := t.settings.SolveLimit
	whole, _ := ctx.Deadline()
	for _, deadline := range []time.Time{t.deadline, whole} {
		if left := max(time.Millisecond, time.Until(deadline)); !deadline.IsZero() && (limit == 0 || left < limit) {
			limit, t.hurried = left, true
		}
	}
	return limit
}

// collect keeps every solution that survives rounding and exact evaluation.
func (t *task[S]) collect(r *round[S], res solver.Result) {
	for _, values := range append(res.Pool[:len(res.Pool):len(res.Pool)], res.Values) {
		if values == nil {
			continue
		}
		if item, err := r.encoding.Decode(values); err == nil {
			if found, err := t.Offer(item, t.solver.Name()); err == nil {
				t.met = append(t.met, found)
			}
		}
	}
	t.record(func(report *Report) {
		if res.Values != nil && report.FirstSolution == nil {
			report.FirstSolution = &res.FirstSolution
		}
		if r.start != nil && !t.settings.Cold && !r.tight && r.faults == 0 {
			report.Starts = append(report.Starts, Start{
				Weights: t.query.Weights, Caps: t.query.Caps, Point: r.start.Point, Source: r.start.Source,
				Accepted: res.StartAccepted,
			})
		}
	})
}

// believe turns the solver's bound into claims. It reports false if a known
// solution refutes the bound, which is then a fault of the solver.
func (t *task[S]) believe(r *round[S], res solver.Result) bool {
	f := r.form
	floor := res.Bound/f.factor - f.gap - f.pad // every solution in the box is above it
	switch {
	case res.Status == solver.Infeasible:
		floor = math.Inf(1)
	case res.Status == solver.Optimal && res.Values != nil:
		floor = res.Objective/f.factor - f.gap - f.pad
	case math.IsNaN(floor) || math.IsInf(floor, 0):
		return true
	}
	if axis, single := t.query.axis(); single {
		if t.axes[axis].Step > 0 {
			floor = math.Ceil(floor) - 1
		}
		return t.claim(r.box.with(axis, min(floor, r.box[axis])))
	}
	best, ok := t.best()
	switch {
	case !ok && res.Status == solver.Infeasible:
		return t.claim(r.box)
	case !ok:
		return true
	case weighted(f.weights, best.Point) < floor:
		t.record(func(r *Report) { r.Faults++ })
		return false
	}
	for a, v := range best.Point {
		if corner := best.Point.with(a, t.axes[a].Below(v)); weighted(f.weights, corner) < floor && !t.claim(corner) {
			return false
		}
	}
	return true
}

// tighten prepares another round after an optimum that did not survive exact
// evaluation. It reports false if that round could only repeat this one.
func (t *task[S]) tighten(r *round[S], res solver.Result) bool {
	axis, _ := t.query.axis()
	next := t.query.Caps
	if best, ok := t.best(); ok {
		next[axis] = t.axes[axis].Below(best.Point[axis])
	}
	changed := !r.tight || next != r.box
	r.tight = true
	if res.Values == nil {
		return changed
	}
	cut, ok := r.encoding.Exclude(res.Values, next)
	if ok {
		cut.Name = fmt.Sprint("exclude_", len(r.cuts)+1)
		r.cuts = append(r.cuts, cut)
	}
	return changed || ok
}
