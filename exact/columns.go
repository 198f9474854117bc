package exact

import (
	"math"
	"slices"
)

// A column is a set on a machine, with its reduced cost in the present window.
type column struct {
	set         jobSet
	reducedCost float64
}

// A restrictedProblem is the set partitioning over some of the columns. They
// include all that can be in a partition of at most the target cost.
type restrictedProblem struct {
	columns        [][]column // by machine
	jobMultipliers []float64  // those of the columns' reduced costs
	target         float64
}

func (p *restrictedProblem) size() (columns int) {
	for _, list := range p.columns {
		columns += len(list)
	}
	return columns
}

// A selection gathers the columns of a machine whose reduced cost is at most a threshold.
type selection struct {
	threshold float64
	// minimize lowers the threshold to each column found, and keeps none.
	minimize   bool
	columns    []column
	maxColumns int
}

// accept takes a column within the threshold, or reports false if there is no room.
func (s *selection) accept(c column) bool {
	switch {
	case s.minimize:
		s.threshold = c.reducedCost
	case len(s.columns) == s.maxColumns:
		return false
	default:
		s.columns = append(s.columns, c)
	}
	return true
}

// price fills a selection, from the machine's table or on demand. It reports false if it
// gives up. It then returns a lower bound on every reduced cost, if it was to minimise.
func (w *window) price(machine int, jobMultipliers []float64, s *selection) (bound float64, ok bool) {
	switch {
	case w.kept.cover(w.capRange):
		return math.Inf(-1), w.priceKept(machine, jobMultipliers, s)
	case w.engine.tables[machine] == nil:
		return w.priceOnDemand(machine, jobMultipliers, s)
	}
	p := w.newPricer(machine, jobMultipliers)
	p.selection = *s
	ok = p.visit(0, 0, 0, 0, 0)
	w.effort += p.visited
	*s = p.selection
	return math.Inf(-1), ok
}

// listColumns returns the restricted problem for a target (rule 3), or false if
// it has more than that many columns. It is valid until the next call.
func (w *window) listColumns(dual dualSolution, target float64, most int) (*restrictedProblem, bool) {
	columns := make([][]column, len(w.costs))
	for i := range columns {
		s := selection{
			threshold:  dual.least[i] + target - dual.bound + w.margin(dual.jobMultipliers),
			columns:    w.columnBuffers[i][:0],
			maxColumns: most,
		}
		ok := true
		if earlier := w.engine.identicalTo[i]; earlier != noMachine && len(columns[earlier]) <= most {
			s.columns = append(s.columns, columns[earlier]...)
		} else {
			_, ok = w.price(i, dual.jobMultipliers, &s)
		}
		w.columnBuffers[i] = s.columns
		if !ok {
			return nil, false
		}
		columns[i] = s.columns
		most -= len(s.columns)
	}
	return &restrictedProblem{columns, slices.Clone(dual.jobMultipliers), target}, true
}

// leastReducedCost returns rᵢ*, the least of all the machine's sets. Where that takes
// too long it returns a lower bound, for which rule 3 holds too.
func (w *window) leastReducedCost(machine int, jobMultipliers []float64) float64 {
	s := selection{minimize: true, threshold: 0} // the reduced cost of the empty set
	if bound, ok := w.price(machine, jobMultipliers, &s); !ok {
		return bound
	}
	return s.threshold
}

// setupBound returns a lower bound on the setups of a column.
func (w *window) setupBound(machine int, set jobSet) int64 {
	if t := w.engine.tables[machine]; t != nil {
		return t.setup(set)
	}
	return w.expander.sequencer.setupBound(machine, set)
}

// A pricer walks one machine's table for the columns whose reduced cost is at
// most a threshold. It skips subtrees by the bound of rule 4,
//
//	rᵢ(S) ≥ Σ jobTerm[j] + λᵢ·(setups of S) − λᵢ·L.
type pricer struct {
	nodes          []node
	unit           float64
	cost           machineCost
	work           []float64 // by bit
	jobMultipliers []float64 // by bit

	// jobTerm is pᵢⱼ·ρᵢ − πⱼ, by bit.
	jobTerm [MaxJobs]float64
	// completion[b] is the sum of the negative terms from bit b on, which is the
	// least that those jobs can add. It includes −λᵢ·L and the margin for round-off.
	completion [MaxJobs + 1]float64

	selection
	visited int
}

func (w *window) newPricer(machine int, jobMultipliers []float64) *pricer {
	t := w.engine.tables[machine]
	c := &w.costs[machine]
	p := &pricer{
		nodes:          t.nodes,
		unit:           float64(t.unit),
		cost:           *c,
		work:           w.engine.work[machine],
		jobMultipliers: jobMultipliers,
	}
	rate := c.bestMode.Energy + c.multiplier*c.bestMode.Time // ρᵢ
	admissible := t.nodes[0].children                        // no other job is in any set
	jobs := len(jobMultipliers)
	p.completion[jobs] = -c.multiplier*c.low - w.margin(jobMultipliers)
	for b := jobs - 1; b >= 0; b-- {
		p.completion[b] = p.completion[b+1]
		if admissible.has(b) {
			p.jobTerm[b] = p.work[b]*rate - jobMultipliers[b]
			p.completion[b] += min(0, p.jobTerm[b])
		}
	}
	return p
}

// visit prices the set at a node, and its descendants. It takes the sums over the
// set's jobs of their work, their multipliers and their terms, which are not a
// struct so that they stay in registers. It reports false if there are too many columns.
func (p *pricer) visit(at int32, set jobSet, work, multipliers, terms float64) bool {
	n := &p.nodes[at]
	p.visited++
	reducedCost := p.cost.of(work, float64(n.setup)*p.unit) - multipliers
	if reducedCost <= p.threshold && !p.accept(column{set, reducedCost}) {
		return false
	}

	subtreeBound := terms + p.cost.multiplier*float64(n.subtreeSetup)*p.unit
	child := n.firstChild
	for rest := n.children; rest != 0; rest, child = rest.withoutFirst(), child+1 {
		b := rest.first()
		if subtreeBound+p.completion[b] > p.threshold {
			break // completion rises with b, so the later children fail too
		}
		childSetup := float64(p.nodes[child].subtreeSetup) * p.unit
		childWork := work + p.work[b]
		if p.cost.leastTime(childWork, childSetup) > p.cost.high {
			continue
		}
		childTerms := terms + p.jobTerm[b]
		if childTerms+p.completion[b+1]+p.cost.multiplier*childSetup > p.threshold {
			continue
		}
		if !p.visit(child, set|only(b), childWork, multipliers+p.jobMultipliers[b], childTerms) {
			return false
		}
	}
	return true
}
