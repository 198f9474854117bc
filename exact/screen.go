package exact

import (
	"context"

	"github.com/greenfront/greenfront/problem"
)

const (
	// screenColumns bounds the work of [Screen]; with more sets it rules out little.
	screenColumns = 1 << 16
	// The subgradient runs screenRuns times, since each run starts with long steps again.
	screenRuns  = 2
	screenSteps = 300
	// maxProbeEffort is the effort after which no more columns are probed.
	maxProbeEffort = 5_000_000
)

// Screen rules out pairs of jobs for a MILP, by the engine's bound alone and
// without its search. Its answer reports whether jobs j and k may share the
// machine in some schedule within the goal's caps, or for j = k whether the job
// may run there. The goal needs a cap on the makespan.
//
// It returns nil, which rules nothing out, if it can tell nothing within that much
// memory, if ctx ends, or if the instance or the goal uses a feature beyond
// [problem.ThesisFeatures].
func Screen(ctx context.Context, in *problem.Instance, goal problem.Goal, memory int64) func(machine, j, k int) bool {
	if !goal.MaxMakespan.IsSet() || goal.MaxMakespan.Limit() < 0 {
		return nil
	}
	e, err := newEngine(ctx, in, Settings{Memory: memory}, goal)
	if err != nil {
		return nil
	}
	// Dominated schedules count too, so no known point may prune or tighten the cap.
	e.front = archive{}
	e.tablesOnly = true
	e.maxMakespan = goal.MaxMakespan.Limit()
	if err := e.buildTables(); err != nil {
		return nil
	}
	w := e.newFeasibilityWindow()
	dual := w.open(w.feasibilityCaps(e.maxMakespan))
	p, ok := w.listColumns(dual, w.cutoff, screenColumns)
	if !ok {
		return nil
	}
	for range screenRuns {
		w.improveJobMultipliers(p, screenSteps)
	}
	return e.pairsIn(w.probe(p))
}

// pairsIn returns a function that reports whether two jobs are together in one of
// a machine's candidate columns.
func (e *engine) pairsIn(row []candidates) func(machine, j, k int) bool {
	partners := make([][MaxJobs]jobSet, e.in.Machines()) // by machine and bit
	for i := range row {
		for _, c := range row[i].columns {
			for rest := c.set; rest != 0; rest = rest.withoutFirst() {
				partners[i][rest.first()] |= c.set
			}
		}
	}
	return func(machine, j, k int) bool { return partners[machine][e.bitOf[j]].has(e.bitOf[k]) }
}

// probe returns the candidates at the root of the enumeration, less every column
// that propagation refutes once its machine is fixed to it. It repeats until none
// is refuted. The result is nil if there is no partition.
func (w *window) probe(p *restrictedProblem) []candidates {
	en, ok := w.newEnumerator(p)
	if !ok {
		return nil
	}
	root := en.rows[:en.machines]
	for changed := true; changed; {
		changed = false
		if _, _, ok := en.propagate(root, noDecision); !ok {
			return nil
		}
		for i := range root {
			var kept []column
			for _, c := range root[i].columns {
				if w.effort > maxProbeEffort || !en.refutes(i, c) {
					kept = append(kept, c)
				}
			}
			if len(kept) == 0 {
				return nil
			}
			changed = changed || len(kept) < len(root[i].columns)
			root[i].setColumns(kept)
		}
	}
	return root
}

// refutes reports whether propagation fails at the root if the machine takes the column.
func (en *enumerator) refutes(machine int, c column) bool {
	root := en.rows[:en.machines]
	trial := en.rows[en.machines : 2*en.machines]
	copy(trial, root)
	trial[machine].setColumns([]column{c})
	_, _, ok := en.propagate(trial, noDecision)
	return !ok
}
