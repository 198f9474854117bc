package benchmarks

import (
	"cmp"
	"context"
	"os"
	"slices"
	"strconv"
	"testing"
	"time"

	"golang.org/x/sync/errgroup"

	"github.com/greenfront/greenfront"
	"github.com/greenfront/greenfront/internal/testkit"
	"github.com/greenfront/greenfront/internal/testkit/refdata"
	"github.com/greenfront/greenfront/problem"
	"github.com/greenfront/greenfront/result"
)

// setting reads a number from the environment.
func setting(name string, otherwise int) int {
	v, _ := strconv.Atoi(os.Getenv(name))
	return cmp.Or(v, otherwise)
}

// sideBySide measures each item, JOBS at a time. Only runs on one thread use it.
func sideBySide[T, R any](items []T, measure func(T) R) []R {
	results := make([]R, len(items))
	var group errgroup.Group
	group.SetLimit(setting("JOBS", 1))
	for i, item := range items {
		group.Go(func() error {
			results[i] = measure(item)
			return nil
		})
	}
	_ = group.Wait() // no task fails
	return results
}

func frontOf(b *testing.B, in *problem.Instance, o greenfront.Options) *result.Result {
	return testkit.Must(greenfront.Front(b.Context(), in, o))
}

func solveOf(b *testing.B, in *problem.Instance, o greenfront.Options) *result.Result {
	return testkit.Must(greenfront.Solve(b.Context(), in, o))
}

// frontsOf returns the reference fronts of that many jobs, or every step-th of them.
func frontsOf(b *testing.B, minJobs, maxJobs, step int) (some []refdata.Case) {
	all := slices.DeleteFunc(refdata.Fronts(b), func(c refdata.Case) bool {
		return c.Instance.Jobs() < minJobs || c.Instance.Jobs() > maxJobs
	})
	for i := 0; i < len(all); i += step {
		some = append(some, all[i])
	}
	return some
}

// perPair is the time rule n·m·milliseconds.
func perPair(in *problem.Instance, milliseconds int) time.Duration {
	return time.Duration(in.Jobs()*in.Machines()*milliseconds) * time.Millisecond
}

// percentAbove is the relative percentage deviation of equation 4.3.
func percentAbove[T ~float64](value T, reference float64) float64 {
	return 100 * (float64(value)/reference - 1)
}

// frontWithin interrupts the run after the limit.
func frontWithin(b *testing.B, in *problem.Instance, o greenfront.Options, limit time.Duration) *result.Result {
	ctx, cancel := context.WithCancel(b.Context())
	defer cancel()
	defer time.AfterFunc(limit, cancel).Stop()
	return testkit.Must(greenfront.Front(ctx, in, o))
}
