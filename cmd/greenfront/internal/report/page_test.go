package report_test

import (
	"bytes"
	"context"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/chromedp/cdproto/browser"
	"github.com/chromedp/cdproto/page"
	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"

	"github.com/greenfront/greenfront"
	"github.com/greenfront/greenfront/cmd/greenfront/internal/cli"
	"github.com/greenfront/greenfront/cmd/greenfront/internal/report"
	"github.com/greenfront/greenfront/format"
	"github.com/greenfront/greenfront/internal/testkit"
	"github.com/greenfront/greenfront/internal/testkit/browsertest"
	"github.com/greenfront/greenfront/problem"
	"github.com/greenfront/greenfront/result"
)

// awkward returns an instance with awkward names, and its front.
func awkward(t *testing.T) (*problem.Instance, report.Source) {
	t.Helper()
	d := testkit.Generated(6, 2, 3, 9).Data()
	d.Name = "</title><script>{{script}}"
	d.Jobs = []string{"<script>", "=1+1", `Peça 3, "A"`, "d", "e", "f"}
	d.Machines = []string{"Łódź <script>", "Peça 機"}
	in := testkit.Must(problem.New(d))
	return in, report.Source{
		Label: "six", Result: testkit.Must(greenfront.Front(t.Context(), in, greenfront.Options{})),
	}
}

func do(ctx context.Context, t *testing.T, steps ...chromedp.Action[chromedp.Void]) {
	t.Helper()
	if err := chromedp.Do(ctx, steps...); err != nil {
		t.Fatal(err)
	}
}

func contains(t *testing.T, text string, parts ...string) {
	t.Helper()
	for _, part := range parts {
		if !strings.Contains(text, part) {
			t.Errorf("%q is not in\n%.2000s", part, text)
		}
	}
}

func shows(ctx context.Context, t *testing.T, parts ...string) {
	t.Helper()
	contains(t, browsertest.Eval[string](ctx, t, "document.body.innerText"), parts...)
}

// download presses a button, and returns the path of the file that it saves.
func download(ctx context.Context, t *testing.T, kind string, point int) string {
	t.Helper()
	dir := t.TempDir()
	testkit.Must(chromedp.CallBrowser(ctx, browser.SetDownloadBehavior,
		browser.SetDownloadBehaviorParams{Behavior: "allow", DownloadPath: dir}))
	do(ctx, t, chromedp.Click(chromedp.ID(kind)))
	path := filepath.Join(dir, fmt.Sprintf("point-%d.%s", point, kind))
	for ctx.Err() == nil {
		if info, err := os.Stat(path); err == nil && info.Size() > 0 {
			break
		}
		time.Sleep(20 * time.Millisecond)
	}
	return path
}

// fits checks that the page never scrolls sideways, and saves screenshots in
// the folder that GREENFRONT_SCREENSHOTS names.
func fits(ctx context.Context, t *testing.T, name string) {
	t.Helper()
	for _, width := range []int64{375, 1280} {
		do(ctx, t, chromedp.EmulateViewport(width, 800))
		if browsertest.Eval[bool](ctx, t, "onresize(), document.documentElement.scrollWidth > innerWidth") {
			t.Errorf("%s overflows at %d pixels", name, width)
		}
		if os.Getenv("GREENFRONT_SCREENSHOTS") != "" {
			keep(fmt.Sprint(name, width, ".png"), testkit.Must(chromedp.Run(ctx, chromedp.FullScreenshot(100))))
		}
	}
}

// keep saves a picture in the folder that GREENFRONT_SCREENSHOTS names, if it does.
func keep(name string, picture []byte) {
	if dir := os.Getenv("GREENFRONT_SCREENSHOTS"); dir != "" {
		testkit.Must(0, os.WriteFile(filepath.Join(dir, name), picture, 0o600))
	}
}

func printsOnOnePage(ctx context.Context, t *testing.T, name string) {
	t.Helper()
	printed := testkit.Must(chromedp.Call(ctx, page.PrintToPDF, page.PrintToPDFParams{PreferCSSPageSize: new(true)}))
	keep(name+".pdf", printed.Data)
	if pages := bytes.Count(printed.Data, []byte("/Type /Page\n")); pages != 1 {
		t.Errorf("%s prints on %d pages", name, pages)
	}
}

