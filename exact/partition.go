package exact

import "slices"

// A node's multipliers are fitted anew in refitSteps, which take about refitEffort for each column.
const refitSteps, refitEffort = 60, 20

// An enumerator finds, by branch and bound, every partition of the jobs into one
// column for each machine that costs at most both the target and the cutoff.
//
// A node of its tree is a row of candidates, one for each machine.
type enumerator struct {
	window   *window
	machines int
	jobs     jobSet
	target   float64
	// baseCost is Σπ, less the margin for round-off. A partition costs that plus
	// the reduced costs of its columns.
	baseCost       float64
	jobMultipliers []float64
	// rows has a row for each depth, the root's first.
	rows []candidates
}

// A decision puts one job on a machine.
type decision struct {
	machine int
	job     jobSet
}

// noDecision leads to the root.
var noDecision = decision{machine: noMachine}

// enumeratePartitions offers the window every partition of the restricted problem.
func (w *window) enumeratePartitions(p *restrictedProblem) error {
	en, ok := w.newEnumerator(p)
	if !ok {
		return nil
	}
	if err := en.branch(en.rows, noDecision); err != nil {
		return err
	}
	return w.expandPending()
}

// newEnumerator reports false if some machine has no column.
func (w *window) newEnumerator(p *restrictedProblem) (*enumerator, bool) {
	machines := len(p.columns)
	jobs := len(p.jobMultipliers)
	if w.candidateRows == nil {
		w.candidateRows = make([]candidates, machines*(jobs+2)) // each depth decides a job
	}
	clear(w.candidateRows[:machines])
	return w.enumeratorIn(w.candidateRows, p)
}

// enumeratorIn gives the problem's columns to the first of the rows.
func (w *window) enumeratorIn(rows []candidates, p *restrictedProblem) (*enumerator, bool) {
	for i, columns := range p.columns {
		if len(columns) == 0 {
			return nil, false
		}
		rows[i].setColumns(columns)
	}
	return &enumerator{
		window:         w,
		machines:       len(p.columns),
		jobs:           allJobs(len(p.jobMultipliers)),
		target:         p.target,
		jobMultipliers: p.jobMultipliers,
		baseCost:       sum(p.jobMultipliers) - 2*w.margin(p.jobMultipliers),
		rows:           rows,
	}, true
}

// branch applies a decision to the node in the first of the rows, and enumerates
// what is below it, with the other rows as scratch space.
func (en *enumerator) branch(rows []candidates, d decision) error {
	if err := en.window.countNode(); err != nil {
		return err
	}
	row, below := rows[:en.machines], rows[en.machines:]
	undecided, cost, ok := en.propagate(row, d)
	if !ok {
		return nil
	}
	if undecided == 0 {
		return en.window.offer(partitionOf(row), cost)
	}
	job := branchingJob(row, undecided)
	// Once the node has taken as long as new multipliers would, its other children get their own.
	refitAfter := en.window.effort + refitEffort*(countColumns(row)+64*en.machines)
	// Machines whose cheapest column holds the job go first: good partitions lower the cutoff.
	for _, inCheapest := range [2]jobSet{job, 0} {
		for i := range row {
			if row[i].union&job == 0 || row[i].cheapest&job != inCheapest || en.isSymmetric(row, i) {
				continue
			}
			copy(below, row)
			below[i].branchedOn = true
			var err error
			if en.window.effort > refitAfter {
				err = en.refit(below, decision{i, job})
			} else {
				err = en.branch(below, decision{i, job})
			}
			if err != nil {
				return err
			}
		}
	}
	return nil
}

// refit is [enumerator.branch] with multipliers that are fitted to the node. The columns'
// reduced costs change with those, so it works on a copy of them.
func (en *enumerator) refit(rows []candidates, d decision) error {
	row := rows[:en.machines]
	if _, _, ok := en.propagate(row, d); !ok {
		return nil
	}
	p := &restrictedProblem{jobMultipliers: slices.Clone(en.jobMultipliers), target: min(en.target, en.window.cutoff)}
	for i := range row {
		p.columns = append(p.columns, slices.Clone(row[i].columns))
	}
	en.window.improveJobMultipliers(p, refitSteps)
	child, ok := en.window.enumeratorIn(rows, p)
	if !ok {
		return nil
	}
	return child.branch(rows, noDecision)
}

func countColumns(row []candidates) (columns int) {
	for i := range row {
		columns += len(row[i].columns)
	}
	return columns
}

// branchingJob returns the largest undecided job that the machines' cheapest
// columns do not cover exactly once, since deciding it must change one of them.
// If there is none, it is the largest undecided job.
func branchingJob(row []candidates, undecided jobSet) jobSet {
	var once, twice jobSet // at least
	for i := range row {
		twice |= once & row[i].cheapest
		once |= row[i].cheapest
	}
	if violated := undecided & (twice | ^once); violated != 0 {
		return only(violated.first())
	}
	return only(undecided.first())
}

// isSymmetric reports whether a branch on the machine would mirror one on an
// earlier machine (rule 6). Identical machines get their first jobs in order, so
// if the earlier one has none, neither has this.
func (en *enumerator) isSymmetric(row []candidates, machine int) bool {
	earlier := en.window.engine.identicalTo[machine]
	return earlier != noMachine && !row[earlier].branchedOn
}

// partitionOf returns the sets at a node where every job is decided.
func partitionOf(row []candidates) []jobSet {
	partition := make([]jobSet, len(row))
	for i := range row {
		partition[i] = row[i].intersection
	}
	return partition
}

// propagate applies a decision, and filters the candidates by rule 5 until no
// machine gains or loses a job. It returns the jobs that several machines can still
// take, and a lower bound on the cost. It reports false if no partition is left.
func (en *enumerator) propagate(row []candidates, d decision) (undecided jobSet, cost float64, ok bool) {
	limit := min(en.target, en.window.cutoff)
	for changed := true; changed; {
		changed = false
		var coverable, taken jobSet
		coverable, undecided, taken, cost = summarize(row, en.baseCost)
		if coverable != en.jobs || cost > limit {
			return 0, 0, false
		}
		var claimed jobSet // required of the machines so far
		for i := range row {
			c := &row[i]
			required := c.intersection | c.union&^undecided
			if i == d.machine {
				required |= d.job
			}
			if required&claimed != 0 {
				return 0, 0, false
			}
			claimed |= required
			forbidden := (taken | d.job) &^ required
			maxReducedCost := limit - cost + c.least
			if c.satisfy(required, forbidden, maxReducedCost) {
				continue
			}
			before := *c
			en.window.effort += len(c.columns) / columnsPerEffort
			c.filter(required, forbidden, maxReducedCost)
			if len(c.columns) == 0 {
				return 0, 0, false
			}
			cost += c.least - before.least
			changed = changed || c.intersection != before.intersection || c.union != before.union
		}
	}
	return undecided, cost, cost <= limit
}

// summarize returns the jobs that some machine can take, those that several can,
// those that some machine must, and the Lagrangian bound of the node.
func summarize(row []candidates, baseCost float64) (coverable, undecided, taken jobSet, cost float64) {
	cost = baseCost
	for i := range row {
		c := &row[i]
		undecided |= coverable & c.union
		coverable |= c.union
		taken |= c.intersection
		cost += c.least
	}
	return coverable, undecided, taken, cost
}
