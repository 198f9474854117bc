package report_test

import (
	"context"
	"path/filepath"
	"testing"

	"github.com/greenfront/greenfront/cmd/greenfront/internal/report"
	"github.com/greenfront/greenfront/internal/files/atomicfile"
	"github.com/greenfront/greenfront/internal/testkit"
	"github.com/greenfront/greenfront/internal/testkit/browsertest"
	"github.com/greenfront/greenfront/problem"
	"github.com/greenfront/greenfront/result"
)

// open shows the results, and makes the page's state the global variable page.
func open(ctx context.Context, tb testing.TB, sources ...report.Source) {
	tb.Helper()
	path := filepath.Join(tb.TempDir(), "report.html")
	if err := atomicfile.Write(path, testkit.Must(report.New(sources...)).WriteHTML); err != nil {
		tb.Fatal(err)
	}
	browsertest.Visit(ctx, tb, path)
	browsertest.Eval[bool](ctx, tb, "ready.then(p => !!(window.page = p))")
}

// large returns a result of 250 jobs on 20 machines in which each point changes
// one mode of the one before. Its objectives are made up, to form a front.
func large(points int) report.Source {
	in := testkit.Generated(250, 20, 5, 9)
	res, s := result.New(in, "search"), make(problem.Schedule, 20)
	for k := range 250 {
		s[k%20] = append(s[k%20], problem.Task{Job: k})
	}
	for at := range points {
		s[at%20][at*at%251%12].Mode = at % 7 % 5
		p := testkit.Must(result.NewPoint(in, s))
		p.Makespan, p.Energy = result.Number(1200+at), result.Number(2e4+1e6/float64(100+at))
		res.Points = append(res.Points, p)
	}
	return report.Source{Label: "large", Result: res}
}

// BenchmarkReportSelection times clicks on a front of 10,000 points of 250
// jobs, each with its search, its Gantt chart and the layout that follows.
func BenchmarkReportSelection(b *testing.B) {
	ctx := browsertest.Start(b)
	open(ctx, b, large(10_000))
	var ms []float64
	for b.Loop() {
		ms = browsertest.Eval[[]float64](ctx, b, `Array.from({length: 100}, (_, i) => {
			const box = $('plot').getBoundingClientRect(), start = performance.now();
			const at = {clientX: box.left + box.width * i / 100, clientY: box.bottom - 50};
			$('front').dispatchEvent(new MouseEvent('click', at));
			document.body.getBoundingClientRect();
			return performance.now() - start;
		}).sort((a, b) => a - b)`)
	}
	b.ReportMetric(ms[50], "median-ms")
	b.ReportMetric(ms[99], "worst-ms")
}