func TestPageInChromium(t *testing.T) {
	ctx := browsertest.Start(t)
	in, six := awkward(t)
	six.Run.Seed = 1<<64 - 1
	few := *six.Result
	few.Method, few.Complete, few.Stopped, few.Points = "epsilon", false, result.StoppedTimeLimit, six.Points[5:7]
	few.LowerBoundCurve = []result.Corner{
		{Makespan: six.Points[0].Makespan - 5, Energy: six.Points[len(six.Points)-1].Energy - 5},
	}
	open(ctx, t, six, report.Source{Label: "few", Result: &few})
	shows(ctx, t, in.Name(), "six: exact, complete front", "few: epsilon, partial front, 2 points (time-limit)",
		", the knee, proven", "min for each kWh saved", "schedules trade makespan against energy: the first")
	if text := browsertest.Eval[string](ctx, t, "document.body.innerText"); strings.Contains(text, "exact arithmetic") {
		t.Error("the engine's notes are not folded away")
	}
	fits(ctx, t, "six")

	at := browsertest.Eval[[]float64](ctx, t,
		`{ const b = $('plot').getBoundingClientRect(), p = page.current.points[2]; `+
			`[b.left + page.front.x(p.x), b.top + page.front.y(p.y)] }`)
	do(ctx, t, chromedp.MouseClickXY(at[0], at[1]))
	shows(ctx, t, "Point 3 of")
	do(ctx, t, chromedp.KeyEvent(kb.ArrowRight))
	shows(ctx, t, "Point 4 of")
	do(ctx, t, chromedp.KeyEvent(kb.ArrowDown))
	shows(ctx, t, "Point 1 of 2 in few")
	do(ctx, t, chromedp.SendKeys(chromedp.ID("deadline"), six.Points[9].Makespan.String()))
	shows(ctx, t, "Point 10 of", "least energy here")
	do(ctx, t, chromedp.SendKeys(chromedp.ID("budget"), "1"))
	shows(ctx, t, "No schedule here meets")
	do(ctx, t, chromedp.SendKeys(chromedp.ID("budget"), kb.Backspace+six.Points[3].Energy.String()))
	shows(ctx, t, "Point 4 of", "earliest finish here")
	contains(t, browsertest.Eval[string](ctx, t, `[...document.querySelectorAll('.job')].map(e => e.title).join()`),
		in.Data().Jobs...)

	contains(t, string(testkit.Must(os.ReadFile(download(ctx, t, "csv", 4)))), `"<script>"`, `"'=1+1"`,
		`"Peça 3, ""A"""`)
	saved, instance := download(ctx, t, "json", 4), filepath.Join(t.TempDir(), "six.json")
	res := testkit.Must(format.ReadResultFile(saved))
	if res.Complete || res.Run.Seed != six.Run.Seed || fmt.Sprint(res.Points) != fmt.Sprint(six.Points[3:4]) {
		t.Errorf("the download holds %+v", res)
	}
	if err := format.WriteInstanceFile(instance, in, format.WriteOptions{Layout: format.LayoutJSON}); err != nil {
		t.Fatal(err)
	}
	var out bytes.Buffer
	if code := cli.Run(t.Context(), []string{"check", instance, saved}, &out, &out); code != 0 {
		t.Errorf("check exits with %d: %s", code, &out)
	}

	open(ctx, t, large(500))
	do(ctx, t, chromedp.SendKeys(chromedp.ID("front"), kb.End))
	shows(ctx, t, "Point 500 of 500", "machine 20")
	fits(ctx, t, "large")
	printsOnOnePage(ctx, t, "large")
}

func TestPageOfSparseResults(t *testing.T) {
	ctx := browsertest.Start(t)
	plain := testkit.Must(greenfront.Solve(t.Context(), testkit.Worked(), greenfront.Options{}))
	open(ctx, t, report.Source{Label: "none", Result: result.New(testkit.Worked(), "milp")},
		report.Source{Label: "plain", Result: plain})
	shows(ctx, t, "none: milp, no solution found", "Makespan 93 min\n", "proven optimal")

	open(ctx, t, report.Source{Label: "bare", Result: &result.Result{
		Version: 1, Method: "epsilon", Stopped: result.StoppedFinished, Points: []result.Point{
			{Makespan: 27.5, Energy: 59.6, Schedule: [][]result.Task{{{Job: 2, Mode: 2, Start: 7, End: 27.5}}, {}}},
		}}})
	shows(ctx, t, "partial front", "Makespan 27.5 min, energy 59.6 kWh", "machine 2", "mode 2")

	open(ctx, t, report.Source{Label: "knapsack", Result: &result.Result{
		Version: 1, Method: "epsilon", Stopped: result.StoppedFinished,
		Objectives: []result.Objective{{Name: "profit", Maximize: true}, {Name: "risk"}},
		Points:     []result.Point{{Objectives: []result.Number{3, -4}, Values: map[string]float64{"item7": 1}}},
	}})
	shows(ctx, t, "profit (maximised) 3, risk (minimised) -4", "item7")
	if res := testkit.Must(format.ReadResultFile(download(ctx, t, "json", 1))); res.Points[0].Values["item7"] != 1 {
		t.Errorf("the download holds %+v", res)
	}
}

func TestPageIsCompact(t *testing.T) {
	var page bytes.Buffer
	if err := testkit.Must(report.New(large(2000))).WriteHTML(&page); err != nil || page.Len() > 1<<20 {
		t.Errorf("2,000 points of 250 jobs take %d bytes (%v)", page.Len(), err)
	}
}
