package benchmarks

import (
	"testing"

	"github.com/greenfront/greenfront/internal/browsertest"
)

// BenchmarkReportSelection times clicks on a front of 10,000 points of 250
// jobs, each with its search, its Gantt chart and the layout that follows.
func BenchmarkReportSelection(b *testing.B) {
	ctx := browsertest.Start(b)
	browsertest.Open(ctx, b, browsertest.Large(10_000))
	var ms []float64
	for b.Loop() {
		ms = browsertest.Eval[[]float64](ctx, b, `Array.from({length: 100}, (_, i) => {
			const box = $('plot').getBoundingClientRect(), start = performance.now();
			$('front').dispatchEvent(new MouseEvent('click', {clientX: box.left + box.width * i / 100, clientY: box.bottom - 50}));
			document.body.getBoundingClientRect();
			return performance.now() - start;
		}).sort((a, b) => a - b)`)
	}
	b.ReportMetric(ms[50], "median-ms")
	b.ReportMetric(ms[99], "worst-ms")
}
