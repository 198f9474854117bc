package benchmarks

import (
	"errors"
	"fmt"
	"testing"
	"time"

	"github.com/greenfront/greenfront"
	"github.com/greenfront/greenfront/internal/testkit"
	"github.com/greenfront/greenfront/internal/testkit/refdata"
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

// BenchmarkExactReach grows n from FROM until a complete front, of five modes
// and setups up to 49, takes more than a minute.
func BenchmarkExactReach(b *testing.B) {
	for _, m := range []int{2, 5, 10} {
		b.Run(fmt.Sprint("m=", m), func(b *testing.B) {
			for n := setting("FROM", 20); ; n += setting("STEP", 1) {
				o := greenfront.Options{Method: greenfront.Exact, TimeLimit: time.Minute}
				res, err := greenfront.Front(b.Context(), testkit.Generated(n, m, 5, 49), o)
				if errors.Is(err, greenfront.ErrTooLarge) || err == nil && !res.Complete {
					fmt.Printf("n = %d is not finished (%v)\n", n, err)
					return
				}
				fmt.Printf("n = %d: %d points in %.1f s\n", n, len(testkit.Must(res, err).Points), res.Run.Seconds)
			}
		})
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
