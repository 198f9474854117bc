package exact

import (
	"errors"
	"math"
	"math/bits"
)

const (
	// A search lists at most firstColumns at first, and columnGrowth times as
	// many in each further round.
	firstColumns = 1 << 12
	columnGrowth = 4
	// A round lowers its target at most maxRetargets times to make the columns
	// fit, each time dividing its gap to the bound by gapDivisor.
	maxRetargets = 8
	gapDivisor   = 3
	// pollInterval is how many nodes of a tree pass between two looks at the context.
	pollInterval = 256
)

var (
	// errFound ends a search that was asked for only one point, once it has one.
	errFound = errors.New("found a schedule")
	// errOverBudget ends a search that has spent more than its budget of effort.
	errOverBudget = errors.New("out of effort")
)

// A capRange is the makespan caps from low to high, both included.
type capRange struct {
	low, high int64
}

// halves splits a range of at least two caps.
func (r capRange) halves() (lower, upper capRange) {
	middle := r.low + (r.high-r.low)/2
	return capRange{r.low, middle}, capRange{middle + 1, r.high}
}

// A query is what a window is searched for.
type query int

const (
	// allNewPoints asks for the least energy at every cap of the window.
	allNewPoints query = iota
	// anyNewPoint asks for one partition that has a new point.
	anyNewPoint
	// anySchedule ignores energy, and asks for one schedule that ends by the window's end.
	anySchedule
)

// A window searches a range of makespan caps for new points, and adds them to its
// front. It is moved from range to range, so that each search starts from the
// multipliers of the last. Each thread has its own.
type window struct {
	engine *engine
	query  query
	front  *archive
	// A partition's points are added up to the cap expandUpTo, if that is past
	// high: they are cheap by then, and tighten the cutoff of the windows to come.
	// Likewise down to expandDownTo.
	expandUpTo, expandDownTo int64
	maxPoints                int // that the front may have

	// The present range of caps, L and H in the package comment, and its relaxation.
	capRange
	timeSlack       float64       // for round-off, in ticks
	timeMultipliers []float64     // λ, by machine
	costs           []machineCost // by machine
	cutoff          float64
	// lastJobMultipliers are the π that subgradient steps gave last, in any range.
	lastJobMultipliers []float64
	kept               keptColumns

	// effort counts the work in this range, in units that do not depend on the clock.
	effort, budget int
	// Pricing on demand counts apart, as halving a range does not make it less.
	pricingEffort, pricingBudget int
	nodes                        int // of the enumeration, in all ranges

	pending []pendingPartition
	// futile counts the partitions that were expanded without a new point, which may be maxFutile.
	futile, maxFutile int

	// Scratch space.
	expander      *expander
	columnBuffers [][]column // by machine
	candidateRows []candidates
	loads         []relaxedLoad
	summer        setSummer
}

func (e *engine) newWindow(front *archive, q query) *window {
	w := &window{
		engine:        e,
		query:         q,
		front:         front,
		expandDownTo:  math.MaxInt64,
		maxFutile:     math.MaxInt,
		maxPoints:     math.MaxInt,
		budget:        math.MaxInt,
		pricingBudget: math.MaxInt,
		expander:      e.newExpander(),
		columnBuffers: make([][]column, e.in.Machines()),
	}
	w.initRelaxation()
	return w
}

