package greenfront

import (
	"context"
	"crypto/sha256"
	"encoding/hex"
	"fmt"
	"slices"
	"strconv"

	"github.com/greenfront/greenfront/internal/rational"
	"github.com/greenfront/greenfront/milp"
	"github.com/greenfront/greenfront/result"
	"github.com/greenfront/greenfront/scalar"
)

const (
	// sampledSegments is how many ε stand in for all points of a continuous front.
	sampledSegments = 100
	// smallModel is the most variables at which a solver's heuristics cost more
	// than they save, once it has a start.
	smallModel = 500
)

// FrontMILP returns nondominated solutions of any MILP with two objectives, each
// minimised or maximised, by [Epsilon], the default, or [SmartPool]. Points have
// Objectives and Values, and rise in the first objective.
//
// Where the model's numbers leave a proof out of reach, the result gives the
// resolution to which the front is complete, and its notes say why. It ends as
// [Front] does, and its error may also wrap [ErrInfeasible].
func FrontMILP(ctx context.Context, m *milp.Model, o Options) (*result.Result, error) {
	o, err := o.prepared([]string{Auto, Epsilon, SmartPool})
	if err != nil {
		return nil, err
	}
	p, err := scalar.FromMILP(m)
	if err != nil {
		return nil, badOptions("%w", err)
	}
	if o.Method == Auto {
		o.Method = Epsilon
	}
	r, ctx, cancel := start(ctx, o, func() *result.Result { return newGeneralResult(m) })
	defer cancel()
	r.use(o.Method)
	backend, err := r.openSolver()
	if err != nil {
		return nil, err
	}
	axes := p.Axes()
	if !axes[0].Finite() && !axes[1].Finite() {
		r.sampleSegments()
	}
	settings := r.sessionSettings()
	settings.NoHeuristics = len(m.Vars) <= smallModel
	session := scalar.NewSession(p, backend, settings)
	front, err := sessionFront(ctx, r, session, nil)
	if err != nil {
		return nil, err
	}
	if session.Empty(scalar.NoCaps()) {
		return nil, fmt.Errorf("%w: %s that the model has no solution", ErrInfeasible, r.proven())
	}
	if r.bySolver && (!axes[0].Finite() || !axes[1].Finite()) {
		r.note("The model is too large for an exact search, and a solver's proofs on a continuous objective hold " +
			"to one part in 100,000. An objective of integer variables alone would make them exact.")
	}
	if m.Objectives[0].Maximize {
		slices.Reverse(front)
	}
	for _, found := range front {
		r.res.Points = append(r.res.Points, generalPoint(m, found.Item, session.Nondominated(found.Point)))
	}
	return r.finish(), nil
}

func (r *run) sampleSegments() {
	r.note("Both objectives are continuous, so the front may be a set of segments. These points sample it.")
	if r.Method == Epsilon && r.Points == AllPoints {
		r.Points = sampledSegments
		r.note("Such a front has no last point, so %d were taken for \"all\".", r.Points)
	}
}

func newGeneralResult(m *milp.Model) *result.Result {
	res := &result.Result{Version: result.Version, Stopped: result.StoppedFinished, Points: []result.Point{}}
	hash := sha256.New()
	for _, v := range m.Vars {
		fmt.Fprintln(hash, v.Lower, v.Upper, v.Integer)
	}
	terms := func(e milp.Expr, rest ...any) {
		for _, t := range e {
			fmt.Fprintln(hash, t.Var, t.Coef)
		}
		fmt.Fprintln(hash, rest...)
	}
	for _, row := range m.Rows {
		terms(row.Terms, "row", row.Lower, row.Upper)
	}
	for i, o := range m.Objectives {
		terms(o.Terms, "objective", o.Constant, o.Maximize)
		res.Objectives = append(res.Objectives, result.Objective{Name: nameOr(o.Name, "objective", i), Maximize: o.Maximize})
	}
	res.Instance = result.InstanceRef{Name: m.Name, SHA256: hex.EncodeToString(hash.Sum(nil))}
	return res
}

func nameOr(name, kind string, index int) string {
	if name == "" {
		return kind + strconv.Itoa(index+1)
	}
	return name
}

func generalPoint(m *milp.Model, values []float64, proven bool) result.Point {
	p := result.Point{Proven: proven, Values: map[string]float64{}}
	for _, o := range m.Objectives {
		// Exact arithmetic leaves out the noise of a sum, such as 0.1 + 0.2.
		sum := rational.Of(o.Constant)
		for _, t := range o.Terms {
			if values[t.Var] != 0 {
				sum.Add(sum, rational.Mul(rational.Of(t.Coef), rational.Of(values[t.Var])))
			}
		}
		p.Objectives = append(p.Objectives, result.Number(rational.Float(sum)))
	}
	for j, v := range values {
		if v == 0 {
			continue
		}
		name := nameOr(m.Vars[j].Name, "x", j)
		for _, taken := p.Values[name]; taken; _, taken = p.Values[name] {
			name += "_" + strconv.Itoa(j+1)
		}
		p.Values[name] = v
	}
	return p
}
