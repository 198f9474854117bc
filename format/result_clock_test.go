package format

import (
	"reflect"
	"strings"
	"testing"

	"github.com/greenfront/greenfront/internal/testkit"
	"github.com/greenfront/greenfront/pareto"
	"github.com/greenfront/greenfront/problem"
	"github.com/greenfront/greenfront/result"
)

func frontOf(in *problem.Instance, pair problem.Pair) []problem.Solution {
	var front pareto.Archive[int64, problem.Solution]
	for _, s := range testkit.EnumerateClock(in) {
		front.Add(pareto.Point[int64]{X: s.Of(pair[0]), Y: s.Of(pair[1])}, s)
	}
	return front.Items()
}

func TestClockResultsRoundTrip(t *testing.T) {
	all, points := problem.Objectives(), 0
	for seed := range 60 {
		in := testkit.ClockInstance(uint64(seed), 3, 2, 10)
		pair := problem.Pair{all[seed%5], all[(seed+1+seed/5%4)%5]}
		front := frontOf(in, pair)
		res := result.New(in, "test")
		res.SetPair(pair)
		for _, s := range front {
			res.Points = append(res.Points, must(NewPoint(in, s.Schedule)))
			res.LowerBoundCurve = append(res.LowerBoundCurve, result.NewCorner(in, pair, s.Value))
		}
		text := resultText(res, JSON)
		if back, err := readResult(strings.NewReader(text)); err != nil || !reflect.DeepEqual(back, res) {
			t.Fatalf("seed %d: got %+v, %v from\n%s", seed, back, err, text)
		}
		if len(front) == 0 {
			continue
		}
		for at, s := range must(readSchedules(strings.NewReader(text), in)) {
			points++
			if v := must(in.Evaluate(s)); v != front[at].Value {
				t.Errorf("seed %d, point %d: got %v, want %v", seed, at+1, v, front[at].Value)
			}
		}
	}
	if points < 50 {
		t.Errorf("only %d points were read", points)
	}
}
