package problem_test

import (
	"fmt"
	"math"
	"math/big"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/greenfront/greenfront/internal/testkit"
	"github.com/greenfront/greenfront/problem"
)

func mustNew(t *testing.T, d problem.Data) *problem.Instance {
	t.Helper()
	in, err := problem.New(d)
	if err != nil {
		t.Fatal(err)
	}
	return in
}

func TestWorkedExampleOfTheThesis(t *testing.T) {
	in := testkit.Worked()
	s := problem.Schedule{{{Job: 1}, {Job: 0}, {Job: 6}}, {{Job: 4}, {Job: 3}, {Job: 5}, {Job: 2}}}
	first, _ := in.Load(0, s[0])
	if v, err := in.Evaluate(s); err != nil || first != 120 || v.Makespan != 130 {
		t.Errorf("got loads %d and %d (%v), want 120 and 130", first, v.Makespan, err)
	}
	if best := testkit.Front(in)[0].Makespan; best != 93 {
		t.Errorf("the optimum is %d, want 93", best)
	}
}

func TestFiveModesNeed396Ticks(t *testing.T) {
	in := mustNew(t, problem.Data{Processing: [][]float64{{7}}, Power: []float64{1}, Modes: problem.StandardModes(5)})
	if got := in.TimeScale(); got != (problem.Scale{PerUnit: 396}) {
		t.Errorf("got %+v", got)
	}
}

func TestTicksAreExact(t *testing.T) {
	rat := func(v float64) *big.Rat {
		r, _ := new(big.Rat).SetString(strconv.FormatFloat(v, 'f', -1, 64))
		return r
	}
	for seed := range uint64(200) {
		in := testkit.Instance(seed, 4, 3)
		d := in.Data()
		for i, row := range d.Processing {
			for k, p := range row {
				for l := 0; l < in.Modes() && in.Eligible(i, k); l++ {
					minutes := new(big.Rat).Quo(rat(p), rat(in.Mode(l).Speed))
					kWh := new(big.Rat).Mul(minutes, rat(in.Mode(l).Power))
					kWh.Mul(kWh, rat(d.Power[i])).Quo(kWh, rat(60))
					if big.NewRat(in.Duration(i, k, l), in.TimeScale().PerUnit).Cmp(minutes) != 0 ||
						big.NewRat(in.Energy(i, k, l), in.EnergyScale().PerUnit).Cmp(kWh) != 0 {
						t.Fatalf("seed %d, machine %d, job %d, mode %d is not exact", seed, i, k, l)
					}
				}
				if d.Setup != nil && k > 0 &&
					big.NewRat(in.Setup(i, 0, k), in.TimeScale().PerUnit).Cmp(rat(d.Setup[i].At(0, k))) != 0 {
					t.Fatalf("seed %d, machine %d, setup to job %d is not exact", seed, i, k)
				}
			}
		}
	}
}

func TestRoundsWhenNoScaleFits(t *testing.T) {
	in := mustNew(t, problem.Data{Processing: [][]float64{{10 * math.Pi, 5}}, Power: []float64{60}})
	if s := in.TimeScale(); !s.Rounded || s.Format(in.Duration(0, 0, 0)) != "31.415926536" {
		t.Errorf("got %+v and %d ticks", s, in.Duration(0, 0, 0))
	}
	if _, err := problem.New(problem.Data{Processing: [][]float64{{1e15}},
		Modes: []problem.Mode{{Speed: 1e-9, Power: 1}}}); err == nil {
		t.Error("a time of 1e24 minutes was accepted")
	}
}

