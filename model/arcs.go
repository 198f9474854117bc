package model

import (
	"slices"
	"strconv"
	"strings"

	"github.com/greenfront/greenfront/milp"
	"github.com/greenfront/greenfront/problem"
)

const (
	dummy  = problem.NoJob
	noMode = -1
)

// An arc is the variable v that puts job to right after job from. In the
// formulations of the literature it also fixes the mode of job to.
type arc struct {
	machine, from, to, mode int
	v                       int
}

// A placement is the variable v that puts a job on a machine in a mode.
type placement struct {
	machine, job, mode int
	v                  int
}

// node numbers a job, or the dummy, on a machine.
func (m *Model) node(machine, job int) int { return machine*(m.in.Jobs()+1) + job + 1 }

func (m *Model) nodes() int { return m.in.Machines() * (m.in.Jobs() + 1) }

// name fills each # of the pattern with the next index, counted from 1.
// Names share large blocks of memory, as a model may have millions.
func (m *Model) name(pattern string, indices ...int) string {
	b := make([]byte, 0, 64)
	for _, c := range []byte(pattern) {
		if c == '#' {
			b, indices = strconv.AppendInt(b, int64(indices[0]+1), 10), indices[1:]
		} else {
			b = append(b, c)
		}
	}
	if m.names.Cap()-m.names.Len() < len(b) {
		m.names = strings.Builder{}
		m.names.Grow(1 << 12)
	}
	m.names.Write(b)
	return m.names.String()[m.names.Len()-len(b):]
}

// eachPair visits every pair of different jobs that a machine can run, the
// dummy included.
func (m *Model) eachPair(visit func(i, j, k int)) {
	for i := range m.in.Machines() {
		for j := dummy; j < m.in.Jobs(); j++ {
			for k := dummy; k < m.in.Jobs(); k++ {
				if j != k && (j == dummy || m.in.Eligible(i, j)) && (k == dummy || m.in.Eligible(i, k)) {
					visit(i, j, k)
				}
			}
		}
	}
}

func (m *Model) addArc(a arc, label string) {
	if m.into == nil {
		m.into, m.outOf = make([][]int32, m.nodes()), make([][]int32, m.nodes())
	}
	a.v = m.MILP.Binary(label)
	head, tail := m.node(a.machine, a.to), m.node(a.machine, a.from)
	m.into[head] = append(m.into[head], int32(len(m.arcs)))
	m.outOf[tail] = append(m.outOf[tail], int32(len(m.arcs)))
	m.arcs = append(m.arcs, [5]int32{int32(a.machine), int32(a.from), int32(a.to), int32(a.mode), int32(a.v)})
}

// arc unpacks the arc at an index.
func (m *Model) arc(at int32) arc {
	a := &m.arcs[at]
	return arc{int(a[0]), int(a[1]), int(a[2]), int(a[3]), int(a[4])}
}

func (m *Model) eachArc(yield func(arc) bool) {
	for at := range int32(len(m.arcs)) {
		if !yield(m.arc(at)) {
			return
		}
	}
}

// plusArcs appends coef times each arc that a table lists for the job.
func (m *Model) plusArcs(e milp.Expr, coef float64, table [][]int32, machine, job int) milp.Expr {
	if table == nil {
		return e
	}
	for _, a := range table[m.node(machine, job)] {
		e = e.Plus(coef, m.arc(a).v)
	}
	return e
}

// onAllMachines sums the arcs that a table lists for the job.
func (m *Model) onAllMachines(table [][]int32, job int) milp.Expr {
	var e milp.Expr
	for i := range m.in.Machines() {
		e = m.plusArcs(e, 1, table, i, job)
	}
	return slices.Clone(e) // without the spare room, which adds up in a large model
}

// length returns the time that an arc adds to its machine.
func (m *Model) length(a arc) int64 {
	switch {
	case a.to == dummy:
		return 0
	case a.mode == noMode:
		return m.in.Setup(a.machine, a.from, a.to)
	}
	return m.in.Setup(a.machine, a.from, a.to) + m.in.Duration(a.machine, a.to, a.mode)
}

// lengths returns, for each machine, the sum of its arcs times their lengths.
func (m *Model) lengths() []milp.Expr {
	sums := make([]milp.Expr, m.in.Machines())
	for a := range m.eachArc {
		sums[a.machine] = sums[a.machine].Plus(m.minutes(m.length(a)), a.v)
	}
	return sums
}

// between returns, at j·n + k, the variables of the chosen arcs from job j to
// job k on any machine.
func (m *Model) between(choose func(arc) bool) [][]int {
	n := m.in.Jobs()
	vars := make([][]int, n*n)
	for a := range m.eachArc {
		if a.from != dummy && a.to != dummy && choose(a) {
			vars[a.from*n+a.to] = append(vars[a.from*n+a.to], a.v)
		}
	}
	return vars
}

func plusAll(e milp.Expr, coef float64, vars []int) milp.Expr {
	for _, v := range vars {
		e = e.Plus(coef, v)
	}
	return e
}
