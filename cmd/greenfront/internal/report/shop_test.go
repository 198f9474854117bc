package report_test

import (
	"bytes"
	"context"
	"testing"

	"github.com/chromedp/chromedp"

	"github.com/greenfront/greenfront"
	"github.com/greenfront/greenfront/cmd/greenfront/internal/report"
	"github.com/greenfront/greenfront/format"
	"github.com/greenfront/greenfront/internal/testkit"
	"github.com/greenfront/greenfront/internal/testkit/browsertest"
	"github.com/greenfront/greenfront/result"
)

// legibleLabels counts the jobs' labels that are within their lanes and touch no other.
func legibleLabels(ctx context.Context, t *testing.T) int {
	t.Helper()
	return browsertest.Eval[int](ctx, t, `{
		const boxes = [...document.querySelectorAll('.label')].map(e => e.getBoundingClientRect()), lane = laneBox();
		const touch = (a, b) => a !== b && a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom;
		boxes.filter(a => a.left > lane.left - 1 && a.right < lane.right + 1 && !boxes.some(b => touch(a, b))).length
	}`)
}

func TestPageOfAShop(t *testing.T) {
	in, _, err := format.ReadInstanceFile("../../../../testdata/shops/moulding")
	o := greenfront.Options{Method: "search", Iterations: 200_000}
	shop := report.Source{Label: "shop", Result: testkit.Must(greenfront.Front(t.Context(), testkit.Must(in, err), o))}
	shop.Baseline = &result.Corner{ClockValues: result.ClockValues{
		Tardiness: shop.Points[len(shop.Points)/2].Tardiness, Cost: shop.Points[0].Cost,
	}}
	ctx := browsertest.Start(t)
	open(ctx, t, shop)
	shows(ctx, t, "trade tardiness against cost: the first", "of 40 jobs late", "The given plan has", "Housing ABS")
	fits(ctx, t, "shop")
	printsOnOnePage(ctx, t, "shop")
	for _, width := range []int64{375, 1280} {
		do(ctx, t, chromedp.EmulateViewport(width, 800))
		browsertest.Eval[bool](ctx, t, "onresize(), true")
		if got := legibleLabels(ctx, t); got != 40 {
			t.Errorf("%d of 40 labels are legible at %d pixels", got, width)
		}
	}
	count := func(expression string) int { return browsertest.Eval[int](ctx, t, expression) }
	const colours = `new Set([...document.querySelectorAll('.bars .job')].map(e => e.style.background)).size`
	if got := count(colours); got != 6 {
		t.Errorf("six families have %d colours", got)
	}

	for range 4 {
		do(ctx, t, chromedp.Click(chromedp.ID("zoom-in")))
	}
	if got := count("Math.round(page.chart.end / page.chart.length)"); got != 16 || legibleLabels(ctx, t) > 20 {
		t.Errorf("the chart is zoomed %d times, with %d labels", got, legibleLabels(ctx, t))
	}
	do(ctx, t, chromedp.SendKeys(chromedp.ID("search"), "24002"))
	shows(ctx, t, "WO-24002: ", "family: Lens PC clear; Customer: Customer A")
	if got := count(`document.querySelectorAll('.label.found').length`); got != 1 {
		t.Errorf("%d labels are marked as found", got)
	}
	fits(ctx, t, "zoomed")
	do(ctx, t, chromedp.Click(chromedp.ID("zoom-all")), chromedp.SendKeys(chromedp.ID("search"), "x"))
	shows(ctx, t, "No jobs match")

	var figure bytes.Buffer
	testkit.Must(0, testkit.Must(testkit.Must(report.New(shop)).Gantt("svg", 1)).Write(&figure))
	keep("shop.svg", figure.Bytes())
	contains(t, figure.String(), "Housing ABS", "short labels leave out WO-240")
}

func TestEqualFrontsBothShow(t *testing.T) {
	ctx := browsertest.Start(t)
	_, six := awkward(t)
	open(ctx, t, six, report.Source{Label: "again", Result: six.Result})
	fits(ctx, t, "equal")
	pixels := browsertest.Eval[[]int](ctx, t, `{
		const {width, height} = $('plot'), rgba = $('plot').getContext('2d').getImageData(0, 0, width, height).data;
		const pixelsOf = colour => rgba.filter((_, at) => at % 4 === 0 && colour.every((v, k) => rgba[at + k] === v));
		page.series.map(s => pixelsOf([1, 3, 5].map(at => parseInt(s.colour.slice(at, at + 2), 16))).length)
	}`)
	if min(pixels[0], pixels[1]) < 10*len(six.Points) {
		t.Errorf("the two results have %v pixels", pixels)
	}
}
