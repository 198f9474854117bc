package report_test

import (
	"bytes"
	"fmt"
	"reflect"
	"testing"

	"github.com/chromedp/chromedp"

	"github.com/greenfront/greenfront"
	"github.com/greenfront/greenfront/cmd/greenfront/internal/exchange"
	"github.com/greenfront/greenfront/cmd/greenfront/internal/report"
	"github.com/greenfront/greenfront/format"
	"github.com/greenfront/greenfront/internal/testkit"
	"github.com/greenfront/greenfront/internal/testkit/browsertest"
	"github.com/greenfront/greenfront/internal/testkit/solvertest"
	"github.com/greenfront/greenfront/lpreader"
	"github.com/greenfront/greenfront/milp"
)

const testdata = "../../../../testdata/"

func frontOfModel(t *testing.T, m *milp.Model, points int) report.Source {
	o := greenfront.Options{Points: points, Backend: solvertest.Require(t, "highs")}
	return report.Source{Label: "model", Result: testkit.Must(greenfront.FrontMILP(t.Context(), m, o))}
}

func TestPageOfThreeObjectives(t *testing.T) {
	ctx, m := browsertest.Start(t), testkit.Must(lpreader.ReadFile(testdata+"projects.lp"))
	all, sample := frontOfModel(t, m, greenfront.AllPoints), frontOfModel(t, m, 6)
	open(ctx, t, all, sample)
	shows(ctx, t, "trade profit against carbon_saved and risk", "the knee, proven", "risk (minimised)")
	fits(ctx, t, "three")
	printsOnOnePage(ctx, t, "three")

	last := all.Points[len(all.Points)-1]
	at := browsertest.Eval[[]float64](ctx, t, `{
		const box = $('lines').getBoundingClientRect(), {parallel} = page, p = page.series[0].points.at(-1);
		[box.left + parallel.x(0), box.top + parallel.y(0, p)]
	}`)
	do(ctx, t, chromedp.MouseClickXY(at[0], at[1]))
	shows(ctx, t, fmt.Sprintf("profit (maximised) %v,", float64(last.Objectives[0])))
	got := browsertest.Eval[float64](ctx, t, `$('across').selectedIndex = 2, $('across').onchange(),
		page.select(page.series[0], Infinity), page.point.x`)
	saved := testkit.Must(format.ReadResultFile(download(ctx, t, "json", len(all.Points))))
	if got != float64(last.Objectives[2]) || !reflect.DeepEqual(saved.Points[0], last) {
		t.Errorf("the scatter has %v across, and the download %+v", got, saved.Points)
	}

	var figure bytes.Buffer
	testkit.Must(0, testkit.Must(testkit.Must(report.New(all, sample)).Front("png")).Write(&figure))
	keep("three.png", figure.Bytes())
}

func TestPageOfAnEditedModel(t *testing.T) {
	ctx, m := browsertest.Start(t), testkit.Must(lpreader.ReadFile(testdata+"models/edited.lp"))
	in, _, err := format.ReadInstanceFile(testdata + "classroom.json")
	m.Objectives[1].Constant = 1000
	edited := frontOfModel(t, m, greenfront.AllPoints)
	edited.Result = testkit.Must(exchange.WithSchedules(edited.Result, testkit.Must(in, err)))
	open(ctx, t, edited)
	shows(ctx, t, "complete front of the edited model", "energy (minimised) 1084", "Its schedule has makespan",
		"machine 2")
	fits(ctx, t, "edited")
	browsertest.Eval[bool](ctx, t, "page.select(page.current, 0), true")
	if saved := testkit.Must(format.ReadResultFile(download(ctx, t, "json", 1))); !reflect.DeepEqual(saved.Points[0],
		edited.Points[0]) {
		t.Errorf("the download holds %+v", saved.Points)
	}

	original := testkit.Must(greenfront.Front(t.Context(), in, greenfront.Options{}))
	open(ctx, t, edited, report.Source{Label: "original", Result: original})
	shows(ctx, t, "schedules of the edited model", "without a proof", "Makespan ")
}
