package model

import "github.com/greenfront/greenfront/milp"

// valladaRuiz is the model of Vallada and Ruiz (2011), equations 2.1–2.10.
func (m *Model) valladaRuiz() {
	m.fastestArcs(false)
	m.completionPerMachine()
	m.makespanVariable()

	m.onePredecessor()
	m.oneSuccessor()
	m.oneFirstJob()
	m.predecessorOnSameMachine()
	m.sequencePerMachine()
	m.makespanAfterJobs()
	m.cutShortCycles()
}

// fastestArcs adds arcs that run their job in the fastest mode, and if closed,
// arcs back into the dummy.
func (m *Model) fastestArcs(closed bool) {
	m.family(Family{
		Name: "x", IsVariable: true,
		Meaning: "Job k follows job j on machine i, and takes d[i,k] minutes in the fastest mode.",
		Text:    "x[i,j,k] in {0,1}", LaTeX: `x_{ijk} \in \{0,1\}`,
	}, func() {
		mode := m.in.FastestMode()
		m.eachPair(func(i, j, k int) {
			if closed || k != dummy {
				m.addArc(arc{machine: i, from: j, to: k, mode: mode}, m.name("x_#_#_#", i, j, k))
			}
		})
	})
}

// completionPerMachine is equations 2.7 and 2.8.
func (m *Model) completionPerMachine() {
	m.family(Family{
		Name: "C", Meaning: "When job j ends on machine i; the dummy ends at 0.", IsVariable: true,
		Text: "C[i,j] >= 0", LaTeX: `C_{ij} \ge 0`,
	}, func() {
		m.completion = make([]int, m.nodes())
		m.eachEligible(func(i, j int) { m.completion[m.node(i, j)] = m.completionVariable(m.name("C_#_#", i, j)) })
	})
}

func (m *Model) eachEligible(visit func(machine, job int)) {
	for i := range m.in.Machines() {
		for k := range m.in.Jobs() {
			if m.in.Eligible(i, k) {
				visit(i, k)
			}
		}
	}
}

// predecessorOnSameMachine is equation 2.5.
func (m *Model) predecessorOnSameMachine() {
	m.family(Family{
		Name: "linked", Meaning: "A job that has a successor on a machine has a predecessor there.",
		Text:  "sum(h != k) x[i,h,j] >= x[i,j,k]   for each i, j, k",
		LaTeX: `\sum_{h \ne j,k} x_{ihj} \ge x_{ijk} \quad \forall i \in M,\ j, k \in N`,
	}, func() {
		for a := range m.eachArc {
			if a.from == dummy {
				continue
			}
			terms := milp.Expr{}.Plus(-1, a.v)
			for _, at := range m.into[m.node(a.machine, a.from)] {
				if before := m.arc(at); before.from != a.to {
					terms = terms.Plus(1, before.v)
				}
			}
			m.MILP.AtLeast(m.name("linked_machine#_job#_job#", a.machine, a.from, a.to), terms, 0)
		}
	})
}

// sequencePerMachine is equation 2.6.
func (m *Model) sequencePerMachine() {
	m.family(Family{
		Name:    "sequence",
		Meaning: "A job ends after its predecessor, its setup s and its duration d. B is the big constant.",
		Text:    "C[i,k] + B * (1 - x[i,j,k]) >= C[i,j] + s[i,j,k] + d[i,k]   for each i, j, k",
		LaTeX:   `C_{ik} + B(1 - x_{ijk}) \ge C_{ij} + s_{ijk} + d_{ik} \quad \forall i \in M,\ j \in N_0,\ k \in N`,
	}, m.followArcs)
}

// makespanAfterJobs is equation 2.9.
func (m *Model) makespanAfterJobs() {
	m.family(Family{
		Name: "makespan", Meaning: "No job ends after the makespan.",
		Text: "Cmax >= C[i,j]   for each i, j", LaTeX: `C_{\max} \ge C_{ij} \quad \forall i \in M,\ j \in N`,
	}, func() {
		m.eachEligible(func(i, j int) {
			terms := milp.Expr{}.Plus(1, m.makespan).Plus(-1, m.completion[m.node(i, j)])
			m.MILP.AtLeast(m.name("makespan_machine#_job#", i, j), terms, 0)
		})
	})
}
