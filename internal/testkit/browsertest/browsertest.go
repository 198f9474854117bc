// Package browsertest gives tests and benchmarks a page open in real Chromium.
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
		chromedp.ExecPath(path),
		chromedp.Headless,
		chromedp.WindowSize(1280, 900),
		chromedp.Flag("no-sandbox", os.Geteuid() == 0),
	}
	for _, flag := range []string{
		"disable-gpu", "disable-quic", "no-first-run", "disable-background-networking",
		"disable-component-update", "disable-sync", "disable-dev-shm-usage",
	} {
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
	messages := chromedp.Console(ctx)
	requests := chromedp.Events(ctx, network.RequestWillBeSent)
	watchers.Go(func() {
		for m, err := range messages {
			if err == nil {
				tb.Errorf("console: %s", m.Text)
			}
		}
	})
	watchers.Go(func() {
		for e, err := range requests {
			if err != nil {
				continue
			}
			if !strings.HasSuffix(e.Request.URL, "/report.html") && !strings.HasPrefix(e.Request.URL, "data:") {
				tb.Errorf("request: %s", e.Request.URL)
			}
		}
	})
	return ctx
}

// Visit opens the file, which must be named report.html.
func Visit(ctx context.Context, tb testing.TB, path string) {
	tb.Helper()
	page := url.URL{Scheme: "file", Path: filepath.ToSlash(path)}
	if err := chromedp.Do(ctx, chromedp.Navigate(page.String())); err != nil {
		tb.Fatal(err)
	}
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
