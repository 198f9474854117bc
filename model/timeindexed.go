package model

import (
	"math"

	"github.com/greenfront/greenfront/milp"
	"github.com/greenfront/greenfront/problem"
)

// timeIndexed sends each class of machine through time as a flow, and counts the
// jobs of each class. It has no big constant, and alike jobs and machines cause no
// symmetry. The variable of m.flows[v] is v.
func (m *Model) timeIndexed() {
	m.network = newNetwork(m.in)
	m.runVariables()
	m.setupVariables()
	m.waitVariables()

	m.runEveryJob()
	m.conserveMachines()
	m.setUpBeforeRuns()

	if m.minimizes(problem.Makespan) {
		m.openVariables()
		m.makespanVariable()
		m.closeOnce()
		m.waitWhenClosed()
		m.instantJobsWhileOpen()
		m.makespanOfOpenSteps()
		m.endsWithinMakespan()
	}
}

func (m *Model) runVariables() {
	m.family(Family{
		Name: "run", IsVariable: true,
		Meaning: "How many jobs of class k start at step t, in mode l, on machines of class i. They end at E[i,k,l,t].",
		Text:    "run[i,k,l,t] in {0,1,2,...}", LaTeX: `\mathit{run}_{iklt} \in \{0,1,2,\dots\}`,
	}, func() {
		for machine := range m.network.machines {
			for job := range m.network.jobs {
				m.addRuns(machine, job)
			}
		}
	})
}

func (m *Model) addRuns(machine, job int) {
	g, k := &m.network.machines[machine], m.network.jobs[job][0]
	release, lastEnd := m.scope.steps(m.in.Release(k)), m.scope.lastEnd(k)
	for tail := g.first(release); tail <= g.last(lastEnd) && m.in.Eligible(g.members[0], k); tail++ {
		for l := range m.in.Modes() {
			if a, slot, ok := m.network.run(machine, job, l, tail); ok && m.network.end(a) <= lastEnd {
				v := m.addFlow(a, m.nameAt(g, tail, "run_#_#_#_", g.members[0], k, l))
				m.charges = append(m.charges, charge{v, slot.Value()})
			}
		}
	}
}

// runs returns the arcs that run a job, which come first.
func (m *Model) runs() []flowArc { return m.flows[:len(m.charges)] }

func (m *Model) setupVariables() {
	m.family(Family{
		Name: "setup", IsVariable: true,
		Meaning: "How many of those starts follow a job of class j, by a setup that begins at B[i,j,k,t].",
		Text:    "setup[i,j,k,t] in {0,1,2,...}", LaTeX: `\mathit{setup}_{ijkt} \in \{0,1,2,\dots\}`,
	}, func() {
		var previous node
		for v, run := range m.runs() {
			g := &m.network.machines[run.machine]
			if g.direct || v > 0 && startOf(run) == previous { // the modes of a start share its setups
				continue
			}
			previous = startOf(run)
			for state, after := range g.states {
				if a, ok := m.network.setup(state, run); ok {
					m.addFlow(a, m.nameAt(g, a.head, "setup_#_#_#_", g.members[0], after.job, m.network.jobs[a.job][0]))
				}
			}
		}
	})
}

func (m *Model) waitVariables() {
	m.family(Family{
		Name: "wait", IsVariable: true,
		Meaning: "How many machines of class i are idle in step t, after a job of class j. Without setups, j is 0.",
		Text:    "wait[i,j,t] >= 0", LaTeX: `\mathit{wait}_{ijt} \ge 0`,
	}, func() {
		for machine := range m.network.machines {
			g := &m.network.machines[machine]
			for state, after := range g.states {
				for tail := range g.last(m.scope.horizon) + 1 {
					m.addFlow(wait(machine, state, tail), m.nameAt(g, tail, "wait_#_#_", g.members[0], after.job))
				}
			}
		}
	})
}

func (m *Model) addFlow(a flowArc, label string) int {
	m.flows = append(m.flows, a)
	if a.kind == waitArc { // it is whole once the others are
		return m.MILP.Continuous(label, 0, float64(m.network.capacity(a)))
	}
	return m.MILP.Integer(label, 0, float64(m.network.capacity(a)))
}

// nameAt is name, followed by the step of a position and by any place within it.
func (m *Model) nameAt(g *machineClass, position int64, pattern string, indices ...int) string {
	step := g.step(position)
	if g.positions == 1 {
		return m.name(pattern+"#", append(indices, int(step)-1)...)
	}
	return m.name(pattern+"#_#", append(indices, int(step)-1, int(position-g.first(step))-1)...)
}

