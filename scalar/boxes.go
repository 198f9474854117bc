package scalar

import (
	"math"

	"github.com/greenfront/greenfront/pareto"
)

// emptyBoxes holds the corners of boxes that are claimed empty: no solution is
// at or below a corner in both objectives. Corners are stored negated, so that
// the archive keeps the largest boxes.
type emptyBoxes struct {
	negated pareto.Archive[float64, struct{}]
}

func negate(p Point) pareto.Point[float64] { return Point{-p[0], -p[1]}.Pareto() }

func (b *emptyBoxes) add(corner Point) { b.negated.Add(negate(corner), struct{}{}) }

// cover reports whether a claimed box holds the point, and so the box below it.
func (b *emptyBoxes) cover(p Point) bool { return b.negated.Covers(negate(p)) }

func (b *emptyBoxes) corners() []Point {
	var corners []Point
	for _, e := range b.negated.Entries() {
		corners = append(corners, Point{-e.X, -e.Y})
	}
	return corners
}

// reach returns the greatest coordinate on the axis up to which there is no
// solution whose other objective is within otherCap, or −Inf.
func (b *emptyBoxes) reach(axis int, otherCap float64) float64 {
	if e, ok := b.negated.LeastX(-otherCap); ok && axis == 0 {
		return -e.X
	}
	if e, ok := b.negated.LeastY(-otherCap); ok && axis == 1 {
		return -e.Y
	}
	return math.Inf(-1)
}

// A lowering returns the coordinate to which a box below v extends on the axis.
type lowering func(axis int, v float64) float64

// boxesBelow returns the two boxes that hold all that dominates p.
func boxesBelow(p Point, lower lowering) []Point {
	return []Point{p.with(0, lower(0, p[0])), p.with(1, lower(1, p[1]))}
}

// boxesBetween returns the boxes that hold all that the points, by rising first
// objective, do not cover: one between each two neighbours and one beyond each end.
func boxesBetween(points []Point, lower lowering) []Point {
	var boxes []Point
	above := math.Inf(1)
	for _, p := range points {
		boxes = append(boxes, Point{lower(0, p[0]), above})
		above = lower(1, p[1])
	}
	return append(boxes, Point{math.Inf(1), above})
}

func all(boxes []Point, holds func(Point) bool) bool {
	for _, box := range boxes {
		if !holds(box) {
			return false
		}
	}
	return true
}
