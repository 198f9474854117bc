package greenfront_test

import (
	"reflect"
	"testing"
	"time"

	"github.com/greenfront/greenfront"
	"github.com/greenfront/greenfront/heuristics/search"
	"github.com/greenfront/greenfront/internal/testkit"
	"github.com/greenfront/greenfront/problem"
)

// With long setups and few jobs on a machine, no other bound comes near the optimum.
func longSetups(jobs, machines int, seed uint64) *problem.Instance {
	recipe := problem.Recipe{Jobs: jobs, Machines: machines, Modes: 1, MaxSetup: 99, Seed: seed}
	return testkit.Must(problem.Generate(recipe))
}

func provenMakespan(t *testing.T, in *problem.Instance, o greenfront.Options) float64 {
	t.Helper()
	o.TimeLimit = 20 * time.Second
	res := testkit.Must(greenfront.Solve(t.Context(), in, o))
	if p := res.Points[0]; !p.Proven {
		t.Errorf("%s on %d threads: %v is above the bound %v", o.Method, o.Threads, p.Makespan, *res.LowerBound)
	}
	return float64(res.Points[0].Makespan)
}

func TestSearchProvesWhatTheExactEngineDoes(t *testing.T) {
	data := longSetups(30, 8, 1).Data()
	data.Power = nil // or the search would use its time to break ties
	in := testkit.Must(problem.New(data))
	want := provenMakespan(t, in, greenfront.Options{Method: greenfront.Exact})
	for threads := 1; threads <= 2; threads++ {
		if got := provenMakespan(t, in, greenfront.Options{Method: greenfront.Search, Threads: threads}); got != want {
			t.Errorf("%d threads prove %v, and the exact engine %v", threads, got, want)
		}
	}
}

func TestSolveProvesPastTheExactEngine(t *testing.T) {
	provenMakespan(t, longSetups(70, 30, 1), greenfront.Options{Threads: 2})
}

func TestIterationsGiveTheSearchsOwnSchedule(t *testing.T) {
	const iterations = 30_000
	in := longSetups(70, 30, 2)
	o := greenfront.Options{Method: greenfront.Search, Iterations: iterations, Threads: 1, TimeLimit: time.Minute}
	res := testkit.Must(greenfront.Solve(t.Context(), in, o))
	own := testkit.Must(search.Solve(t.Context(), in, problem.Goal{}, search.Settings{Iterations: iterations}))
	if got := res.Points[0].Tasks(); !reflect.DeepEqual(got, own.Schedule) {
		t.Errorf("got %v, and by the search alone %v", got, own.Schedule)
	}
}