func (m *Model) runEveryJob() {
	m.family(Family{
		Name: "assign", Meaning: "All n[k] jobs of a class run.",
		Text:  "sum(i,l,t) run[i,k,l,t] = n[k]   for each class k",
		LaTeX: `\sum_i \sum_l \sum_t \mathit{run}_{iklt} = n_k \quad \forall k \in N`,
	}, func() {
		for job, terms := range m.runsByJob(func(flowArc) float64 { return 1 }) {
			members := m.network.jobs[job]
			m.MILP.Equal(m.name("assign_job#", members[0]), terms, float64(len(members)))
		}
	})
}

// runsByJob returns a weighted sum of the runs of each class of job.
func (m *Model) runsByJob(coef func(flowArc) float64) []milp.Expr {
	sums := make([]milp.Expr, len(m.network.jobs))
	for v, a := range m.runs() {
		sums[a.job] = sums[a.job].Plus(coef(a), v)
	}
	return sums
}

// A node is a position on the line of a state, or the start of a class of job.
type node struct {
	machine, index int
	position       int64
}

func startOf(run flowArc) node { return node{run.machine, run.job, run.tail} }

// nodeSums holds a sum for each node, in the order in which they were first met.
type nodeSums struct {
	nodes []node
	terms map[node]milp.Expr
}

func (s *nodeSums) add(at node, coef float64, v int) {
	if s.terms == nil {
		s.terms = map[node]milp.Expr{}
	}
	if s.terms[at] == nil {
		s.nodes = append(s.nodes, at)
	}
	s.terms[at] = s.terms[at].Plus(coef, v)
}

func (m *Model) conserveMachines() {
	m.family(Family{
		Name: "flow", Meaning: "A machine that is free at step t waits or begins a task. All m[i] are free at step 0.",
		Text: "wait[i,j,t] + (tasks that begin at t after j) - wait[i,j,t-1] - (runs of j that end at t) = " +
			"m[i] if j = t = 0, else 0",
		LaTeX: `\mathit{wait}_{ijt} + \sum_{B_{ijku} = t} \mathit{setup}_{ijku} - \mathit{wait}_{ij,t-1} - ` +
			`\sum_{E_{ijlu} = t} \mathit{run}_{ijlu} = m_i\,[j = t = 0]`,
	}, func() {
		var outLessIn nodeSums
		for v, a := range m.flows {
			g := &m.network.machines[a.machine]
			if a.kind != runArc || g.direct {
				outLessIn.add(node{a.machine, a.state, a.tail}, 1, v)
			}
			switch {
			case a.kind == runArc:
				outLessIn.add(node{a.machine, g.stateAfter[a.job], a.head}, -1, v)
			case a.kind == waitArc && a.head <= g.last(m.scope.horizon): // the last one leaves the network
				outLessIn.add(node{a.machine, a.state, a.head}, -1, v)
			}
		}
		for _, a := range m.flows {
			if a.kind != waitArc {
				continue
			}
			g, supply := &m.network.machines[a.machine], 0
			if a.state == 0 && a.tail == 0 {
				supply = len(g.members)
			}
			label := m.nameAt(g, a.tail, "flow_machine#_after#_step", g.members[0], g.states[a.state].job)
			m.MILP.Equal(label, outLessIn.terms[node{a.machine, a.state, a.tail}], float64(supply))
		}
	})
}

func (m *Model) setUpBeforeRuns() {
	m.family(Family{
		Name: "ready", Meaning: "A job starts directly after its setup.",
		Text:  "sum(l) run[i,k,l,t] = sum(j) setup[i,j,k,t]   for each i, k, t",
		LaTeX: `\sum_l \mathit{run}_{iklt} = \sum_j \mathit{setup}_{ijkt} \quad \forall i \in M,\ k \in N,\ t`,
	}, func() {
		var runsLessSetups nodeSums
		for v, a := range m.flows {
			switch {
			case a.kind == runArc && !m.network.machines[a.machine].direct:
				runsLessSetups.add(startOf(a), 1, v)
			case a.kind == setupArc:
				runsLessSetups.add(node{a.machine, a.job, a.head}, -1, v)
			}
		}
		for _, at := range runsLessSetups.nodes {
			g := &m.network.machines[at.machine]
			label := m.nameAt(g, at.position, "ready_machine#_job#_step", g.members[0], m.network.jobs[at.index][0])
			m.MILP.Equal(label, runsLessSetups.terms[at], 0)
		}
	})
}

