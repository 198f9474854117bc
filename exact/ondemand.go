package exact

import "math"

const (
	// slopeSteps is how many bisections choose a pricer's μ.
	slopeSteps = 10
	// costRange is the most that a scaled arc costs, so that no sum of them overflows.
	costRange = 1 << 50
	// A listing may visit visitsPerColumn sets for each that it may list, and the search
	// for the least reduced cost visitsForLeast in all.
	visitsPerColumn = 16
	visitsForLeast  = 50_000
)

// A demandPricer finds the columns of a machine that has no table, by rule 8. In its
// assignment problem, a job that is its own successor is not in the set.
//
// It lists the optima in the manner of Murty (1968):
//
//	visit(a matching, the jobs that are free):
//		price the matching's set
//		fix each free job that cannot change sides within the threshold
//		for each job that is still free:
//			visit(the best matching with that job on the other side, the free jobs after it)
//			fix the job on its present side
type demandPricer struct {
	selection
	window         *window
	machine        int
	setups         *machineSetups
	admissible     *admissibleSets
	jobMultipliers []float64
	jobs           jobSet // those that are admissible alone

	// A set's reduced cost is at least offset + (its matching's cost + its families' surplus) / scale.
	costs         arcCosts
	surplus       []int64 // by family
	slope         float64 // μ
	scale, offset float64
	root          matching

	visitsLeft int
	effort     int
}

// fixedIn is what the jobs that are fixed in the set already take.
type fixedIn struct {
	jobs    jobSet
	usage   usage
	surplus int64
}

func (w *window) newDemandPricer(machine int, jobMultipliers []float64) *demandPricer {
	p := &demandPricer{
		window:         w,
		machine:        machine,
		setups:         w.engine.setups[machine](),
		admissible:     w.engine.admissible[machine],
		jobMultipliers: jobMultipliers,
	}
	p.jobs, _ = p.admissible.extensions(usage{}, p.admissible.eligible)
	p.chooseSlope(p.jobs)
	return p
}

// priceOnDemand is [window.price] for a machine that has no table.
func (w *window) priceOnDemand(machine int, jobMultipliers []float64, s *selection) (bound float64, ok bool) {
	p := w.newDemandPricer(machine, jobMultipliers)
	p.selection = *s
	p.visitsLeft = visitsPerColumn * (s.maxColumns + firstColumns)
	if s.minimize {
		p.visitsLeft = visitsForLeast
	}
	bound = p.rootBound()
	ok = p.visit(&p.root, p.jobs, fixedIn{})
	w.pricingEffort += p.effort
	*s = p.selection
	return bound, ok
}

// chooseSlope looks for the μ of the best bound, which is concave in μ, and solves for that.
func (p *demandPricer) chooseSlope(jobs jobSet) {
	c := &p.window.costs[p.machine]
	low, high := 0.0, c.multiplier
	for rest := jobs; rest != 0; rest = rest.withoutFirst() {
		// Past this slope no job is worth its time.
		if work := p.window.engine.work[p.machine][rest.first()]; work > 0 {
			high = max(high, p.jobMultipliers[rest.first()]/c.leastTime(work, 0))
		}
	}
	best, bestBound := c.multiplier, math.Inf(-1)
	slope := c.multiplier
	for range slopeSteps {
		p.solveAt(slope, jobs)
		if bound := p.rootBound(); bound > bestBound {
			best, bestBound = slope, bound
		}
		_, work, setup := p.setOf(&p.root, jobs)
		time := setup + work*c.hull.Cheapest(slope).Time
		switch {
		case time > c.high || time > c.low && slope < c.multiplier:
			low = slope
		case time < c.low || slope > c.multiplier:
			high = slope
		default:
			return
		}
		// The best is usually near λ, so the first steps are short.
		slope = (low + min(high, max(2*low, low+high/8))) / 2
		if low == 0 {
			slope = high * 3 / 4
		}
	}
	p.solveAt(best, jobs)
}

// solveAt sets the costs for a slope, rounded down to integers, and solves the root.
func (p *demandPricer) solveAt(slope float64, jobs jobSet) {
	w, c := p.window, &p.window.costs[p.machine]
	mode := c.hull.Cheapest(slope)
	rate := mode.Energy + slope*mode.Time
	var terms [MaxJobs]float64
	nodes := append(make([]int8, 0, maxNodes), start)
	size := 1 + slope*float64(p.setups.longest)
	for rest := jobs; rest != 0; rest = rest.withoutFirst() {
		b := rest.first()
		nodes = append(nodes, int8(b))
		terms[b] = w.engine.work[p.machine][b]*rate - p.jobMultipliers[b]
		size += math.Abs(terms[b])
	}
	p.slope, p.scale = slope, costRange/size
	p.offset = min((c.multiplier-slope)*c.low, (c.multiplier-slope)*c.high) - c.multiplier*c.low
	p.offset -= w.margin(p.jobMultipliers) + size*roundOff

	for _, tail := range nodes {
		for _, head := range nodes[1:] {
			cost := terms[head] + slope*float64(p.setups.arcLessSurplus(int(tail), int(head)))
			p.costs[tail][head] = int64(cost*p.scale) - 1
		}
		p.costs[tail][start] = 0
		p.costs[tail][tail] = 0
	}
	p.surplus = p.surplus[:0]
	for _, surplus := range p.setups.surplus {
		p.surplus = append(p.surplus, int64(slope*float64(surplus)*p.scale))
	}
	p.effort += len(nodes) * len(nodes) / 2
	p.root.solve(&p.costs, nodes, &p.effort) // the loops are a matching
}

