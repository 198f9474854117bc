package lpwriter

import (
	"math"
	"strconv"

	"github.com/greenfront/greenfront/milp"
)

type lpFile struct {
	*text
	*plan
}

func (f lpFile) write() error {
	if f.model.Name != "" {
		f.comment(`\`, "Problem name: "+f.model.Name)
	}
	f.comment(`\`, f.model.Comment)
	f.writeObjectives()
	f.line("Subject To")
	for _, r := range f.rows {
		f.writeRow(r)
	}
	f.line("Bounds")
	for j := range f.names {
		f.writeBounds(f.column(j))
	}
	f.writeIntegers()
	f.line("End")
	return f.flush()
}

func (f lpFile) writeObjectives() {
	first, sense := f.objectives[0], "Minimize"
	if first.Maximize {
		sense = "Maximize"
	}
	if len(f.objectives) == 1 {
		f.line(sense)
		f.put(" ", first.Name, ":")
		f.sum(first.Terms, f.unused())
		f.line()
		return
	}
	f.line(sense, " multi-objectives")
	unused := f.unused()
	for i, o := range f.objectives {
		weight := "1"
		if o.Maximize != first.Maximize {
			weight = "-1"
		}
		f.line(" ", o.Name, ": Priority=", strconv.Itoa(len(f.objectives)-i), " Weight=", weight, " AbsTol=0 RelTol=0")
		f.put("  ")
		f.sum(o.Terms, unused)
		f.line()
		unused = nil
	}
}

// unused lists the variables that no row or objective has. Some readers drop
// or refuse a variable that only has bounds.
func (f lpFile) unused() []int {
	used := make([]bool, len(f.names))
	mark := func(terms milp.Expr) {
		for _, t := range terms {
			if t.Coef != 0 {
				used[t.Var] = true
			}
		}
	}
	for _, o := range f.objectives {
		mark(o.Terms)
	}
	for _, r := range f.rows {
		mark(r.Terms)
	}
	var list []int
	for j, ok := range used {
		if !ok {
			list = append(list, j)
		}
	}
	return list
}

// sum writes the terms, and then zero times each of zeros. It is never empty.
func (f lpFile) sum(terms milp.Expr, zeros []int) {
	first := true
	for _, t := range terms {
		if t.Coef != 0 {
			f.term(t, first)
			first = false
		}
	}
	for _, j := range zeros {
		f.term(milp.Term{Var: j}, first)
		first = false
	}
	if first {
		f.term(milp.Term{}, true)
	}
}

func (f lpFile) term(t milp.Term, first bool) {
	f.wrap()
	switch {
	case t.Coef < 0:
		f.put(" - ")
	case first:
		f.put(" ")
	default:
		f.put(" + ")
	}
	if size := math.Abs(t.Coef); size != 1 {
		f.number(size)
		f.put(" ")
	}
	f.put(f.names[t.Var])
}

func (f lpFile) writeRow(r milp.Row) {
	f.put(" ", r.Name, ":")
	f.sum(r.Terms, nil)
	switch {
	case r.Lower == r.Upper:
		f.put(" = ")
		f.number(r.Lower)
	case math.IsInf(r.Lower, 0):
		f.put(" <= ")
		f.number(r.Upper)
	default:
		f.put(" >= ")
		f.number(r.Lower)
	}
	f.line()
}

func (f lpFile) writeBounds(v milp.Var) {
	f.put(" ")
	switch noLower, noUpper := math.IsInf(v.Lower, 0), math.IsInf(v.Upper, 0); {
	case noLower && noUpper:
		f.put(v.Name, " free")
	case v.Lower == v.Upper:
		f.put(v.Name, " = ")
		f.number(v.Lower)
	case noLower:
		f.put("-inf <= ", v.Name, " <= ")
		f.number(v.Upper)
	case noUpper:
		f.number(v.Lower)
		f.put(" <= ", v.Name, " <= +inf")
	default:
		f.number(v.Lower)
		f.put(" <= ", v.Name, " <= ")
		f.number(v.Upper)
	}
	f.line()
}

// writeIntegers lists 0–1 variables as general integers too, because a Binary
// section overrides the bounds in some readers and not in others.
func (f lpFile) writeIntegers() {
	started := false
	for j, v := range f.model.Vars {
		if !v.Integer {
			continue
		}
		if !started {
			f.line("Generals")
			started = true
		}
		f.wrap()
		f.put(" ", f.names[j])
	}
	if started {
		f.line()
	}
}
