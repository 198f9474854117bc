package problem

import (
	"math"
	"reflect"
	"slices"
	"strings"
	"testing"
)

func generated(t *testing.T, r Recipe) *Instance {
	t.Helper()
	in, err := Generate(r)
	if err != nil {
		t.Fatalf("%s: %v", r.Name(), err)
	}
	return in
}

// leastTardiness tries every schedule in the fastest mode. It is MaxInt64 if none is feasible.
func leastTardiness(in *Instance, s Schedule, job int) int64 {
	if job == in.Jobs() {
		value, err := in.Evaluate(s)
		if err != nil {
			return math.MaxInt64
		}
		return value.Tardiness
	}
	least := int64(math.MaxInt64)
	for i, tasks := range s {
		for at := range len(tasks) + 1 {
			s[i] = slices.Insert(slices.Clone(tasks), at, Task{Job: job, Mode: in.FastestMode()})
			least = min(least, leastTardiness(in, s, job+1))
		}
		s[i] = tasks
	}
	return least
}

func TestGeneratedClockHasAScheduleAndBinds(t *testing.T) {
	for seed := range uint64(48) {
		in := generated(t, Recipe{
			Jobs: 5, Machines: 1 + int(seed%2), Modes: 3, MaxSetup: []int{0, 49, 900}[seed%3], Seed: seed,
			Step: []float64{0, 0.5, 15, 200}[seed/2%4], Releases: seed%5 > 0, Deadlines: true, DueDates: true,
			Breaks: true, Pausable: seed%7 < 3, Prices: NegativePrices, Carbon: true,
		})
		if least := leastTardiness(in, make(Schedule, in.Machines()), 0); least == 0 || least == math.MaxInt64 {
			t.Errorf("%s: the least tardiness is %d", in.Name(), least)
		}
	}
}

func TestGeneratedPrices(t *testing.T) {
	plain := Recipe{Jobs: 8, Machines: 2, Modes: 3, MaxSetup: 9}
	for _, pattern := range []PricePattern{DayAheadPrices, NegativePrices} {
		r := plain
		r.Prices, r.Horizon = pattern, 14*minutesInDay
		d := generated(t, r).Data()
		if len(d.Price.Value) != 14*96 || (slices.Min(d.Price.Value) < 0) != (pattern == NegativePrices) {
			t.Errorf("%s: %d prices from %v", pattern, len(d.Price.Value), slices.Min(d.Price.Value))
		}
		if !reflect.DeepEqual(d.Processing, generated(t, plain).Data().Processing) {
			t.Errorf("%s changes the processing times", pattern)
		}
	}
}

func TestBadClockRecipes(t *testing.T) {
	for want, r := range map[string]Recipe{
		"may hold no schedule": {Horizon: 3},
		"ten years":            {Horizon: 1e9},
		"needs breaks":         {Pausable: true},
		`prices "flat"`:        {Prices: "flat"},
		"step: -1 is negative": {Step: -1},
	} {
		r.Jobs, r.Machines, r.Modes = 5, 1, 1
		if _, err := Generate(r); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}
