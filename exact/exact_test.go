package exact_test

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"github.com/greenfront/greenfront/exact"
	"github.com/greenfront/greenfront/internal/testkit"
	"github.com/greenfront/greenfront/problem"
)

func TestFrontEqualsEnumeration(t *testing.T) {
	testkit.EachBent(t, 80, func(t *testing.T, in *problem.Instance, want []problem.Value) {
		got, err := exact.Front(t.Context(), in, exact.Settings{Threads: 2})
		if err != nil || !got.Complete || !slices.Equal(testkit.Values(t, in, got.Solutions...), want) {
			t.Fatalf("%s: got %v, complete %v, error %v; want %v", in.Name(), testkit.Values(t, in, got.Solutions...), got.Complete, err, want)
		}
	})
}

func TestSolveEqualsEnumeration(t *testing.T) {
	testkit.EachBent(t, 50, func(t *testing.T, in *problem.Instance, front []problem.Value) {
		rng := rand.New(rand.NewPCG(1, uint64(len(front))))
		for range 8 {
			goal := testkit.Goal(rng, front)
			want, feasible := testkit.Optimum(front, goal)
			got, err := exact.Solve(t.Context(), in, goal, exact.Settings{})
			if !feasible {
				if !errors.Is(err, exact.ErrInfeasible) {
					t.Fatalf("%s %+v: got %v, %v; want infeasible", in.Name(), goal, got.Value, err)
				}
				continue
			}
			if err != nil || testkit.Values(t, in, got.Solution)[0] != want || got.Bound != want.Of(goal.Minimize) {
				t.Fatalf("%s %+v: got %v, bound %d, error %v; want %v", in.Name(), goal, got.Value, got.Bound, err, want)
			}
		}
	})
}

func TestScreenKeepsEveryScheduleWithinTheCaps(t *testing.T) {
	ruledOut := 0
	check := func(t *testing.T, in *problem.Instance, _ []problem.Value) {
		front := testkit.Must(exact.Front(t.Context(), in, exact.Settings{})).Solutions
		for i := 0; i < len(front); i += 1 + len(front)/4 {
			last := min(i+i%3, len(front)-1) // the caps hold a few points
			goal := problem.Goal{MaxMakespan: problem.AtMost(front[last].Makespan)}
			if i > 0 {
				goal.MaxEnergy = problem.AtMost(front[i].Energy)
			}
			together := exact.Screen(t.Context(), in, goal, 0)
			for _, s := range front[i : last+1] {
				for machine, tasks := range s.Schedule {
					for _, a := range tasks {
						if slices.ContainsFunc(tasks, func(b problem.Task) bool { return !together(machine, a.Job, b.Job) }) {
							t.Fatalf("%s %+v: %v is ruled out", in.Name(), goal, s)
						}
					}
				}
			}
			if !together(0, 0, 0) {
				ruledOut++
			}
		}
	}
	testkit.EachBent(t, 40, check)
	if check(t, testkit.Generated(14, 4, 5, 49), nil); ruledOut == 0 {
		t.Error("nothing was ruled out")
	}
}

func TestEffortStopsASolveWithAValidBound(t *testing.T) {
	in := testkit.Generated(16, 4, 1, 99)
	best := testkit.Must(exact.Solve(t.Context(), in, problem.Goal{}, exact.Settings{}))
	got := testkit.Must(exact.Solve(t.Context(), in, problem.Goal{}, exact.Settings{Effort: best.Effort / 2}))
	if !got.Found || got.Bound > best.Makespan || got.Bound == got.Makespan {
		t.Errorf("got %v with bound %d; the optimum is %v", got.Value, got.Bound, best.Value)
	}
}

func TestSameSchedulesAtAnyThreadCount(t *testing.T) {
	in := testkit.Generated(13, 4, 3, 9)
	want, _ := exact.Front(t.Context(), in, exact.Settings{})
	for _, threads := range []int{2, 3, 8} {
		if got, err := exact.Front(t.Context(), in, exact.Settings{Threads: threads}); err != nil || !reflect.DeepEqual(got, want) {
			t.Errorf("%d threads give another result (error %v)", threads, err)
		}
	}
}

