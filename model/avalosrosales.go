package model

import (
	"math"
	"slices"

	"github.com/greenfront/greenfront/milp"
)

// avalosRosales is the model of Avalos-Rosales, Angel-Bello and Alvarez (2015),
// equations 2.11–2.15.
func (m *Model) avalosRosales() {
	m.fastestArcs(true)
	m.tourModel()
}

// tourModel adds everything but the arcs; thesis shares it.
func (m *Model) tourModel() {
	m.completionPerJob()
	m.loadVariables()
	m.makespanVariable()

	m.onePredecessor()
	m.oneSuccessor()
	m.oneFirstJob()
	m.conserveFlow()
	m.sequencePerJob()
	m.defineLoads()
	m.makespanAfterLoads()
	m.cutShortCycles()
}

// completionPerJob is equations 2.13 and 5.8.
func (m *Model) completionPerJob() {
	m.family(Family{
		Name: "C", Meaning: "When job j ends; the dummy ends at 0.", IsVariable: true,
		Text: "C[j] >= 0", LaTeX: `C_j \ge 0`,
	}, func() {
		m.completion = make([]int, m.nodes())
		for j := range m.in.Jobs() {
			v := m.completionVariable(m.name("C_#", j))
			for i := range m.in.Machines() {
				m.completion[m.node(i, j)] = v
			}
		}
	})
}

func (m *Model) loadVariables() {
	m.family(Family{
		Name: "O", Meaning: "When machine i finishes.", IsVariable: true,
		Text: "O[i] >= 0", LaTeX: `O_i \ge 0`,
	}, func() {
		for i := range m.in.Machines() {
			m.load = append(m.load, m.MILP.Continuous(m.name("O_#", i), 0, math.Inf(1)))
		}
	})
}

// conserveFlow is equations 2.11 and 5.6.
func (m *Model) conserveFlow() {
	m.family(m.modal(Family{
		Name: "flow", Meaning: "A job is left on the machine where it is entered.",
		Text: "sum(k<,l>) x[i,j,k<,l>] - sum(h<,l>) x[i,h,j<,l>] = 0   for each i, j",
		LaTeX: `\sum_{k \in N_0} <\sum_l> x_{ijk<l>} - \sum_{h \in N_0} <\sum_l> x_{ihj<l>} = 0 ` +
			`\quad \forall i \in M,\ j \in N`,
	}), func() {
		m.eachEligible(func(i, j int) {
			balance := m.plusArcs(m.plusArcs(nil, 1, m.outOf, i, j), -1, m.into, i, j)
			m.MILP.Equal(m.name("flow_machine#_job#", i, j), slices.Clone(balance), 0)
		})
	})
}

// sequencePerJob is equations 2.12 and 5.7.
func (m *Model) sequencePerJob() {
	m.family(m.modal(Family{
		Name:    "sequence",
		Meaning: "A job ends after its predecessor, its setup s and its duration d. B is the big constant.",
		Text:    "C[k] - C[j] + B * (1 - x[i,j,k<,l>]) >= s[i,j,k] + d[i,k<,l>]   for each i, j, k<, l>",
		LaTeX:   `C_k - C_j + B(1 - x_{ijk<l>}) \ge s_{ijk} + d_{ik<l>} \quad \forall i, j, k<, l>`,
	}), m.followArcs)
}

func (m *Model) followArcs() {
	pattern := "sequence_machine#_job#_job#"
	if m.settings.Formulation == Thesis {
		pattern += "_mode#"
	}
	for a := range m.eachArc {
		if a.to != dummy {
			before, after := m.completion[m.node(a.machine, a.from)], m.completion[m.node(a.machine, a.to)]
			m.follow(m.name(pattern, a.machine, a.from, a.to, a.mode), a, before, after)
		}
	}
}

// defineLoads is equations 2.15 and 5.9, with the outer sum over all n jobs.
func (m *Model) defineLoads() {
	m.family(m.modal(Family{
		Name: "load", Meaning: "A machine's load is its setups and durations.",
		Text: "sum(j,k<,l>) (s[i,j,k] + d[i,k<,l>]) * x[i,j,k<,l>] = O[i]   for each machine i",
		LaTeX: `\sum_{j \in N_0} \sum_{k \in N} <\sum_l> (s_{ijk} + d_{ik<l>})\, x_{ijk<l>} = O_i ` +
			`\quad \forall i \in M`,
	}), func() {
		for i, terms := range m.lengths() {
			m.MILP.Equal(m.name("load_machine#", i), terms.Plus(-1, m.load[i]), 0)
		}
	})
}

// makespanAfterLoads is equations 2.14 and 5.10.
func (m *Model) makespanAfterLoads() {
	m.family(Family{
		Name: "makespan", Meaning: "No machine finishes after the makespan.",
		Text: "Cmax >= O[i]   for each machine i", LaTeX: `C_{\max} \ge O_i \quad \forall i \in M`,
	}, func() {
		for i, load := range m.load {
			m.MILP.AtLeast(m.name("makespan_machine#", i), milp.Expr{}.Plus(1, m.makespan).Plus(-1, load), 0)
		}
	})
}
