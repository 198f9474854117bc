package benchmarks

import (
	"fmt"
	"runtime"
	"slices"
	"testing"
	"time"

	"gonum.org/v1/gonum/stat"

	"github.com/greenfront/greenfront/heuristics/laalns"
	"github.com/greenfront/greenfront/heuristics/moalns"
	"github.com/greenfront/greenfront/heuristics/moead"
	"github.com/greenfront/greenfront/internal/testkit"
	"github.com/greenfront/greenfront/internal/testkit/refdata"
	"github.com/greenfront/greenfront/pareto"
	"github.com/greenfront/greenfront/problem"
)

// thesisTable44 is LA-ALNS's deviation in table 4.4 of Cota (2018), for 10 to
// 30 machines and 50 to 250 jobs.
var thesisTable44 = [5][5]float64{
	{-2.11, -2.14, -4.05, -0.44, 0.91},
	{-6.05, -6.61, -3.64, -2.16, -1.94},
	{-8.30, -10.77, -8.54, -6.24, -4.49},
	{-11.65, -15.30, -13.31, -10.43, -8.19},
	{-11.67, -17.80, -16.16, -12.78, -11.33},
}

// BenchmarkThesisLAALNS runs the large Vallada–Ruiz instances for n·m·5 ms each.
func BenchmarkThesisLAALNS(b *testing.B) {
	records := refdata.Large(b)
	var ours [5][5]float64
	var names [5][5]string
	sideBySide(records, func(r refdata.Record) bool {
		in := r.Load()
		row, column := in.Machines()/5-2, in.Jobs()/50-1
		res := testkit.Must(laalns.Solve(b.Context(), in, laalns.Settings{TimeLimit: perPair(in, 5)}))
		ours[row][column] = percentAbove(in.TimeScale().Float(res.Makespan), r.Reference2011)
		names[row][column] = r.Name
		return true
	})
	fmt.Println("| Machines | Jobs | Instance | Ours, % | Table 4.4, % |\n|---|---|---|---|---|")
	total := 0.0
	for row := range ours {
		for column, v := range ours[row] {
			fmt.Printf("| %d | %d | %s | %.2f | %.2f |\n",
				10+5*row, 50+50*column, names[row][column], v, thesisTable44[row][column])
			total += v
		}
	}
	b.ReportMetric(total/float64(len(records)), "%deviation")
}

func thesisFront(b *testing.B, method string, in *problem.Instance, limit time.Duration) ([]problem.Solution, error) {
	if method == "moead" {
		return moead.Front(b.Context(), in, moead.Settings{TimeLimit: limit})
	}
	return moalns.Front(b.Context(), in, moalns.Settings{TimeLimit: limit})
}

// BenchmarkThesisFronts gives the mean share of the reference hypervolume on
// the 12- and 15-job instances, at 5 s each.
func BenchmarkThesisFronts(b *testing.B) {
	for _, method := range []string{"mo-alns", "moead"} {
		b.Run(method, func(b *testing.B) {
			shares := sideBySide(frontsOf(b, 12, 15, 1), func(c refdata.Case) float64 {
				var points []pareto.Point[float64]
				for _, s := range testkit.Must(thesisFront(b, method, c.Instance, 5*time.Second)) {
					points = append(points, pareto.Point[float64]{
						X: c.Instance.TimeScale().Float(s.Makespan),
						Y: c.Instance.EnergyScale().Float(s.Energy),
					})
				}
				return refdata.Share(points, c.Front)
			})
			b.ReportMetric(stat.Mean(shares, nil), "mean-share")
			b.ReportMetric(slices.Min(shares), "least-share")
		})
	}
}

// BenchmarkThesisMemory gives the most memory that the process has taken from
// the system, at 250 jobs × 30 machines × 5 modes. Run it alone.
func BenchmarkThesisMemory(b *testing.B) {
	const limit = 20 * time.Second
	in := testkit.Generated(250, 30, 5, 124)
	testkit.Must(laalns.Solve(b.Context(), in, laalns.Settings{TimeLimit: limit}))
	for _, method := range []string{"mo-alns", "moead"} {
		b.ReportMetric(float64(len(testkit.Must(thesisFront(b, method, in, limit)))), method+"-points")
	}
	var stats runtime.MemStats
	runtime.ReadMemStats(&stats)
	b.ReportMetric(float64(stats.Sys)/1e6, "peak-MB")
}