func TestKnownSchedulesDoNotChangeTheFront(t *testing.T) {
	in := testkit.Generated(13, 3, 3, 9)
	want, _ := exact.Front(t.Context(), in, exact.Settings{})
	var known []problem.Schedule
	for i := 0; i < len(want.Solutions); i += 3 {
		known = append(known, want.Solutions[i].Schedule)
	}
	got, err := exact.Front(t.Context(), in, exact.Settings{Known: known})
	if err != nil || !slices.Equal(testkit.Values(t, in, got.Solutions...), testkit.Values(t, in, want.Solutions...)) {
		t.Errorf("got %d points (error %v), want %d", len(got.Solutions), err, len(want.Solutions))
	}
}

func TestStoppedRunProvesOnlyWhatItFinished(t *testing.T) {
	in := testkit.Generated(12, 3, 3, 9)
	whole, _ := exact.Front(t.Context(), in, exact.Settings{})
	truth := testkit.Values(t, in, whole.Solutions...)
	for _, stopAt := range []float64{0.01, 0.4, 0.7} {
		ctx, cancel := context.WithCancel(t.Context())
		got, err := exact.Front(ctx, in, exact.Settings{Progress: func(done float64) {
			if done >= stopAt {
				cancel()
			}
		}})
		cancel()
		if err != nil || got.Complete || len(got.Solutions) == 0 {
			t.Fatalf("stopped at %v: %d points, complete %v, error %v", stopAt, len(got.Solutions), got.Complete, err)
		}
		beyond := func(v problem.Value) bool { return v.Makespan > got.ProvenUpTo }
		if !slices.Equal(slices.DeleteFunc(testkit.Values(t, in, got.Solutions...), beyond), slices.DeleteFunc(slices.Clone(truth), beyond)) {
			t.Errorf("stopped at %v: the front is wrong below %d", stopAt, got.ProvenUpTo)
		}
	}
}

func TestRefusesWhatWouldNotFit(t *testing.T) {
	for _, c := range []struct {
		jobs   int
		memory int64
	}{{65, 0}, {50, 1 << 26}, {18, 1 << 20}} {
		if _, err := exact.Front(t.Context(), testkit.Generated(c.jobs, 2, 3, 9), exact.Settings{Memory: c.memory}); !errors.Is(err, exact.ErrTooLarge) {
			t.Errorf("%+v: got %v, want ErrTooLarge", c, err)
		}
	}
}

func TestRefusesAFrontOfMillionsOfPoints(t *testing.T) {
	d := testkit.Generated(24, 1, 5, 0).Data()
	for k := range d.Processing[0] {
		d.Processing[0][k] += math.Sqrt(float64(k) + 0.5)
	}
	if _, err := exact.Front(t.Context(), testkit.Must(problem.New(d)), exact.Settings{}); !errors.Is(err, exact.ErrTooLarge) {
		t.Errorf("got %v, want ErrTooLarge", err)
	}
}

func ExampleFront() {
	in, _ := problem.New(problem.Data{
		Processing: [][]float64{{30, 60}, {20, 30}},
		Power:      []float64{60, 180},
	})
	front, _ := exact.Front(context.Background(), in, exact.Settings{})
	for _, s := range front.Solutions {
		fmt.Println(in.TimeScale().Float(s.Makespan), "min,", in.EnergyScale().Float(s.Energy), "kWh")
	}
	fmt.Println("complete:", front.Complete)
	// Output:
	// 30 min, 120 kWh
	// 90 min, 90 kWh
	// complete: true
}

func ExampleSolve() {
	in, _ := problem.New(problem.Data{Processing: [][]float64{{30, 60, 25}, {20, 30, 40}}})
	best, _ := exact.Solve(context.Background(), in, problem.Goal{}, exact.Settings{})
	fmt.Println(best.Makespan, "proven:", best.Makespan == best.Bound)
	// Output: 50 proven: true
}
