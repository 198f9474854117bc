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
		k := knowledge[int]{axes: [2]Axis{{Step: 1}, {Step: 1}}}
		for i, box := range boxes {
			if i == missing {
				box = Point{box[0] - 1, box[1] - 1}
			}
			k.claimBySolver(box, believed)
		}
		complete, proven := k.coversAll(points), k.nondominated(points[0])
		if complete != (missing < 0) || proven != (missing < 0 || missing == 2) {
			t.Errorf("with box %d one step short: complete %v, first point proven %v", missing, complete, proven)
		}
		if missing < 0 && (k.claimed.reach(0, 8) != 4 || k.claimed.reach(1, inf) != 3) {
			t.Error("a bound is wrong")
		}
	}
}

func TestRefutationDropsOnlyTheSolversClaims(t *testing.T) {
	k := knowledge[int]{axes: [2]Axis{{Step: 1}, {Step: 1}}}
	k.claimExactly(Point{1, 20})
	k.claimBySolver(Point{4, 8}, believed)
	k.claimBySolver(Point{9, 3}, believed)
	if err := k.add(Solution[int]{Point: Point{4, 8}}); err != nil {
		t.Fatal(err)
	}
	if !k.empty(Point{1, 20}) || k.empty(Point{9, 3}) || k.bySolver() {
		t.Errorf("the claims are %v", k.claimed.corners())
	}
	if k.claimBySolver(Point{9, 3}, believed) {
		t.Error("a solve that began before the refutation was believed")
	}
	if err := k.add(Solution[int]{Point: Point{1, 20}, tolerated: true}); err == nil {
		t.Error("a solution within tolerances overruled exact arithmetic")
	}
}
