package lpwriter

import (
	"cmp"
	"iter"
	"math"
	"strconv"

	"github.com/greenfront/greenfront/internal/files/lptext"
	"github.com/greenfront/greenfront/milp"
)

type mpsFile struct {
	*text
	*plan
}

func (f mpsFile) write() error {
	f.comment("*", f.model.Comment)
	if f.negated() {
		f.comment("*", lptext.Negated)
	}
	// Without the word FREE, CBC reads lines with short names by column.
	f.line("NAME ", cmp.Or(safeForm(f.model.Name), "model"), " FREE")
	f.writeRows()
	f.writeColumns()
	f.writeSides()
	f.line("BOUNDS")
	for j := range f.names {
		f.writeBounds(f.column(j))
	}
	f.line("ENDATA")
	return f.flush()
}

// negated reports whether the objective changes sign. CBC ignores an OBJSENSE
// section, and GLPK refuses one.
func (f mpsFile) negated() bool { return len(f.objectives) == 1 && f.objectives[0].Maximize }

func (f mpsFile) writeRows() {
	f.line("ROWS")
	for i, o := range f.objectives {
		f.put(" N ", o.Name)
		if len(f.objectives) > 1 {
			weight := " 1"
			if o.Maximize {
				weight = " -1"
			}
			f.put(" ", strconv.Itoa(len(f.objectives)-i), weight, " 0 0") // priority, weight and two tolerances
		}
		f.line()
	}
	for _, r := range f.rows {
		switch {
		case r.Lower == r.Upper:
			f.line(" E ", r.Name)
		case math.IsInf(r.Lower, 0):
			f.line(" L ", r.Name)
		default:
			f.line(" G ", r.Name)
		}
	}
}

// entries yields each nonzero with its row, counting the objectives first.
func (f mpsFile) entries() iter.Seq2[int, milp.Term] {
	return func(yield func(int, milp.Term) bool) {
		for i := range len(f.objectives) + len(f.rows) {
			_, terms := f.row(i)
			for _, t := range terms {
				if t.Coef != 0 && !yield(i, t) {
					return
				}
			}
		}
	}
}

func (f mpsFile) row(i int) (string, milp.Expr) {
	if i < len(f.objectives) {
		return f.objectives[i].Name, f.objectives[i].Terms
	}
	r := &f.rows[i-len(f.objectives)]
	return r.Name, r.Terms
}

// transpose sorts the nonzeros by column; those of column j end at ends[j].
func (f mpsFile) transpose() (ends []int, rows []int32, coefs []float64) {
	ends = make([]int, len(f.names)+1)
	for _, t := range f.entries() {
		ends[t.Var+1]++
	}
	for j := range f.names {
		ends[j+1] += ends[j]
	}
	rows, coefs = make([]int32, ends[len(f.names)]), make([]float64, ends[len(f.names)])
	for i, t := range f.entries() {
		if i == 0 && f.negated() {
			t.Coef = -t.Coef
		}
		rows[ends[t.Var]], coefs[ends[t.Var]] = int32(i), t.Coef
		ends[t.Var]++
	}
	return ends, rows, coefs
}

func (f mpsFile) writeColumns() {
	f.line("COLUMNS")
	ends, rows, coefs := f.transpose()
	at, integers := 0, false
	mark := func(integer bool) {
		if integer && !integers {
			f.line(" MARKER 'MARKER' 'INTORG'")
		} else if integers && !integer {
			f.line(" MARKER 'MARKER' 'INTEND'")
		}
		integers = integer
	}
	for j, name := range f.names {
		mark(f.column(j).Integer)
		if at == ends[j] {
			f.entry(name, f.objectives[0].Name, 0)
		}
		for ; at < ends[j]; at++ {
			row, _ := f.row(int(rows[at]))
			f.entry(name, row, coefs[at])
		}
	}
	mark(false)
}

func (f mpsFile) entry(first, second string, v float64) {
	f.put(" ", first, " ", second, " ")
	f.number(v)
	f.line()
}

func (f mpsFile) writeSides() {
	f.line("RHS")
	for _, r := range f.rows {
		side := r.Lower
		if math.IsInf(side, 0) {
			side = r.Upper
		}
		if side != 0 {
			f.entry("RHS", r.Name, side)
		}
	}
	started := false
	for _, r := range f.rows {
		if width := r.Upper - r.Lower; width > 0 && !math.IsInf(width, 0) {
			if !started {
				f.line("RANGES")
				started = true
			}
			f.entry("RNG", r.Name, width)
		}
	}
}

// writeBounds gives an integer its upper bound even when that is infinite,
// because some readers assume 1.
func (f mpsFile) writeBounds(v milp.Var) {
	noLower, noUpper := math.IsInf(v.Lower, 0), math.IsInf(v.Upper, 0)
	switch {
	case noLower && noUpper:
		f.line(" FR BND ", v.Name)
		return
	case v.Lower == v.Upper:
		f.entry("FX BND", v.Name, v.Lower)
		return
	case noLower:
		f.line(" MI BND ", v.Name)
	case v.Lower != 0:
		f.entry("LO BND", v.Name, v.Lower)
	}
	if noUpper {
		f.line(" PL BND ", v.Name)
	} else {
		f.entry("UP BND", v.Name, v.Upper)
	}
}