func (m *Model) openVariables() {
	m.family(Family{
		Name: "open", Meaning: "Step t lies before the makespan.", IsVariable: true,
		Text: "open[t] in {0,1}", LaTeX: `\mathit{open}_t \in \{0,1\}`,
	}, func() {
		for t := range int(m.scope.horizon) {
			m.open = append(m.open, m.MILP.Binary(m.name("open_#", t-1)))
		}
	})
}

func (m *Model) closeOnce() {
	m.family(Family{
		Name: "close", Meaning: "No open step follows a closed one.",
		Text:  "open[t] <= open[t-1]   for each step t",
		LaTeX: `\mathit{open}_t \le \mathit{open}_{t-1} \quad \forall t`,
	}, func() {
		for t := 1; t < len(m.open); t++ {
			m.MILP.AtMost(m.name("close_step#", t-1), milp.Expr{}.Plus(1, m.open[t]).Plus(-1, m.open[t-1]), 0)
		}
	})
}

func (m *Model) waitWhenClosed() {
	m.family(Family{
		Name: "idle", Meaning: "In a closed step every machine is idle.",
		Text:  "sum(j) wait[i,j,t] >= m[i] * (1 - open[t])   for each i, t",
		LaTeX: `\sum_j \mathit{wait}_{ijt} \ge m_i\,(1 - \mathit{open}_t) \quad \forall i \in M,\ t`,
	}, func() {
		var idle nodeSums
		for v, a := range m.flows {
			step := m.network.machines[a.machine].step(a.tail)
			if a.kind == waitArc && step < m.network.end(a) && step < m.scope.horizon {
				idle.add(node{machine: a.machine, position: step}, 1, v)
			}
		}
		for _, at := range idle.nodes {
			members, t := m.network.machines[at.machine].members, int(at.position)
			count := float64(len(members))
			m.MILP.AtLeast(m.name("idle_machine#_step#", members[0], t-1), idle.terms[at].Plus(count, m.open[t]), count)
		}
	})
}

func (m *Model) instantJobsWhileOpen() {
	m.family(Family{
		Name: "instant", Meaning: "A job of no duration follows an open step.",
		Text:  "sum(i,l) run[i,k,l,t] <= n[k] * open[t-1]   for each k, t, over the runs of no duration",
		LaTeX: `\sum_{i,l\,:\,E_{iklt} = t} \mathit{run}_{iklt} \le n_k\,\mathit{open}_{t-1} \quad \forall k \in N,\ t`,
	}, func() {
		var instant nodeSums
		for v, a := range m.runs() {
			if step := m.network.machines[a.machine].step(a.tail); step > 0 && step == m.network.end(a) {
				instant.add(node{index: a.job, position: step}, 1, v)
			}
		}
		for _, at := range instant.nodes {
			members, t := m.network.jobs[at.index], int(at.position)
			terms := instant.terms[at].Plus(-float64(len(members)), m.open[t-1])
			m.MILP.AtMost(m.name("instant_job#_step#", members[0], t-1), terms, 0)
		}
	})
}

func (m *Model) makespanOfOpenSteps() {
	m.family(Family{
		Name: "makespan", Meaning: "The makespan is the open steps, of h minutes each.",
		Text: "Cmax = h * sum(t) open[t]", LaTeX: `C_{\max} = h \sum_t \mathit{open}_t`,
	}, func() {
		m.MILP.Equal("makespan_steps", plusAll(nil, m.stepMinutes(1), m.open).Plus(-1, m.makespan), 0)
	})
}

// endsWithinMakespan only tightens the relaxation, which could else spread a long
// job over the machines.
func (m *Model) endsWithinMakespan() {
	m.family(Family{
		Name: "end", Meaning: "The jobs of a class end, on average, by the makespan.",
		Text:  "h * sum(i,l,t) E[i,k,l,t] * run[i,k,l,t] <= n[k] * Cmax   for each class k",
		LaTeX: `h \sum_i \sum_l \sum_t E_{iklt}\,\mathit{run}_{iklt} \le n_k\,C_{\max} \quad \forall k \in N`,
	}, func() {
		for job, ends := range m.runsByJob(func(a flowArc) float64 { return m.stepMinutes(m.network.end(a)) }) {
			members := m.network.jobs[job]
			terms := ends.Plus(-float64(len(members)), m.makespan)
			m.MILP.AtMost(m.name("end_job#", members[0]), terms, 0)
		}
	})
}

// lateRuns returns the row that forbids every run which ends after a step.
func (m *Model) lateRuns(step int64) milp.Row {
	row := milp.Row{Name: "max_makespan", Lower: math.Inf(-1)}
	for v, a := range m.runs() {
		if m.network.end(a) > step {
			row.Terms = row.Terms.Plus(1, v)
		}
	}
	return row
}
