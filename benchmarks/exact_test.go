package benchmarks

import (
	"cmp"
	"errors"
	"fmt"
	"os"
	"strings"
	"testing"

	"github.com/greenfront/greenfront"
	"github.com/greenfront/greenfront/internal/testkit"
	"github.com/greenfront/greenfront/internal/testkit/refdata"
	"github.com/greenfront/greenfront/problem"
)

var exactly = greenfront.Options{Method: greenfront.Exact}

func BenchmarkExactFronts(b *testing.B) {
	var total, slowest float64
	for _, c := range refdata.Fronts(b) {
		res := frontOf(b, c.Instance, exactly)
		if !res.Complete || len(res.Points) != len(c.Front) {
			b.Fatalf("%s: %d points, complete %v", c.Name, len(res.Points), res.Complete)
		}
		if c.Instance.Jobs() > 15 {
			fmt.Printf("%s: %d points in %.2f s; peak so far %d MB\n",
				c.Name, len(res.Points), res.Run.Seconds, peakMegabytes())
		} else {
			total += res.Run.Seconds
			slowest = max(slowest, res.Run.Seconds)
		}
	}
	fmt.Printf("the 80 small fronts: %.2f s in all, the slowest %.2f s\n", total, slowest)
}

func BenchmarkExactRabadi(b *testing.B) {
	for _, r := range refdata.Rabadi(b) {
		if in := r.Load(); in.Jobs() == 20 {
			res := solveOf(b, in, exactly)
			best := res.Points[0]
			fmt.Printf("%s: makespan %v, proven %v, in %.2f s\n", r.Name, best.Makespan, best.Proven, res.Run.Seconds)
		}
	}
}

// BenchmarkExactReach gives a minute to each complete front of five modes, with short and
// long setups and five seeds. SIZES is a list such as 30x3,40x5.
func BenchmarkExactReach(b *testing.B) {
	for size := range strings.SplitSeq(cmp.Or(os.Getenv("SIZES"), "30x3,40x5,50x10"), ",") {
		recipe := problem.Recipe{Modes: 5}
		if _, err := fmt.Sscanf(size, "%dx%d", &recipe.Jobs, &recipe.Machines); err != nil {
			b.Fatal(err)
		}
		for _, recipe.MaxSetup = range []int{9, 124} {
			fmt.Printf("%s, setups up to %d:", size, recipe.MaxSetup)
			for recipe.Seed = 1; recipe.Seed <= 5; recipe.Seed++ {
				fmt.Print(" ", exactOutcome(b, testkit.Must(problem.Generate(recipe))), ";")
			}
			fmt.Printf(" peak so far %d MB\n", peakMegabytes())
		}
	}
}

// exactOutcome says how the engine fares on a front within a minute, or LIMIT.
func exactOutcome(b *testing.B, in *problem.Instance) string {
	// The method leaves a tenth of its limit to the lower bound.
	o := greenfront.Options{Method: greenfront.Exact, TimeLimit: limitOr(60) * 10 / 9}
	res, err := greenfront.Front(b.Context(), in, o)
	switch {
	case errors.Is(err, greenfront.ErrTooLarge):
		return "refused"
	case !testkit.Must(res, err).Complete:
		return "unfinished"
	}
	return fmt.Sprintf("%d points in %.1f s", len(res.Points), res.Run.Seconds)
}

// BenchmarkExactAlike gives identical and uniform machines to the default method.
func BenchmarkExactAlike(b *testing.B) {
	for _, r := range chosen(b, refdata.Alike(b), func(r refdata.Record) string { return r.Name }) {
		before := cpuSeconds()
		res := frontOf(b, r.Load(), greenfront.Options{})
		fmt.Printf("%s: %d points by %s in %.1f s, %.1f CPU s", r.Name, len(res.Points), res.Method,
			res.Run.Seconds, cpuSeconds()-before)
		if !res.Complete {
			fmt.Printf("; stated gap %.2f%%", statedGap(b, res))
		}
		best := solveOf(b, r.Load(), greenfront.Options{})
		fmt.Printf("; makespan %.1f, bound %.1f, by %s in %.1f s\n",
			best.Points[0].Makespan, *best.LowerBound, best.Method, best.Run.Seconds)
	}
}

func BenchmarkExactAgainstEpsilon(b *testing.B) {
	for _, n := range []int{8, 10} {
		var engine, solver float64
		for _, c := range frontsOf(b, n, n, setting("STEP", 1)) {
			fast := frontOf(b, c.Instance, exactly)
			o := greenfront.Options{Method: greenfront.Epsilon, Points: greenfront.AllPoints, Solver: "highs"}
			slow := frontOf(b, c.Instance, o)
			if !slow.Complete || len(slow.Points) != len(fast.Points) {
				b.Fatalf("%s: the fronts differ", c.Name)
			}
			fmt.Printf("%s: %d points, exact %.4f s, ε-constraint %.1f s\n",
				c.Name, len(fast.Points), fast.Run.Seconds, slow.Run.Seconds)
			engine += fast.Run.Seconds
			solver += slow.Run.Seconds
		}
		fmt.Printf("%d jobs: %.0f times faster\n", n, solver/engine)
	}
}
