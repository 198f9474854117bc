package scalar

import (
	"math"
	"testing"
)

func TestCompleteNeedsEveryBox(t *testing.T) {
	inf := math.Inf(1)
	points := []Point{{2, 9}, {5, 4}}
	boxes := []Point{{1, inf}, {4, 8}, {inf, 3}}
	for missing := -1; missing < len(boxes); missing++ {
		l := ledger{axes: [2]Axis{{Step: 1}, {Step: 1}}}
		for i, box := range boxes {
			if i == missing {
				box = Point{box[0] - 1, box[1] - 1}
			}
			l.claim(box)
		}
		if l.complete(points) != (missing < 0) || l.nondominated(points[0]) != (missing < 0 || missing == 2) {
			t.Errorf("with box %d one step short: complete %v, first point proven %v", missing, l.complete(points), l.nondominated(points[0]))
		}
		if missing < 0 && (l.bound(0, 8) != 5 || l.bound(1, inf) != 4 || !l.withdraw(Point{4, 8}) || l.complete(points) || !l.empty(boxes[0])) {
			t.Error("a bound is wrong, or a refuted claim still stands")
		}
	}
}
