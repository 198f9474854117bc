package exact_test

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"reflect"
	"runtime"
	"slices"
	"testing"

	"github.com/greenfront/greenfront/exact"
	"github.com/greenfront/greenfront/internal/testkit"
	"github.com/greenfront/greenfront/problem"
)

func TestFrontEqualsEnumeration(t *testing.T) {
	testkit.EachBent(t, 80, func(t *testing.T, in *problem.Instance, want []problem.Value) {
		got, err := exact.Front(t.Context(), in, exact.Settings{Threads: 2})
		values := testkit.Values(t, in, got.Solutions...)
		if err != nil || !got.Complete || !slices.Equal(values, want) {
			t.Fatalf("%s: got %v, complete %v, error %v; want %v", in.Name(), values, got.Complete, err, want)
		}
		if last := want[len(want)-1].Makespan; got.ProvenUpTo < last {
			t.Fatalf("%s: proven up to %d, but the front ends at %d", in.Name(), got.ProvenUpTo, last)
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
				t.Fatalf("%s %+v: got %v, bound %d, error %v; want %v",
					in.Name(), goal, got.Value, got.Bound, err, want)
			}
		}
	})
}

func TestSameSchedulesAtAnyThreadCount(t *testing.T) {
	in := testkit.Generated(13, 4, 3, 9)
	want, _ := exact.Front(t.Context(), in, exact.Settings{})
	for _, threads := range []int{2, 3, 8} {
		got, err := exact.Front(t.Context(), in, exact.Settings{Threads: threads})
		if err != nil || !reflect.DeepEqual(got, want) {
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
			t.Fatalf("stopped at %v: %d points, complete %v, error %v",
				stopAt, len(got.Solutions), got.Complete, err)
		}
		beyond := func(v problem.Value) bool { return v.Makespan > got.ProvenUpTo }
		proven := slices.DeleteFunc(testkit.Values(t, in, got.Solutions...), beyond)
		if !slices.Equal(proven, slices.DeleteFunc(slices.Clone(truth), beyond)) {
			t.Errorf("stopped at %v: the front is wrong below %d", stopAt, got.ProvenUpTo)
		}
	}
}

func TestRefusesWhatWouldNotFit(t *testing.T) {
	for _, c := range []struct {
		jobs   int
		memory int64
	}{{65, 0}, {50, 1 << 25}, {18, 1 << 20}} {
		_, err := exact.Front(t.Context(), testkit.Generated(c.jobs, 2, 3, 9), exact.Settings{Memory: c.memory})
		if !errors.Is(err, exact.ErrTooLarge) {
			t.Errorf("%+v: got %v, want ErrTooLarge", c, err)
		}
	}
}

func TestRefusesAFrontOfMillionsOfPoints(t *testing.T) {
	d := testkit.Generated(24, 1, 5, 0).Data()
	for k := range d.Processing[0] {
		d.Processing[0][k] += math.Sqrt(float64(k) + 0.5)
	}
	_, err := exact.Front(t.Context(), testkit.Must(problem.New(d)), exact.Settings{})
	if !errors.Is(err, exact.ErrTooLarge) {
		t.Errorf("got %v, want ErrTooLarge", err)
	}
}

func TestEffortStopsASolveWithAValidBound(t *testing.T) {
	in := testkit.Generated(12, 4, 3, 99)
	fastest := testkit.Must(exact.Solve(t.Context(), in, problem.Goal{}, exact.Settings{}))
	for _, goal := range []problem.Goal{
		{Minimize: problem.Makespan},
		{Minimize: problem.Makespan, MaxEnergy: problem.AtMost(fastest.Energy * 3 / 4)},
		{Minimize: problem.Energy, MaxMakespan: problem.AtMost(fastest.Makespan)},
	} {
		whole := testkit.Must(exact.Solve(t.Context(), in, goal, exact.Settings{}))
		optimum := whole.Of(goal.Minimize)
		unproven := 0
		for effort := whole.Effort; effort > 0; effort -= 1 + whole.Effort/40 {
			got := testkit.Must(exact.Solve(t.Context(), in, goal, exact.Settings{Effort: effort}))
			if got.Bound > optimum || got.Found && !goal.Admits(testkit.Values(t, in, got.Solution)[0]) {
				t.Fatalf("%+v: got %v with bound %d; the optimum is %d", goal, got.Value, got.Bound, optimum)
			}
			if got.Bound < optimum {
				unproven++
			}
		}
		if unproven == 0 {
			t.Errorf("%+v: no effort stopped the run", goal)
		}
	}
}

// The search spends its iterations by Effort, so a change in it changes seeded results.
// A pruning rule that is lost or weakened shows here too, though every answer stays right.
func TestEffortIsRepeatable(t *testing.T) {
	if runtime.GOARCH != "amd64" {
		t.Skip("fused multiply-adds round the bounds differently")
	}
	identical := testkit.Generated(10, 3, 3, 9).Data()
	for i := range identical.Processing {
		identical.Processing[i] = identical.Processing[0]
		identical.Setup[i] = identical.Setup[0]
		identical.Power[i] = identical.Power[0]
	}
	capped := testkit.Generated(15, 5, 3, 49)
	for _, c := range []struct {
		in   *problem.Instance
		goal problem.Goal
		want int
	}{
		{testkit.Generated(16, 4, 1, 99), problem.Goal{}, 150707},
		{testkit.Must(problem.New(identical)), problem.Goal{}, 42518},
		{capped, problem.Goal{Minimize: problem.Energy, MaxMakespan: capped.Cap(problem.Makespan, 130)}, 39373},
	} {
		if got := testkit.Must(exact.Solve(t.Context(), c.in, c.goal, exact.Settings{})); got.Effort != c.want {
			t.Errorf("%s: the effort is %d, want %d", c.in.Name(), got.Effort, c.want)
		}
	}
}

// unknownObjective is none that package problem has.
const unknownObjective problem.Objective = 99

func TestRefusesUnsupportedFeaturesByName(t *testing.T) {
	in := testkit.Generated(2, 1, 1, 9)
	waits := exact.Settings{Known: []problem.Schedule{{{{Job: 0}, {Job: 1, NotBefore: 500}}}}}
	check := func(err error, feature string) {
		t.Helper()
		want := "the exact engine does not support " + feature
		if !errors.Is(err, errors.ErrUnsupported) || err.Error() != want {
			t.Errorf("got %v, want %q", err, want)
		}
	}
	_, err := exact.Front(t.Context(), in, waits)
	check(err, "tasks that wait")
	_, err = exact.Solve(t.Context(), in, problem.Goal{}, waits)
	check(err, "tasks that wait")
	_, err = exact.Solve(t.Context(), in, problem.Goal{Minimize: unknownObjective}, exact.Settings{})
	check(err, "an unknown objective")
}

func TestNamesAnInvalidKnownSchedule(t *testing.T) {
	known := []problem.Schedule{{{{Job: 0}, {Job: 1}}}, {{{Job: 0}}}}
	_, err := exact.Front(t.Context(), testkit.Generated(2, 1, 1, 9), exact.Settings{Known: known})
	if want := "known schedule 2: job 2 is on no machine"; err == nil || err.Error() != want {
		t.Errorf("got %v, want %q", err, want)
	}
}
