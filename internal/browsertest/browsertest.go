// Package browsertest gives tests and benchmarks a report open in real Chromium.
package browsertest

import (
	"cmp"
	"context"
	"net/url"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/chromedp/cdproto/network"
	"github.com/chromedp/chromedp"

	"github.com/greenfront/greenfront/format"
	"github.com/greenfront/greenfront/internal/atomicfile"
	"github.com/greenfront/greenfront/internal/report"
	"github.com/greenfront/greenfront/internal/testkit"
	"github.com/greenfront/greenfront/problem"
)

// Start runs the Chromium that GREENFRONT_CHROMIUM names, or the one on PATH.
// If it is missing, the test is skipped, or fails if the variable CI is set.
// The test also fails on any console message or network request.
func Start(tb testing.TB) context.Context {
	tb.Helper()
	path, err := exec.LookPath(cmp.Or(os.Getenv("GREENFRONT_CHROMIUM"), "chromium"))
	if err != nil && os.Getenv("CI") != "" {
		tb.Fatal(err)
	}
	if err != nil {
		tb.Skip(err)
	}
	options := []chromedp.ExecAllocatorOption{
		chromedp.ExecPath(path), chromedp.Headless, chromedp.WindowSize(1280, 900), chromedp.Flag("no-sandbox", os.Geteuid() == 0),
	}
	for flag := range strings.FieldsSeq("disable-gpu disable-quic no-first-run disable-background-networking disable-component-update disable-sync disable-dev-shm-usage") {
		options = append(options, chromedp.Flag(flag, true))
	}
	ctx, stop := context.WithTimeout(context.Background(), 3*time.Minute)
	tb.Cleanup(stop)
	ctx, quit := chromedp.NewExecAllocator(ctx, options...)
	tb.Cleanup(quit)
	ctx, closeTab := chromedp.NewContext(ctx)
	if err := chromedp.Do(ctx, chromedp.Navigate("about:blank")); err != nil {
		tb.Fatal(err)
	}
	var watchers sync.WaitGroup
	tb.Cleanup(func() { closeTab(); watchers.Wait() })
	messages, requests := chromedp.Console(ctx), chromedp.Events(ctx, network.RequestWillBeSent)
	watchers.Go(func() {
		for m, err := range messages {
			if err == nil {
				tb.Errorf("console: %s", m.Text)
			}
		}
	})
	watchers.Go(func() {
		for e, err := range requests {
			if err == nil && !strings.HasSuffix(e.Request.URL, "/report.html") && !strings.HasPrefix(e.Request.URL, "data:") {
				tb.Errorf("request: %s", e.Request.URL)
			}
		}
	})
	return ctx
}

// Open shows the results, and makes the page's state the global variable page.
func Open(ctx context.Context, tb testing.TB, sources ...report.Source) {
	tb.Helper()
	path := filepath.Join(tb.TempDir(), "report.html")
	if err := atomicfile.Write(path, testkit.Must(report.New(sources...)).WriteHTML); err != nil {
		tb.Fatal(err)
	}
	if err := chromedp.Do(ctx, chromedp.Navigate((&url.URL{Scheme: "file", Path: filepath.ToSlash(path)}).String())); err != nil {
		tb.Fatal(err)
	}
	Eval[bool](ctx, tb, "ready.then(p => !!(window.page = p))")
}

// Eval returns the value of a JavaScript expression or promise.
func Eval[T any](ctx context.Context, tb testing.TB, expression string) T {
	tb.Helper()
	v, err := chromedp.Run(ctx, chromedp.Evaluate[T](expression, chromedp.EvalAwaitPromise))
	if err != nil {
		tb.Fatalf("%s: %v", expression, err)
	}
	return v
}

// Large returns a result of 250 jobs on 20 machines in which each point changes
// one mode of the one before. Its objectives are made up, to form a front.
func Large(points int) report.Source {
	in := testkit.Generated(250, 20, 5, 9)
	res, s := format.NewResult(in, "search"), make(problem.Schedule, 20)
	for k := range 250 {
		s[k%20] = append(s[k%20], problem.Task{Job: k})
	}
	for at := range points {
		s[at%20][at*at%251%12].Mode = at % 7 % 5
		p := testkit.Must(format.NewPoint(in, s))
		p.Makespan, p.Energy = format.Number(1200+at), format.Number(2e4+1e6/float64(100+at))
		res.Points = append(res.Points, p)
	}
	return report.Source{Label: "large", Result: res}
}
