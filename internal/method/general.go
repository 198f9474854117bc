package method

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

// smallModel is the most variables at which a solver's heuristics cost more than
// they save, once it has a start.
const smallModel = 500

// A frontOfModel finds the front of a general MILP, and records how that went.
type frontOfModel func(context.Context, *run, *scalar.Session[[]float64]) ([]scalar.Solution[[]float64], error)

// milpMethod prepares the options for a method of [MILPNames].
func milpMethod(o Options) (Options, error) {
	o, err := o.prepared(append([]string{Auto}, MILPNames()...))
	if o.Method == Auto {
		o.Method = MILPNames()[0]
	}
	return o, err
}

// RunOnModel returns nondominated solutions of a MILP with two objectives.
func RunOnModel(ctx context.Context, m *milp.Model, o Options, version string) (*result.Result, error) {
	o, err := milpMethod(o)
	if err != nil {
		return nil, err
	}
	p, err := scalar.FromMILP(m)
	if err != nil {
		return nil, badOptions("%w", err)
	}
	r, ctx, cancel := start(ctx, o, version, func() *result.Result { return newGeneralResult(m) })
	defer cancel()
	r.use(o.Method)
	backend, err := openSolver(r)
	if err != nil {
		return nil, err
	}
	first, second := p.Axes()[0], p.Axes()[1]
	if !first.Finite() && !second.Finite() {
		r.note("Both objectives are continuous, so the front may be a set of segments. These points sample it.")
	}
	settings := sessionSettings(r)
	settings.NoHeuristics = len(m.Vars) <= smallModel
	session := scalar.NewSession(p, backend, settings)
	front, err := Named(o.Method).frontOfModel(ctx, r, session)
	if err != nil {
		return nil, err
	}
	if session.Empty(scalar.NoCaps()) {
		return nil, fmt.Errorf("%w: %s that the model has no solution", ErrInfeasible, r.proven())
	}
	if r.bySolver && (!first.Finite() || !second.Finite()) {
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
		name := nameOr(o.Name, "objective", i)
		res.Objectives = append(res.Objectives, result.Objective{Name: name, Maximize: o.Maximize})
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
