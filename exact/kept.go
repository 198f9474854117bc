package exact

// keptColumns are all those that a new point within some caps can have. A narrower
// range is priced from them, which is far quicker than pricing on demand again.
type keptColumns struct {
	caps      capRange
	byMachine [][]keptColumn // nil until there are any
}

type keptColumn struct {
	set         jobSet
	work, setup float64
}

// keep takes a problem whose target is the cutoff.
func (w *window) keep(p *restrictedProblem) {
	w.kept = keptColumns{caps: w.capRange}
	if w.query != allNewPoints {
		w.kept.caps.low = 0 // an answer under a lower cap is one under this
	}
	for i, columns := range p.columns {
		var own []keptColumn
		for _, c := range columns {
			own = append(own, keptColumn{c.set, w.engine.workOf(i, c.set), float64(w.setupBound(i, c.set))})
		}
		w.kept.byMachine = append(w.kept.byMachine, own)
	}
}

func (k *keptColumns) cover(caps capRange) bool {
	return k.byMachine != nil && k.caps.low <= caps.low && caps.high <= k.caps.high
}

// priceKept fills a selection, and reports false if that is full.
func (w *window) priceKept(machine int, jobMultipliers []float64, s *selection) bool {
	w.summer.reset(jobMultipliers)
	w.pricingEffort += len(w.kept.byMachine[machine])
	for _, c := range w.kept.byMachine[machine] {
		reducedCost := w.costs[machine].of(c.work, c.setup) - w.summer.sum(c.set)
		if reducedCost <= s.threshold && !s.accept(column{c.set, reducedCost}) {
			return false
		}
	}
	return true
}