// search answers the window's query for a range of caps. It is the search of the
// package comment.
//
// A poor front has a high cutoff, under which there may be millions of columns.
// So each round takes only the cheapest, and the points that it finds lower the
// cutoff for the next.
//
// Unless the query is allNewPoints, the error is errFound if there is an answer.
// It is errOverBudget or errStopped if the search is cut short, and what it has
// found by then stays on the front.
func (w *window) search(caps capRange) error {
	dual := w.open(caps)
	searched := math.Inf(-1) // every partition up to this cost has been seen
	isFutile := false
	for most := firstColumns; w.hasGap(dual) && searched < w.cutoff; most *= columnGrowth {
		if err := w.engine.checkColumns(most); err != nil {
			return err
		}
		p, ok := w.cheapestColumns(dual, searched, most)
		if w.mustStopPricing(0) {
			return errStopped
		}
		if !ok {
			continue
		}
		if steps := subgradientSteps(p); steps > 0 {
			w.improveJobMultipliers(p, steps)
			w.lastJobMultipliers = p.jobMultipliers
		}
		if w.engine.pricesOnDemand() && p.target >= w.cutoff && !w.kept.cover(caps) {
			w.keep(p)
		}
		if !isFutile {
			err := w.enumerateUnlessFutile(p)
			isFutile = errors.Is(err, errFutile)
			if err != nil && !isFutile {
				return err
			}
		}
		if isFutile && p.target >= w.cutoff {
			return w.searchCapByCap(p)
		}
		if isFutile {
			continue
		}
		searched = p.target
		if searched < w.cutoff {
			dual = w.betterDual(dual, p.jobMultipliers)
		}
	}
	return nil
}

// enumerateUnlessFutile fails with errFutile if a search for all new points should go cap by cap.
func (w *window) enumerateUnlessFutile(p *restrictedProblem) error {
	w.maxFutile = math.MaxInt
	if w.query == allNewPoints && w.engine.in.Modes() > 1 {
		w.maxFutile = max(w.engine.leastFutile, p.size()/len(p.columns)/columnsPerFutile)
	}
	return w.enumeratePartitions(p)
}

// open moves the window to a range of caps, and returns the dual solution to start from.
func (w *window) open(caps capRange) dualSolution {
	w.capRange = caps
	w.effort = 0
	w.pricingEffort = 0
	w.expander.sequencer.effort = 0
	w.pending = w.pending[:0]
	w.chooseTimeMultipliers()
	first := w.firstJobMultipliers()
	if w.engine.pricesOnDemand() {
		first = w.ascend()
	}
	w.setCosts()
	w.updateCutoff()
	if w.engine.pricesOnDemand() && !w.kept.cover(caps) {
		return w.evaluateDual(first) // other multipliers are seldom better, and slow to try
	}
	return w.betterDual(w.evaluateDual(first), w.lastJobMultipliers)
}

// cheapestColumns returns a restricted problem of at most that many columns. Its
// target is the cutoff if that fits, and otherwise lower, but above the cost that
// is searched already. It reports false if no target that it tries fits.
func (w *window) cheapestColumns(dual dualSolution, searched float64, most int) (*restrictedProblem, bool) {
	floor := max(searched, dual.bound)
	target := w.cutoff
	for range 1 + maxRetargets {
		if p, ok := w.listColumns(dual, target, most); ok {
			return p, true
		}
		target = floor + (target-floor)/gapDivisor
	}
	return nil, false
}

// subgradientSteps returns how many steps the problem is worth: a fixed number for
// each doubling of its columns. It is 0 where the enumeration is quick anyway: with
// few columns, or with two machines, where one column decides the other.
func subgradientSteps(p *restrictedProblem) int {
	machines := len(p.columns)
	columns := p.size()
	if machines <= 2 || columns <= 48*machines {
		return 0
	}
	return 40 * bits.Len(uint(columns/64))
}

// countNode counts a node of the enumeration, and fails if the search must end.
func (w *window) countNode() error {
	w.effort += len(w.costs)
	w.nodes++
	if w.nodes%pollInterval == 0 && w.engine.ctx.Err() != nil {
		return errStopped
	}
	if w.effort > w.budget {
		return errOverBudget
	}
	return nil
}

// demandEffort returns what pricing on demand has taken in this range.
func (w *window) demandEffort() int { return w.pricingEffort + w.expander.sequencer.effort }

// mustStopPricing takes the effort of a pricer that is still at work.
func (w *window) mustStopPricing(effort int) bool {
	return w.engine.ctx.Err() != nil || w.demandEffort()+effort > w.pricingBudget
}
