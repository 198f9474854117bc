package benchmarks

import (
	"testing"

	"github.com/greenfront/greenfront"
	"github.com/greenfront/greenfront/internal/testkit"
	"github.com/greenfront/greenfront/internal/testkit/refdata"
	"github.com/greenfront/greenfront/lpreader"
)

// BenchmarkKnapsackFronts times the complete fronts of the published bi-objective knapsacks.
func BenchmarkKnapsackFronts(b *testing.B) {
	for _, k := range refdata.Knapsacks(b) {
		m := testkit.Must(lpreader.ReadFile(k.Path))
		for _, name := range solverNames {
			b.Run(k.Name+"/"+name, func(b *testing.B) {
				o := greenfront.Options{Points: greenfront.AllPoints, Solver: name}
				for b.Loop() {
					res := testkit.Must(greenfront.FrontMILP(b.Context(), m, o))
					if !res.Complete || len(res.Points) != len(k.Front) {
						b.Fatalf("%d of %d points, complete %v", len(res.Points), len(k.Front), res.Complete)
					}
				}
			})
		}
	}
}

// BenchmarkModelFronts times the complete fronts of the published programs of two to five objectives.
func BenchmarkModelFronts(b *testing.B) {
	for _, m := range refdata.Models(b) {
		model := testkit.Must(lpreader.ReadFile(m.Path))
		b.Run(m.Name, func(b *testing.B) {
			for b.Loop() {
				o := greenfront.Options{Points: greenfront.AllPoints}
				res := testkit.Must(greenfront.FrontMILP(b.Context(), model, o))
				if !m.IsFrontOf(res) {
					b.Fatalf("%d of %d points, complete %v", len(res.Points), len(m.Front), res.Complete)
				}
				b.ReportMetric(float64(len(res.Points)), "points")
				b.ReportMetric(float64(res.Run.Solves)/float64(len(res.Points)), "solves/point")
			}
		})
	}
}
