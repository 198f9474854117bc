package benchmarks

import (
	"fmt"
	"strings"
	"testing"
	"time"

	"gonum.org/v1/gonum/stat"

	"github.com/greenfront/greenfront"
	"github.com/greenfront/greenfront/exact"
	"github.com/greenfront/greenfront/internal/testkit"
	"github.com/greenfront/greenfront/internal/testkit/refdata"
	"github.com/greenfront/greenfront/internal/testkit/solvertest"
	"github.com/greenfront/greenfront/model"
	"github.com/greenfront/greenfront/problem"
	"github.com/greenfront/greenfront/result"
	"github.com/greenfront/greenfront/solver"
)

var solverNames = []string{"highs", "cbc"}

// BenchmarkTunedAgainstThesis times ten-point fronts on one thread. A run is
// stopped after CAP seconds, and counts as that long.
func BenchmarkTunedAgainstThesis(b *testing.B) {
	limit := time.Duration(setting("CAP", 60)) * time.Second
	for _, name := range solverNames {
		b.Run(name, func(b *testing.B) {
			ratios := sideBySide(frontsOf(b, 10, 15, setting("STEP", 5)), func(c refdata.Case) float64 {
				o := greenfront.Options{Method: greenfront.Epsilon, Solver: name, Threads: 1}
				seconds := func() (float64, string) {
					// A deadline in the options would be shared out among the solves.
					res := frontWithin(b, c.Instance, o, limit)
					mark := ""
					if res.Stopped != result.StoppedFinished {
						mark = " (capped)"
					}
					return min(res.Run.Seconds, limit.Seconds()), mark
				}
				tuned, tunedMark := seconds()
				o.Formulation, o.ColdStart = "thesis", true
				plain, plainMark := seconds()
				fmt.Printf("%s: default %.2f s%s, thesis without starts %.2f s%s\n",
					c.Name, tuned, tunedMark, plain, plainMark)
				return plain / tuned
			})
			fmt.Printf("%s: %.1f times faster (geometric mean of %d)\n",
				name, stat.GeometricMean(ratios, nil), len(ratios))
		})
	}
}

func BenchmarkHypervolumeShares(b *testing.B) {
	for label, o := range map[string]greenfront.Options{
		"epsilon": {Method: greenfront.Epsilon}, "smartpool": {Method: greenfront.SmartPool},
		"unpolished": {Method: greenfront.SmartPool, NoPolish: true},
	} {
		b.Run(label, func(b *testing.B) {
			o.Solver, o.Threads = "highs", 1
			shares := sideBySide(frontsOf(b, 6, 15, setting("STEP", 3)), func(c refdata.Case) float64 {
				return refdata.Share(frontOf(b, c.Instance, o).Coordinates(), c.Front)
			})
			fmt.Printf("%s: mean share %.4f of %d fronts\n", label, stat.Mean(shares, nil), len(shares))
		})
	}
}

// BenchmarkStartAgainstCutoff times the proof of a known optimum, halfway along
// the front, when the solver gets its schedule, only its value, or nothing.
func BenchmarkStartAgainstCutoff(b *testing.B) {
	for _, name := range solverNames {
		times := sideBySide(frontsOf(b, 10, 10, 3), func(c refdata.Case) (seconds [3]float64) {
			front := testkit.Must(exact.Front(b.Context(), c.Instance, exact.Settings{})).Solutions
			best := front[len(front)/2]
			m := testkit.Must(model.Build(c.Instance, model.Settings{MaxEnergy: problem.AtMost(best.Energy)}))
			cutoff := c.Instance.TimeScale().Float(best.Makespan) - 1e-3
			for i, s := range []solver.Settings{{Start: testkit.Must(m.Start(best.Schedule))}, {Cutoff: &cutoff}, {}} {
				began := time.Now()
				sub := testkit.Must(m.Minimizing(problem.Makespan))
				testkit.Must(solvertest.Require(b, name).Solve(b.Context(), sub, s))
				seconds[i] = time.Since(began).Seconds()
			}
			return seconds
		})
		for i, given := range []string{"a start", "a cutoff", "nothing"} {
			var own []float64
			for _, seconds := range times {
				own = append(own, seconds[i])
			}
			fmt.Printf("%s with %s: %.2f s (geometric mean of %d)\n",
				name, given, stat.GeometricMean(own, nil), len(own))
		}
	}
}

// BenchmarkStartMethods compares what makes the starts: by the time of small
// fronts, and by the start's makespan on large instances.
func BenchmarkStartMethods(b *testing.B) {
	for _, method := range []string{greenfront.Search, greenfront.LAALNS} {
		o := greenfront.Options{Method: greenfront.Epsilon, Solver: "highs", StartMethod: method, Threads: 1}
		seconds := sideBySide(frontsOf(b, 10, 12, 5), func(c refdata.Case) float64 {
			return frontOf(b, c.Instance, o).Run.Seconds
		})
		o.Method, o.SolveLimit = greenfront.MILP, time.Millisecond
		above := sideBySide(tenMachines(b), func(r refdata.Record) float64 {
			return percentAbove(solveOf(b, r.Load(), o).Starts[0].Makespan, r.BestKnown)
		})
		fmt.Printf("%s: ten-point fronts in %.2f s (geometric mean); large starts %.1f%% above best known\n",
			method, stat.GeometricMean(seconds, nil), stat.Mean(above, nil))
	}
}

func tenMachines(b *testing.B) (records []refdata.Record) {
	for _, r := range refdata.Large(b) {
		if strings.HasPrefix(r.Name, "I_50_10_") || strings.HasPrefix(r.Name, "I_100_10_") {
			records = append(records, r)
		}
	}
	return records
}

func BenchmarkWarmStarts(b *testing.B) {
	type run struct {
		refdata.Record
		greenfront.Options
	}
	var runs []run
	for _, r := range tenMachines(b) {
		for _, name := range solverNames {
			for _, cold := range []bool{false, true} {
				runs = append(runs, run{r, greenfront.Options{
					Method: greenfront.MILP, Solver: name, ColdStart: cold, Threads: 1, TimeLimit: time.Minute,
				}})
			}
		}
	}
	for _, line := range sideBySide(runs, func(r run) string {
		res := solveOf(b, r.Load(), r.Options)
		line := fmt.Sprintf("%s %s: bound %v after %.0f s", r.Name, r.Solver, res.LowerBound, res.Run.Seconds)
		for _, p := range res.Points {
			line += fmt.Sprintf(", makespan %v", p.Makespan)
		}
		if first := res.Run.FirstSolutionSeconds; first != nil {
			line += fmt.Sprintf(", the solver's first solution after %.2f s", *first)
		}
		for _, start := range res.Starts {
			line += fmt.Sprintf(", start %v, accepted %v", start.Makespan, start.Accepted)
		}
		return line
	}) {
		fmt.Println(line)
	}
}
