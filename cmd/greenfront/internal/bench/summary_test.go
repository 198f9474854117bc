package bench

import (
	"io"
	"math"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/plot/plotter"

	"github.com/greenfront/greenfront/format"
	"github.com/greenfront/greenfront/result"
)

// putResult gives a run a made-up result of 2 seconds; without values it found nothing.
func putResult(t *testing.T, e *Experiment, r *Run, stopped string, values ...result.Number) {
	t.Helper()
	res := &result.Result{Version: 1, Objective: "makespan", Stopped: stopped, Points: []result.Point{}}
	res.Instance.SHA256, res.Run.Seconds = r.instance.sha256, 2
	for i, v := range values {
		res.Points = []result.Point{{Makespan: v}}
		res.Run.Improvements = append(res.Run.Improvements, result.Improvement{Seconds: float64(i) / 2, Value: v})
	}
	if err := e.fill(r.Path, func(w io.Writer) error { return format.WriteResult(w, res, format.JSON) }); err != nil {
		t.Fatal(err)
	}
}

func TestOnlyAWholeRunIsDone(t *testing.T) {
	e := sampleExperiment(t)
	for i, stopped := range []string{
		result.StoppedFinished, result.StoppedTimeLimit, result.StoppedInterrupted, result.StoppedSolverError,
	} {
		putResult(t, e, e.runs[i], stopped, 1)
	}
	if err := e.write(e.runs[4].Path, []byte(`{"version": 1, "poi`)); err != nil {
		t.Fatal(err)
	}
	missing, total, err := e.Missing(t.Context(), Shard{})
	if err != nil || total != 6 || !slices.Equal(missing, e.runs[2:]) {
		t.Errorf("got %v of %d, %v", missing, total, err)
	}
}

func TestSummaryOfWorkedValues(t *testing.T) {
	e := sampleExperiment(t) // The first instance's best known is 200, so its target is 205.
	for i, values := range [][]result.Number{{300, 205, 190}, {250, 206}, {}, {90}, {100}, {80}} {
		putResult(t, e, e.runs[i], result.StoppedTimeLimit, values...)
	}
	page, lacking, err := e.Summarize(t.Context())
	if err != nil || lacking != 0 {
		t.Fatal(lacking, err)
	}
	for name, lines := range map[string][]string{
		"summary.md": {
			"| 2 | 6 | 1 | -1.00 |\n| 3 | 6 | 1 | – |\n| all | all | 2 | -1.00 (1 of 2) |",
			"| 3 | 6 | 1 | 95.00 | **80.00** |\n| all | all | 2 | 146.50 ± 72.83 | 80.00 (1 of 2) |",
			"| none | 1 | 2 of 2 | 2 | 1 |",
		},
		"summary.csv": {"deviation,A,,2,6,1,2,-1.000000,,-5.000000,3.000000"},
		"summary.tex": {`3 & 6 & 1 & 95.00 & \textbf{80.00} \\`},
		"runs.csv":    {",200.000000,0.500000,runs/", ",200.000000,+Inf,runs/"},
	} {
		text, err := os.ReadFile(filepath.Join(filepath.Dir(page), name))
		for _, line := range lines {
			if !strings.Contains(string(text), line) {
				t.Errorf("%s lacks %s: %v\n%s", name, line, err, text)
			}
		}
	}
}

func TestRunsThatMissTheTargetKeepTheCurveDown(t *testing.T) {
	got := distribution([]float64{3, math.Inf(1), 1, math.Inf(1)}, 5)
	if !slices.Equal(got, plotter.XYs{{}, {X: 1, Y: 0.25}, {X: 3, Y: 0.5}, {X: 5, Y: 0.5}}) {
		t.Errorf("got %v", got)
	}
}

func TestALiveShardKeepsItsTemporaryFile(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("Windows itself protects a file that is open")
	}
	e := sampleExperiment(t)
	open := func() func() {
		release, err := e.Open()
		if err != nil {
			t.Fatal(err)
		}
		return release
	}
	releaseLive, temp := open(), filepath.Join(runsFolder, "a", ".greenfront-X.tmp")
	if err := e.write(temp, nil); err != nil {
		t.Fatal(err)
	}
	open()()
	if _, err := os.Stat(filepath.Join(e.dir, temp)); err != nil {
		t.Error("another process removed it:", err)
	}
	releaseLive()
	if _, err := os.Stat(filepath.Join(e.dir, temp)); err == nil {
		t.Error("the last process left it")
	}
}

func TestANewerFolderIsRefused(t *testing.T) {
	e := sampleExperiment(t)
	if err := e.write(markerFile, []byte(`{"version": 2}`)); err != nil {
		t.Fatal(err)
	}
	if _, err := e.Open(); err == nil || !strings.Contains(err.Error(), "use a newer greenfront") {
		t.Errorf("got %v", err)
	}
}

func TestSlurmText(t *testing.T) {
	if got := ranges([]int{1, 2, 3, 5, 7, 8}); got != "1-3,5,7-8" {
		t.Errorf("got %s", got)
	}
	if got := shellQuote(`it's $(x)`); got != `'it'\''s $(x)'` {
		t.Errorf("got %s", got)
	}
}
