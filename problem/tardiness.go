package problem

import (
	"errors"
	"math"
	"slices"
)

// tardiness holds the due dates and the weights in integers. A tick of the
// objective is a part of a weight times a part of a tick of time.
type tardiness struct {
	scale       Scale
	parts       int64   // of a tick of time
	due, weight []int64 // a job with no due date has no weight
	roundOff    int64   // the most that rounding adds to a schedule
}

func (t *tardiness) of(job int, end int64) int64 {
	if t.due == nil {
		return 0
	}
	return t.weight[job] * max(0, end*t.parts-t.due[job])
}

func newTardiness(in *Instance) (tardiness, error) {
	if len(in.data.Due) == 0 {
		return tardiness{scale: Scale{PerUnit: 1}}, nil
	}
	horizon := in.time.Float(in.clock.horizon)
	dues, weights := make([]float64, in.n), make([]float64, in.n)
	for k, due := range in.data.Due {
		if due >= horizon {
			continue
		}
		dues[k], weights[k] = due, 1
		if len(in.data.Weight) > 0 {
			weights[k] = in.data.Weight[k]
		}
	}
	mostLate := max(1, horizon-min(0, slices.Min(dues)))
	most := float64(in.n) * max(1, slices.Max(weights)) * mostLate
	minutes, shares, ok := fitProduct(newFactor(in.time.PerUnit, dues), newFactor(1, weights), most)
	if !ok {
		return tardiness{}, errors.New("weight: the tardiness can be more than 64 bits hold; " +
			"use smaller weights or a shorter horizon")
	}
	t := tardiness{scale: productScale(minutes, shares), parts: minutes.perUnit / in.time.PerUnit}
	for k := range in.n {
		t.due = append(t.due, minutes.whole(dues[k]))
		t.weight = append(t.weight, shares.whole(weights[k]))
	}
	if t.scale.Rounded {
		t.roundOff = int64(in.n) * (int64(math.Ceil(mostLate))*minutes.perUnit + slices.Max(t.weight))
	}
	return t, nil
}