func TestSpreadsheetFractionsAreExact(t *testing.T) {
	for _, twoThirds := range []float64{0.6666666666666666, 0.666666666666667} {
		setup, _ := problem.MatrixOf([][]float64{{0, 0.25}, {0.714285714285714, 0}})
		in := mustNew(t, problem.Data{
			Processing: [][]float64{{twoThirds, 0.1}}, Setup: []*problem.Matrix{setup},
			Power: []float64{60}, Modes: []problem.Mode{{Speed: twoThirds, Power: 1}},
		})
		got := [4]int64{in.Duration(0, 0, 0), in.Duration(0, 1, 0), in.Setup(0, 0, 1), in.Setup(0, 1, 0)}
		for at, want := range []*big.Rat{big.NewRat(1, 1), big.NewRat(3, 20), big.NewRat(1, 4), big.NewRat(5, 7)} {
			if in.TimeScale().Rounded || big.NewRat(got[at], in.TimeScale().PerUnit).Cmp(want) != 0 {
				t.Errorf("%v: %d ticks at %+v, want %v", twoThirds, got[at], in.TimeScale(), want)
			}
		}
		if limit := in.Cap(problem.Makespan, 0.714285714285714).Limit(); limit != got[3] {
			t.Errorf("a cap of five sevenths admits %d ticks, want %d", limit, got[3])
		}
	}
}

// Each time is rounded up, so the rounded sum passes the true one.
func TestCapAdmitsWhatRoundingAdds(t *testing.T) {
	const jobs = 50
	minutes := 1 + math.Pi*2e-10
	in := mustNew(t,
		problem.Data{Processing: [][]float64{slices.Repeat([]float64{minutes}, jobs)}, Power: []float64{60}})
	schedule := make(problem.Schedule, 1)
	for k := range jobs {
		schedule[0] = append(schedule[0], problem.Task{Job: k})
	}
	v, _ := in.Evaluate(schedule)
	for _, o := range []problem.Objective{problem.Makespan, problem.Energy} {
		if v.Of(o) <= in.Scale(o).Cap(jobs*minutes).Limit() {
			t.Fatalf("rounding added nothing to the %v", o)
		}
		if v.Of(o) > in.Cap(o, jobs*minutes).Limit() || v.Of(o) <= in.Cap(o, jobs*minutes-1e-6).Limit() {
			t.Errorf("the cap on the %v is wrong", o)
		}
	}
}

func TestPrintedValueAdmitsItselfAndNoMore(t *testing.T) {
	for _, perUnit := range []int64{1, 12, 396, 23760, 1_000_000, 2_376_000, 1_000_000_000} {
		s := problem.Scale{PerUnit: perUnit}
		for ticks := perUnit * 27; ticks < perUnit*27+500; ticks++ {
			printed, _ := strconv.ParseFloat(s.Format(ticks), 64)
			for _, units := range []float64{printed, s.Float(ticks)} {
				if got := s.Cap(units).Limit(); got != ticks {
					t.Fatalf("%d per unit: %v admits %d ticks, want %d", perUnit, units, got, ticks)
				}
			}
		}
	}
	if s := (problem.Scale{PerUnit: 12}); s.Cap(math.Inf(1)).IsSet() || s.Cap(1e300).IsSet() ||
		s.Cap(-1).Limit() >= 0 || s.Cap(0).Limit() != 0 {
		t.Error("an extreme cap is wrong")
	}
}

