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
	expandUpTo int64
	maxPoints  int // that the front may have

	// The present range of caps, L and H in the package comment, and its relaxation.
	capRange
	timeSlack       float64       // for round-off, in ticks
	timeMultipliers []float64     // λ, by machine
	costs           []machineCost // by machine
	cutoff          float64
	// lastJobMultipliers are the π that subgradient steps gave last, in any range.
	lastJobMultipliers []float64

	// effort counts the work in this range, in units that do not depend on the clock.
	effort, budget int
	nodes          int // of the enumeration, in all ranges

	pending []pendingPartition

	// Scratch space.
	expander      expander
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
		maxPoints:     math.MaxInt,
		budget:        math.MaxInt,
		expander:      expander{engine: e},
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
	for most := firstColumns; w.hasGap(dual) && searched < w.cutoff; most *= columnGrowth {
		if err := w.engine.checkColumns(most); err != nil {
			return err
		}
		p, ok := w.cheapestColumns(dual, searched, most)
		if w.engine.ctx.Err() != nil {
			return errStopped
		}
		if !ok {
			continue
		}
		if steps := subgradientSteps(p); steps > 0 {
			w.improveJobMultipliers(p, steps)
			w.lastJobMultipliers = p.jobMultipliers
		}
		if err := w.enumeratePartitions(p); err != nil {
			return err
		}
		searched = p.target
		if searched < w.cutoff {
			dual = w.betterDual(dual, p.jobMultipliers)
		}
	}
	return nil
}

// open moves the window to a range of caps, and returns the dual solution to start from.
func (w *window) open(caps capRange) dualSolution {
	w.capRange = caps
	w.effort = 0
	w.pending = w.pending[:0]
	w.chooseTimeMultipliers()
	w.updateCutoff()
	return w.betterDual(w.evaluateDual(w.firstJobMultipliers()), w.lastJobMultipliers)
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
	columns := 0
	for _, list := range p.columns {
		columns += len(list)
	}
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
