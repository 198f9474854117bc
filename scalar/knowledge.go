package scalar

import (
	"errors"
	"slices"

	"github.com/greenfront/greenfront/pareto"
)

// trust is how far a session believes its solver.
type trust int

const (
	believed    trust = iota
	suspect           // refuted once: a claim needs two solves of rewritten models
	discredited       // such a claim was refuted too: it makes no claims
)

// knowledge is the solutions and claims of a session, kept free of contradiction.
// It is not safe for concurrent use.
type knowledge[S any] struct {
	axes  [2]Axis
	known pareto.Archive[float64, Solution[S]]
	// exact holds the claims of exact arithmetic. claimed holds those and the
	// solver's, at a solver's precision.
	exact, claimed emptyBoxes

	trust  trust
	faults int
	// wide says why the solver's first answer to a query proves nothing, if so.
	wide string
	// sharp is true while exact arithmetic answers every query, so that a
	// continuous objective needs no tolerance.
	sharp bool
	// tied is true once two solutions differed by less than a coordinate can show,
	// so that one of them was lost.
	tied bool
}

// How many times an axis's noise a solver's claim extends past its caps, and a
// solution must lie inside a claim to contradict it. A solver's answer can pass
// a cap by one noise, and must still be covered by its own claim.
const (
	claimReach   = 2
	refuteMargin = 3
)

var errRuledOut = errors.New("it holds only within a tolerance: exact arithmetic rules its objectives out")

// add takes a solution, and drops the solver's claims if it refutes one.
func (k *knowledge[S]) add(s Solution[S]) error {
	inside := shifted(k.axes, s.Point, refuteMargin)
	if s.tolerated && k.exact.cover(inside) {
		return errRuledOut
	}
	if k.claimed.cover(inside) {
		k.refute()
	}
	for _, rival := range k.rivals(s.Point) {
		k.tied = k.tied || hides(s, rival) || hides(rival, s)
		if rival.Point == s.Point && rival.tolerated && !s.tolerated {
			k.forget(s.Point)
		}
	}
	k.known.Add(s.Point.Pareto(), s)
	return nil
}

// rivals returns the known solutions that may share a coordinate with p.
func (k *knowledge[S]) rivals(p Point) []Solution[S] {
	var rivals []Solution[S]
	if e, ok := k.known.LeastY(p[0]); ok {
		rivals = append(rivals, e.Item)
	}
	if e, ok := k.known.LeastX(p[1]); ok {
		rivals = append(rivals, e.Item)
	}
	return rivals
}

// hides reports whether a covers b by their coordinates, but not by their exact values.
func hides[S any](a, b Solution[S]) bool {
	if !a.Point.within(b.Point) {
		return false
	}
	for axis, v := range a.exact {
		if v != nil && b.exact[axis] != nil && b.exact[axis].Cmp(v) < 0 {
			return true
		}
	}
	return false
}

// forget drops the solutions within the box that only a tolerance made feasible.
func (k *knowledge[S]) forget(box Point) {
	if !k.known.Covers(box.Pareto()) {
		return
	}
	solutions := k.known.Items()
	k.known = pareto.Archive[float64, Solution[S]]{}
	for _, s := range solutions {
		if !s.tolerated || !s.Point.within(box) {
			k.known.Add(s.Point.Pareto(), s)
		}
	}
}

// refute lowers the trust in the solver, and drops all that rests on its word.
func (k *knowledge[S]) refute() {
	k.faults++
	if k.trust == believed && k.wide == "" {
		k.trust = suspect
	} else {
		k.trust = discredited
	}
	k.claimed = emptyBoxes{}
	for _, box := range k.exact.corners() {
		k.claimed.add(k.blunted(box))
	}
}

// claimBySolver notes that a solve, begun at that level of trust, found the box
// empty. It reports whether the claim stands.
func (k *knowledge[S]) claimBySolver(box Point, level trust) bool {
	if level != k.trust || level == discredited {
		return false
	}
	if k.known.Covers(shifted(k.axes, box, -refuteMargin).Pareto()) {
		k.refute()
		return false
	}
	k.claimed.add(box)
	return true
}

// claimExactly notes that exact arithmetic found the box empty.
func (k *knowledge[S]) claimExactly(box Point) {
	k.forget(box)
	k.exact.add(box)
	k.claimed.add(k.blunted(box))
}

// blunted shrinks an exact box so that a solver's noise cannot reach into it.
func (k *knowledge[S]) blunted(box Point) Point { return shifted(k.axes, box, -5) }

// bySolver reports whether anything known rests on the solver's tolerances.
func (k *knowledge[S]) bySolver() bool {
	tolerated := func(s Solution[S]) bool { return s.tolerated }
	return !all(k.claimed.corners(), k.exact.cover) || slices.ContainsFunc(k.known.Items(), tolerated)
}

func (k *knowledge[S]) best(axis int, caps Point) (Solution[S], bool) {
	if !k.sharp {
		caps = shifted(k.axes, caps, 1)
	}
	e, ok := k.known.LeastX(caps[1])
	if axis == 1 {
		e, ok = k.known.LeastY(caps[0])
	}
	return e.Item, ok && e.Covers(caps.Pareto())
}

// boxToBeat returns the box that holds every better answer than best's.
func (k *knowledge[S]) boxToBeat(axis int, caps Point) Point {
	best, ok := k.best(axis, caps)
	switch {
	case !ok:
		return caps
	case k.sharp:
		return caps.with(axis, k.previous(axis, best.Point[axis]))
	}
	return caps.with(axis, k.below(axis, best.Point[axis]))
}

func (k *knowledge[S]) empty(box Point) bool {
	if k.sharp {
		return k.exact.cover(box)
	}
	return k.claimed.cover(box)
}

func (k *knowledge[S]) previous(axis int, v float64) float64 { return k.axes[axis].previous(v) }
func (k *knowledge[S]) below(axis int, v float64) float64    { return k.axes[axis].Below(v) }

func (k *knowledge[S]) eitherEmpty(box Point) bool { return k.exact.cover(box) || k.claimed.cover(box) }

// nondominated reports whether nothing dominates a solution at p. On a
// continuous axis it accepts a solver's precision, unless the model is wide.
func (k *knowledge[S]) nondominated(p Point) bool {
	switch {
	case k.tied:
		return false
	case all(boxesBelow(p, k.previous), k.eitherEmpty) && !k.exact.cover(p):
		return true
	}
	return k.wide == "" && all(boxesBelow(p, k.below), k.claimed.cover)
}

// coversAll reports whether the points cover every solution, to the precision of
// their coordinates.
func (k *knowledge[S]) coversAll(points []Point) bool {
	return all(boxesBetween(points, k.previous), k.eitherEmpty) && !slices.ContainsFunc(points, k.exact.cover)
}