func TestBadDataIsNamed(t *testing.T) {
	negative := problem.NewMatrix(2)
	negative.Set(1, 0, -3)
	for want, change := range map[string]func(*problem.Data){
		"at least one machine":            func(d *problem.Data) { d.Processing = nil },
		"machine 2: 1 entries for 2 jobs": func(d *problem.Data) { d.Processing[1] = []float64{1} },
		"machine 1, job 2: NaN":           func(d *problem.Data) { d.Processing[0][1] = math.NaN() },
		"job 1: no machine": func(d *problem.Data) {
			d.Processing[0][0], d.Processing[1][0] = problem.Ineligible(), problem.Ineligible()
		},
		"from job 2 to job 1: -3 is negative": func(d *problem.Data) {
			d.Setup = []*problem.Matrix{negative,
				negative}
		},
		"setup: 1 matrices for 2 machines": func(d *problem.Data) { d.Setup = []*problem.Matrix{negative} },
		"initial_setup, machine 1, job 1: +In": func(d *problem.Data) {
			d.InitialSetup = [][]float64{{math.Inf(1), 0},
				{0, 0}}
		},
		"power: 1 entries":               func(d *problem.Data) { d.Power = []float64{1} },
		"mode 1, speed: must be above 0": func(d *problem.Data) { d.Modes = []problem.Mode{{Power: 1}} },
		`name 2, "a", repeats name 1`:    func(d *problem.Data) { d.Jobs = []string{"a", "a"} },
	} {
		d := problem.Data{Processing: [][]float64{{1, 2}, {3, 4}}}
		change(&d)
		if _, err := problem.New(d); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestBadScheduleIsNamed(t *testing.T) {
	in := mustNew(t, problem.Data{Processing: [][]float64{{1, 2}, {3, problem.Ineligible()}}})
	for want, s := range map[string]problem.Schedule{
		"has 1 machines":                   {{}},
		"job 2 is on no machine":           {{{Job: 0}}, {}},
		"job 1 runs more than once":        {{{Job: 0}, {Job: 1}}, {{Job: 0}}},
		"machine 2, which cannot run it":   {{{Job: 0}}, {{Job: 1}}},
		"mode 2, but the modes are 1 to 1": {{{Job: 0, Mode: 1}}, {}},
		"job 3, but the jobs are 1 to 2":   {{{Job: 2}}, {}},
	} {
		if _, err := in.Evaluate(s); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestFingerprintFollowsTheNumbersAlone(t *testing.T) {
	plain := mustNew(t, problem.Data{Processing: [][]float64{{1, 2.5}}}).Fingerprint()
	diagonal := problem.NewMatrix(2)
	diagonal.Set(0, 0, 9.5)
	spelled := problem.Data{
		Name: "x", Processing: [][]float64{{1, 2.5}}, Setup: []*problem.Matrix{diagonal},
		InitialSetup: [][]float64{{0, 0}}, Modes: problem.StandardModes(1), Jobs: []string{"a", "b"},
	}
	if mustNew(t, spelled).Fingerprint() != plain {
		t.Error("defaults and names change the fingerprint")
	}
	diagonal.Set(1, 0, 1)
	if mustNew(t, spelled).Fingerprint() == plain {
		t.Error("a setup does not change the fingerprint")
	}
}

func TestGeneratedSets(t *testing.T) {
	if small, large := problem.SmallSet(1), problem.LargeSet(1); len(small) != 80 || len(large) != 30 ||
		small[79].Modes != 5 || small[0].Modes != 3 {
		t.Fatalf("got %d small and %d large recipes", len(small), len(large))
	}
	recipe := problem.Recipe{Jobs: 30, Machines: 3, Modes: 5, MaxSetup: 9, Seed: 1}
	in, _ := problem.Generate(recipe)
	again, _ := problem.Generate(recipe)
	recipe.Seed++
	other, _ := problem.Generate(recipe)
	if in.Fingerprint() != again.Fingerprint() || in.Fingerprint() == other.Fingerprint() {
		t.Error("the seed does not decide the instance")
	}
	for i, d := 0, in.Data(); i < 3; i++ {
		for k := 1; k < 30; k++ {
			if p, s := d.Processing[i][k], d.Setup[i].At(0, k); p < 1 || p > 99 || s < 1 || s > 9 || d.Power[i] < 40 ||
				d.Power[i] > 200 {
				t.Fatalf("time %v, setup %v or power %v is out of range", p, s, d.Power[i])
			}
		}
	}
}

func ExampleInstance_Evaluate() {
	in, _ := problem.New(problem.Data{
		Processing:   [][]float64{{20, 25}},
		InitialSetup: [][]float64{{2, 7}},
		Power:        []float64{120},
		Modes:        problem.StandardModes(3),
	})
	v, _ := in.Evaluate(problem.Schedule{{{Job: 1, Mode: 0}, {Job: 0, Mode: 1}}})
	fmt.Println(in.TimeScale().Format(v.Makespan), "min,", in.EnergyScale().Format(v.Energy), "kWh")
	// Output: 47.833333 min, 102.500000 kWh
}
