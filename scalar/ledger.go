package scalar

import (
	"math"

	"github.com/greenfront/greenfront/pareto"
)

// A ledger holds the corners of boxes that are proven empty: no solution is at
// or below a corner in both objectives. Corners are stored negated, so that
// the archive keeps the largest boxes.
type ledger struct {
	axes    [2]Axis
	corners pareto.Archive[float64, struct{}]
}

func negated(p Point) pareto.Point[float64] { return Point{-p[0], -p[1]}.Pareto() }

func (l *ledger) claim(corner Point) { l.corners.Add(negated(corner), struct{}{}) }

func (l *ledger) all() []Point {
	var corners []Point
	for _, e := range l.corners.Entries() {
		corners = append(corners, Point{-e.X, -e.Y})
	}
	return corners
}

// shifted moves p by a multiple of each axis's noise.
func (l *ledger) shifted(p Point, times float64) Point {
	return Point{p[0] + times*l.axes[0].noise(p[0]), p[1] + times*l.axes[1].noise(p[1])}
}

// empty reports whether no solution lies within box.
func (l *ledger) empty(box Point) bool { return l.corners.Covers(negated(l.shifted(box, -2))) }

// bound returns a coordinate that no solution beats on the axis while its
// other objective is within otherCap.
func (l *ledger) bound(axis int, otherCap float64) float64 {
	corner := math.Inf(-1)
	if e, ok := l.corners.LeastX(-otherCap); ok && axis == 0 {
		corner = -e.X
	}
	if e, ok := l.corners.LeastY(-otherCap); ok && axis == 1 {
		corner = -e.Y
	}
	if l.axes[axis].Step > 0 {
		return corner + 1
	}
	return corner
}

// refutes reports whether a solution at p lies inside a box claimed empty.
func (l *ledger) refutes(p Point) bool { return l.corners.Covers(negated(l.shifted(p, 2))) }

// withdraw drops the claims that a solution at p refutes, and reports whether
// there were any.
func (l *ledger) withdraw(p Point) bool {
	if !l.refutes(p) {
		return false
	}
	corners, inside := l.all(), l.shifted(p, 2).Pareto()
	l.corners = pareto.Archive[float64, struct{}]{}
	for _, c := range corners {
		if !inside.Covers(c.Pareto()) {
			l.claim(c)
		}
	}
	return true
}

// nondominated reports whether nothing dominates a solution at p.
func (l *ledger) nondominated(p Point) bool {
	return l.empty(p.with(0, l.axes[0].Below(p[0]))) && l.empty(p.with(1, l.axes[1].Below(p[1])))
}

// complete reports whether the points, by rising first objective, cover every
// solution: the box between each two neighbours and beyond each end is empty.
func (l *ledger) complete(points []Point) bool {
	if l.axes[0].Step == 0 || l.axes[1].Step == 0 {
		return false
	}
	above := math.Inf(1)
	for _, p := range points {
		if !l.empty(Point{p[0] - 1, above}) {
			return false
		}
		above = p[1] - 1
	}
	return l.empty(Point{math.Inf(1), above})
}