func (p *demandPricer) rootBound() float64 { return p.offset + float64(p.root.cost)/p.scale }

// limit returns the most that a matching within the threshold costs.
func (p *demandPricer) limit(in fixedIn) int64 {
	return int64(max(-forbidden/2, min((p.threshold-p.offset)*p.scale, forbidden/2))) + 1 - in.surplus
}

// setOf returns the jobs that a matching takes, their work, and the setups of its arcs.
func (p *demandPricer) setOf(m *matching, jobs jobSet) (set jobSet, work, setup float64) {
	for ; jobs != 0; jobs = jobs.withoutFirst() {
		if b := jobs.first(); int(m.predecessor[b]) != b {
			set |= only(b)
			work += p.window.engine.work[p.machine][b]
			setup += float64(p.setups.arcs[m.predecessor[b]][b])
		}
	}
	return set, work, setup
}

// visit prices every set that differs from the matching's only in free jobs. It reports
// false if it must give up.
func (p *demandPricer) visit(m *matching, free jobSet, in fixedIn) bool {
	p.visitsLeft--
	if p.visitsLeft < 0 || p.visitsLeft%pollInterval == 0 && p.window.mustStopPricing(p.effort) {
		return false
	}
	set, work, setup := p.setOf(m, free|in.jobs)
	if !p.price(set, work, setup) {
		return false
	}
	defer func(before jobSet) { p.allowLoops(in.jobs &^ before) }(in.jobs)

	var other matching
	for _, side := range [2]jobSet{free & set, free &^ set} {
		for ; side != 0; side = side.withoutFirst() {
			b := side.first()
			if _, ok := p.moveOver(&other, m, b, in); ok {
				p.allowLoops(only(b))
				continue
			}
			free &^= only(b)
			if !p.fix(m, b, &in) {
				return true
			}
		}
	}
	for _, side := range [2]jobSet{free & set, free &^ set} {
		for ; side != 0; side = side.withoutFirst() {
			b := side.first()
			free &^= only(b)
			if otherIn, ok := p.moveOver(&other, m, b, in); ok && !p.visit(&other, free, otherIn) {
				return false
			}
			p.allowLoops(only(b))
			if !p.fix(m, b, &in) {
				return true
			}
		}
	}
	return true
}

// moveOver makes other the best matching that has a job on the other side than m has it,
// and reports whether that is within the threshold. A job that it takes in may then not loop.
func (p *demandPricer) moveOver(other, m *matching, bit int, in fixedIn) (fixedIn, bool) {
	p.effort += 4
	if int(m.predecessor[bit]) != bit {
		*other = *m
		return in, other.makeLoop(&p.costs, int8(bit), p.limit(in), &p.effort)
	}
	if !p.takeIn(bit, &in) {
		return in, false
	}
	*other = *m
	return in, other.replaceArcFrom(&p.costs, int8(bit), p.limit(in), &p.effort)
}

// fix keeps a job on its side. It reports false if no set within the threshold is left.
func (p *demandPricer) fix(m *matching, bit int, in *fixedIn) bool {
	if int(m.predecessor[bit]) == bit {
		p.allowLoops(only(bit))
		m.keepArcInto(int8(bit))
		return true
	}
	return p.takeIn(bit, in) && m.cost <= p.limit(*in)
}

// takeIn forbids a job's loop, and reports whether the fixed jobs can still be in a column.
func (p *demandPricer) takeIn(bit int, in *fixedIn) bool {
	if family := p.setups.familyOf[bit]; in.jobs&p.setups.families[family] == 0 {
		in.surplus += p.surplus[family]
	}
	in.jobs |= only(bit)
	in.usage = p.admissible.with(in.usage, bit)
	p.costs[bit][bit] = forbidden
	return p.admissible.admits(in.usage) && in.usage.time-p.admissible.firstJobAllowance <= p.window.high
}

func (p *demandPricer) allowLoops(jobs jobSet) {
	for ; jobs != 0; jobs = jobs.withoutFirst() {
		p.costs[jobs.first()][jobs.first()] = 0
	}
}

// price offers a set to the selection, and reports false if that is full. It takes the
// setups of the set's matching.
func (p *demandPricer) price(set jobSet, work, matched float64) bool {
	c := &p.window.costs[p.machine]
	multipliers := 0.0
	for rest := set; rest != 0; rest = rest.withoutFirst() {
		multipliers += p.jobMultipliers[rest.first()]
	}
	if c.of(work, p.leastSetups(set, matched))-multipliers > p.threshold {
		return true
	}
	setup := p.window.expander.sequencer.setupBound(p.machine, set)
	reducedCost := c.of(work, float64(setup)) - multipliers
	return reducedCost > p.threshold || p.accept(column{set, reducedCost})
}

// leastSetups returns a quick lower bound on the setups of a set, from those of its matching.
// That is the set's best but for rounding, unless setups cost nothing or carry a surplus.
func (p *demandPricer) leastSetups(set jobSet, matched float64) float64 {
	if p.slope == 0 || len(p.setups.families) < p.admissible.eligible.size() {
		return 0
	}
	return max(0, matched*(1-roundOff)-float64(4*set.size())/(p.slope*p.scale))
}
