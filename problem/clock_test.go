package problem_test

import (
	"math"
	"strings"
	"testing"

	"github.com/greenfront/greenfront/internal/testkit"
	"github.com/greenfront/greenfront/problem"
)

func TestTimetableFollowsTheRulesOfTheClock(t *testing.T) {
	checked := 0
	for seed := range uint64(300) {
		in := testkit.ClockInstance(seed, 3, 2, 12)
		for _, want := range testkit.EnumerateClock(in) {
			checked++
			if got, err := in.Evaluate(want.Schedule); err != nil || got != want.Value {
				t.Fatalf("seed %d: %v has the value %v (%v), want %v", seed, want.Schedule, got, err, want.Value)
			}
		}
	}
	if checked < 1000 {
		t.Errorf("only %d schedules were checked", checked)
	}
}

func TestWorkedExampleOnAClock(t *testing.T) {
	in := testkit.Must(problem.New(problem.Data{
		Processing: [][]float64{{25, 12}}, InitialSetup: [][]float64{{5, 5}}, Power: []float64{60},
		Step: 10, Horizon: 125, Release: []float64{11, 0},
		Due: []float64{55.5, problem.Never()}, Weight: []float64{2, 1},
		Unavailable: [][]problem.Interval[float64]{{{From: 35, To: 41}}}, Pausable: true,
		Price: &problem.Profile{From: []float64{0, 25}, Value: []float64{0.1, -0.3}, Repeat: 60},
	}))
	table := testkit.Must(in.Timetable(problem.Schedule{{{Job: 0}, {Job: 1, NotBefore: 91}}}))
	if s := table[0][0]; s.SetupStart != 10 || s.Start != 20 || s.End != 70 || table[0][1].Start != 100 {
		t.Errorf("the slots are %+v", table[0])
	}
	// Job 1 runs in 20–30, 50–60 and 60–70, and job 2 in 100–120.
	for o, want := range map[problem.Objective]float64{
		problem.Makespan: 120, problem.Energy: 50, problem.Tardiness: 29, problem.Cost: -1 - 3 + 1 - 6,
	} {
		if got := in.Scale(o).Float(table.Value().Of(o)); got != want {
			t.Errorf("the %v is %v, want %v", o, got, want)
		}
	}
	_, err := in.Evaluate(problem.Schedule{{{Job: 0}, {Job: 1, NotBefore: 101}}})
	if err == nil || !strings.Contains(err.Error(), "job 2 ends at minute 130 on machine 1, after the horizon of 120") {
		t.Errorf("a job past the horizon gave %v", err)
	}
}

func TestChosenHorizonHoldsEverySchedule(t *testing.T) {
	for seed := range uint64(200) {
		d := testkit.ClockData(seed, 6, 3, 30)
		d.Horizon, d.Deadline = 0, nil
		in := testkit.Must(problem.New(d))
		for i := range in.Machines() {
			s := make(problem.Schedule, in.Machines())
			for k := range in.Jobs() {
				on := i
				if !in.Eligible(on, k) {
					on = (i + 1) % in.Machines()
				}
				s[on] = append(s[on], problem.Task{Job: k, Mode: int(seed) % in.Modes()})
			}
			if v, err := in.Evaluate(s); err != nil || v.Makespan > in.LatestEnd() {
				t.Fatalf("seed %d: it ends at %d, past %d: %v", seed, v.Makespan, in.LatestEnd(), err)
			}
		}
	}
}

func TestRoundedCostKeepsAFeasibleCap(t *testing.T) {
	prices := []float64{math.Pi / 10, -math.E / 10, math.Sqrt2 / 10}
	in := testkit.Must(problem.New(problem.Data{
		Processing: [][]float64{{3000}}, Power: []float64{100 * math.Ln2}, Horizon: 3000,
		Due: []float64{100 * math.Pi}, Weight: []float64{math.E},
		Price: &problem.Profile{From: []float64{0, 1000, 2000}, Value: prices},
	}))
	v := testkit.Must(in.Evaluate(problem.Schedule{{{}}}))
	for o, exact := range map[problem.Objective]float64{
		problem.Cost:      100 * math.Ln2 / 60 * 1000 * (prices[0] + prices[1] + prices[2]),
		problem.Tardiness: math.E * (3000 - 100*math.Pi),
	} {
		if got := in.Scale(o).Float(v.Of(o)); !in.Scale(o).Rounded || math.Abs(got-exact) > 1e-6*exact {
			t.Errorf("the %v is %v on the scale %v, want about %v", o, got, in.Scale(o), exact)
		}
		if in.Cap(o, exact).Limit() < v.Of(o) || in.Cap(o, exact*0.9999).Limit() >= v.Of(o) {
			t.Errorf("the cap of %v on the %v is %d, and the value %d", exact, o, in.Cap(o, exact).Limit(), v.Of(o))
		}
	}
}

func TestNegativeCapAdmitsWhatPrintsAsIt(t *testing.T) {
	for units, want := range map[float64]int64{-2: -6, -1.666667: -5, -1.333333: -4, -1.333334: -5} {
		if got := (problem.Scale{PerUnit: 3}).Cap(units).Limit(); got != want {
			t.Errorf("a cap of %v is %d thirds, want %d", units, got, want)
		}
	}
}

func TestBadClockIsNamed(t *testing.T) {
	profile := func(repeat float64, from ...float64) *problem.Profile {
		return &problem.Profile{From: from, Value: []float64{1, -1}, Repeat: repeat}
	}
	for want, d := range map[string]problem.Data{
		"step: -1 is negative":                 {Step: -1},
		"step: 0.1234567891 has too many":      {Step: 0.1234567891},
		"horizon: it is past the limit":        {Horizon: 1e15},
		"release: 2 entries for 1 jobs":        {Release: []float64{1, 2}},
		"due, job 1: NaN":                      {Due: []float64{math.NaN()}},
		"deadline, job 1: -1 is negative":      {Deadline: []float64{-1}},
		"machine 1, interval 1: it ends at 1":  {Unavailable: [][]problem.Interval[float64]{{{From: 2, To: 1}}}},
		"timezone: \"Berlin\" is no time zone": {Timezone: "Berlin"},
		"begin: \"soon\" is no date":           {Begin: "soon"},
		"price, from, entry 1: it is 5":        {Price: profile(0, 5, 6)},
		"price, from, entry 2: 0 is not after": {Price: profile(0, 0, 0)},
		"entry 2: 9 is not before the profile": {Price: profile(9, 0, 9)},
		"carbon, value, entry 2: -1":           {Carbon: profile(0, 0, 5)},
	} {
		d.Processing = [][]float64{{1}}
		if _, err := problem.New(d); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}
