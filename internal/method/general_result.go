package method

import (
	"crypto/sha256"
	"encoding/hex"
	"fmt"
	"strconv"

	"github.com/greenfront/greenfront/internal/rational"
	"github.com/greenfront/greenfront/milp"
	"github.com/greenfront/greenfront/result"
)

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
