package heuristics_test

import (
	"context"
	"reflect"
	"slices"
	"testing"

	"github.com/greenfront/greenfront/heuristics/moalns"
	"github.com/greenfront/greenfront/heuristics/moead"
	"github.com/greenfront/greenfront/internal/testkit"
	"github.com/greenfront/greenfront/problem"
)

func TestFronts(t *testing.T) {
	for name, find := range map[string]func(context.Context, *problem.Instance) ([]problem.Solution, error){
		"mo-alns": func(ctx context.Context, in *problem.Instance) ([]problem.Solution, error) {
			return moalns.Front(ctx, in, moalns.Settings{Iterations: 600, Threads: 2})
		},
		"mo-lns": func(ctx context.Context, in *problem.Instance) ([]problem.Solution, error) {
			return moalns.Front(ctx, in, moalns.Settings{Iterations: 600, Threads: 2, LNS: true})
		},
		"moead": func(ctx context.Context, in *problem.Instance) ([]problem.Solution, error) {
			return moead.Front(ctx, in, moead.Settings{Iterations: 600, Threads: 2, Subproblems: 10, Generations: 5})
		},
	} {
		t.Run(name, func(t *testing.T) {
			found, all := 0, 0
			for seed := range uint64(40) {
				in := testkit.Instance(seed, 6, 3)
				front := testkit.Must(find(t.Context(), in))
				if !reflect.DeepEqual(front, testkit.Must(find(t.Context(), in))) {
					t.Fatalf("seed %d: two runs differ", seed)
				}
				values := testkit.Values(t, in, front...)
				for x, v := range values[1:] {
					if v.Makespan <= values[x].Makespan || v.Energy >= values[x].Energy {
						t.Fatalf("seed %d: %v is not a front", seed, values)
					}
				}
				for _, v := range testkit.Front(in) {
					all++
					if slices.Contains(values, v) {
						found++
					}
				}
			}
			if 100*found < 97*all {
				t.Errorf("found %d of %d true points, want 97%%", found, all)
			}
			ctx, cancel := context.WithCancel(t.Context())
			cancel()
			in := testkit.Generated(30, 4, 3, 49)
			if len(testkit.Values(t, in, testkit.Must(find(ctx, in))...)) == 0 {
				t.Error("a cancelled run gave no schedule")
			}
			if _, err := find(t.Context(), testkit.Worked()); err == nil {
				t.Error("an instance without powers was accepted")
			}
		})
	}
}
