package testkit

import (
	"math"
	"math/big"
	"slices"
	"strconv"

	"github.com/greenfront/greenfront/milp"
)

// A Pair is the two objectives of a solution, both minimised.
type Pair [2]*big.Rat

// An Outcomes is all that a model's objectives can be. Each entry holds the
// corners of a polygon, for one setting of the integer variables.
type Outcomes [][]Pair

func decimal(v float64) *big.Rat {
	r, _ := new(big.Rat).SetString(strconv.FormatFloat(v, 'e', -1, 64))
	return r
}

func product(a, b *big.Rat) *big.Rat    { return new(big.Rat).Mul(a, b) }
func difference(a, b *big.Rat) *big.Rat { return new(big.Rat).Sub(a, b) }

// A plane is c[0]·u + c[1]·v + c[2], over the two continuous variables.
type plane [3]*big.Rat

func (p plane) at(u, v *big.Rat) *big.Rat {
	sum := product(p[0], u)
	return sum.Add(sum, product(p[1], v)).Add(sum, p[2])
}

// Enumerate tries every setting of the integer variables in rational arithmetic.
// They must be bounded and come first. At most two continuous variables may
// follow, and the objectives must be least at a corner of what the rows leave them.
func Enumerate(m *milp.Model) Outcomes {
	integers := slices.IndexFunc(m.Vars, func(v milp.Var) bool { return !v.Integer })
	if integers < 0 {
		integers = len(m.Vars)
	}
	rows := slices.Clone(m.Rows)
	for j := integers; j < integers+2; j++ {
		bounds := milp.Row{Terms: milp.Expr{}.Plus(1, j)} // an absent variable is 0
		if j < len(m.Vars) {
			bounds.Lower, bounds.Upper = m.Vars[j].Lower, m.Vars[j].Upper
		}
		rows = append(rows, bounds)
	}
	var outcomes Outcomes
	var visit func(setting []int64)
	visit = func(setting []int64) {
		if j := len(setting); j < integers {
			for x := m.Vars[j].Lower; x <= m.Vars[j].Upper; x++ {
				visit(append(setting, int64(x)))
			}
			return
		}
		if corners := cornersAt(setting, rows, m.Objectives); len(corners) > 0 {
			outcomes = append(outcomes, corners)
		}
	}
	visit(nil)
	return outcomes
}

// planeAt returns sign × (terms + constant) at the setting of the integer variables.
func planeAt(setting []int64, sign float64, terms milp.Expr, constant float64) plane {
	p := plane{new(big.Rat), new(big.Rat), decimal(sign * constant)}
	for _, t := range terms {
		if t.Var < len(setting) {
			p[2].Add(p[2], product(decimal(sign*t.Coef), big.NewRat(setting[t.Var], 1)))
		} else {
			p[t.Var-len(setting)] = decimal(sign * t.Coef)
		}
	}
	return p
}

func cornersAt(setting []int64, rows []milp.Row, objectives []milp.Objective) []Pair {
	var limits []plane // each is at most 0
	for _, r := range rows {
		for side, sign := range map[*float64]float64{&r.Upper: 1, &r.Lower: -1} {
			if !math.IsInf(*side, 0) {
				limits = append(limits, planeAt(setting, sign, r.Terms, -*side))
			}
		}
	}
	var goals [2]plane
	for a, o := range objectives {
		goals[a] = planeAt(setting, 1, o.Terms, o.Constant)
		if o.Maximize {
			goals[a] = planeAt(setting, -1, o.Terms, o.Constant)
		}
	}
	var corners []Pair
	for i, p := range limits {
		for _, q := range limits[:i] {
			determinant := difference(product(p[0], q[1]), product(p[1], q[0]))
			if determinant.Sign() == 0 {
				continue
			}
			u := difference(product(p[1], q[2]), product(p[2], q[1]))
			v := difference(product(p[2], q[0]), product(p[0], q[2]))
			u.Quo(u, determinant)
			v.Quo(v, determinant)
			if !slices.ContainsFunc(limits, func(l plane) bool { return l.at(u, v).Sign() > 0 }) {
				corners = append(corners, Pair{goals[0].at(u, v), goals[1].at(u, v)})
			}
		}
	}
	return corners
}

// Front returns the nondominated corners, by rising first objective. They are the
// whole front unless a continuous variable is in both objectives.
func (o Outcomes) Front() []Pair {
	corners := slices.Concat(o...)
	slices.SortFunc(corners, func(p, q Pair) int { return 2*p[0].Cmp(q[0]) + p[1].Cmp(q[1]) })
	var front []Pair
	for _, p := range corners {
		if len(front) == 0 || p[1].Cmp(front[len(front)-1][1]) < 0 {
			front = append(front, p)
		}
	}
	return front
}

// Reaches reports whether some solution is at most the box's corner in both objectives.
func (o Outcomes) Reaches(box Pair) bool {
	for _, corners := range o {
		for _, p := range corners {
			if p[0].Cmp(box[0]) > 0 {
				continue
			}
			if p[1].Cmp(box[1]) <= 0 {
				return true
			}
			// The segment from p to q is lowest where it leaves the box's first cap.
			for _, q := range corners {
				if q[0].Cmp(box[0]) <= 0 {
					continue
				}
				share := new(big.Rat).Quo(difference(box[0], p[0]), difference(q[0], p[0]))
				if product(share, difference(q[1], p[1])).Cmp(difference(box[1], p[1])) <= 0 {
					return true
				}
			}
		}
	}
	return false
}
