//go:build conformance

package conformance

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/greenfront/greenfront"
	"github.com/greenfront/greenfront/format"
	"github.com/greenfront/greenfront/internal/testkit"
	"github.com/greenfront/greenfront/internal/testkit/refdata"
)

func checkOptima(t *testing.T, records []refdata.Record, o greenfront.Options) {
	t.Helper()
	for _, r := range records {
		t.Run(r.Name, func(t *testing.T) {
			t.Parallel()
			res := testkit.Must(greenfront.Solve(t.Context(), r.Load(), o))
			if p := res.Points[0]; !p.Proven || float64(p.Makespan) != r.BestKnown || len(res.Notes) > 0 {
				t.Errorf("got %v, proven %v, notes %q; want %v", p.Makespan, p.Proven, res.Notes, r.BestKnown)
			}
		})
	}
}

func TestExactOptima(t *testing.T) {
	checkOptima(t, refdata.Small(t), greenfront.Options{Method: greenfront.Exact})
}

func TestMILPOptima(t *testing.T) {
	checkOptima(t, sample(refdata.Small(t), 13), greenfront.Options{Method: greenfront.MILP, Solver: "highs"})
	checkOptima(t, sample(refdata.Small(t), 41), greenfront.Options{Method: greenfront.MILP, Solver: "cbc"})
}

func TestNoBoundExceedsAnOptimum(t *testing.T) {
	for _, r := range refdata.Small(t) {
		for _, noLP := range []bool{false, true} {
			o := greenfront.Options{Method: greenfront.Search, Iterations: 1, NoLPBound: noLP}
			res := testkit.Must(greenfront.Solve(t.Context(), r.Load(), o))
			if float64(*res.LowerBound) > r.BestKnown {
				t.Errorf("%s: the bound is %v, and the optimum %v", r.Name, res.LowerBound, r.BestKnown)
			}
		}
	}
}

func TestNoColumnBoundExceedsAKnownMakespan(t *testing.T) {
	large := sample(slices.Concat(refdata.Proofs(t), refdata.Large(t), refdata.Rabadi(t)), 5)
	for at, r := range slices.Concat(sample(refdata.Small(t), 3), large) {
		// With one thread it runs before the search, and with two beside it.
		o := greenfront.Options{Method: greenfront.Search, TimeLimit: time.Second, Threads: 1 + at%2}
		res := testkit.Must(greenfront.Solve(t.Context(), r.Load(), o))
		if bound := *res.LowerBound; bound > res.Points[0].Makespan || r.BestKnown > 0 && float64(bound) > r.BestKnown {
			t.Errorf("%s: the bound is %v, but %v and %v are known", r.Name, bound, res.Points[0].Makespan, r.BestKnown)
		}
	}
}

func TestKeptSchedulesBeatTheBestKnown(t *testing.T) {
	left := testkit.Must(filepath.Glob("../docs/records/*.txt"))
	checked := 0
	for _, r := range refdata.Large(t) {
		path := "../docs/records/" + r.Name + ".txt"
		if _, err := os.Stat(path); err != nil {
			continue
		}
		in := r.Load()
		v := testkit.Must(in.Evaluate(testkit.Must(format.ReadSchedules(path, in))[0]))
		checked++
		if float64(v.Makespan) >= r.BestKnown {
			t.Errorf("%s has makespan %d, and the best known is %v", r.Name, v.Makespan, r.BestKnown)
		}
	}
	if checked == 0 || checked != len(left) {
		t.Errorf("checked %d of %s", checked, strings.Join(left, ", "))
	}
}
