package exchange

import (
	"errors"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/greenfront/greenfront/internal/testkit"
	"github.com/greenfront/greenfront/model"
	"github.com/greenfront/greenfront/problem"
)

// One job of two minutes and 2 kWh. From minute 0 it costs 6, and from minute 4 it
// costs −2 and is 3 minutes late.
func oneJobOnAClock() *problem.Instance {
	return testkit.Must(problem.New(problem.Data{
		Processing: [][]float64{{2}}, Power: []float64{60}, Horizon: 10, Due: []float64{3}, Deadline: []float64{6},
		Price:  &problem.Profile{From: []float64{0, 4}, Value: []float64{3, -1}},
		Carbon: &problem.Profile{From: []float64{0}, Value: []float64{4}},
	}))
}

func TestFilesOnAClock(t *testing.T) {
	const (
		early = `{"makespan":2,"energy":2,"tardiness":0,"cost":6,"carbon":8,` +
			`"schedule":[[{"job":1,"mode":1,"setup_start":0,"start":0,"end":2}]]}`
		late = `{"makespan":6,"energy":2,"tardiness":3,"cost":-2,"carbon":8,` +
			`"schedule":[[{"job":1,"mode":1,"setup_start":4,"start":4,"end":6}]]}`
	)
	front := func(axes string, edits ...string) string {
		points := strings.NewReplacer(edits...).Replace(early + "," + late)
		return `{"version":2,"stopped":"finished","axes":[` + axes + `],"points":[` + points + "]}"
	}
	const pair = `"tardiness","cost"`
	for _, c := range [][2]string{
		{front(pair), "valid: (2 2)(6 2) "},
		{front(`"cost","tardiness"`), "violation: must rise in cost"},
		{front(`"makespan","carbon"`), "violation: dominates or repeats"},
		{front(pair, `"cost":-2`, `"cost":-2.00001`), "violation: point 2: the file says that the cost is -2.000010"},
		{front(pair, `"tardiness":3`, `"tardiness":2`), "violation: the tardiness is 2"},
		{front(pair, `"carbon":8`, `"carbon":7`), "violation: the carbon is 7"},
		{front(pair, `"setup_start":4`, `"setup_start":3`), "violation: the start of its setup is 3"},
		{front(pair, `"start":4`, `"start":4.2`), "violation: its start is 4.2"},
		{front(pair, `"start":4`, `"start":5`), "violation: after its deadline of 6"},
		{"# Objective value = -2\nrun_1_1_1_4 1\n", "valid: (6 2) cost"},
		{"# Objective value = 8\nx_1_0_1 1\nS_1 4\n", "valid: (6 2) carbon"},
		{"# Objective value = -3\nrun_1_1_1_4 1\n", "violation: and cost -2.000000"},
		{"x_1_0_1 1\nS_1 5\n", "violation: after its deadline of 6"},
	} {
		expect(t, outcome(oneJobOnAClock(), write(t, filepath.Join(t.TempDir(), "solution"), c[0])), c[1])
	}
}

func TestVersion2Folder(t *testing.T) {
	expect(t, outcome(oneJobOnAClock(), "testdata/v2"), "valid: (6 2)(2 2) ")
	for _, c := range [][3]string{
		{"capped.sol", "run_1_1_1_4 1\n", "violation: the tardiness 3.000000 is over the subproblem's cap"},
		{"weighted.sol", "# Objective value = -1\nrun_1_1_1_4 1\n", "violation: the schedule gives -0.5"},
		{"manifest.json", `{"version":2,"objectives":["cost"],"subproblems":[{}]}`, "unreadable: two different ones"},
	} {
		dir := t.TempDir()
		if err := os.CopyFS(dir, os.DirFS("testdata/v2")); err != nil {
			t.Fatal(err)
		}
		write(t, filepath.Join(dir, c[0]), c[1])
		expect(t, outcome(oneJobOnAClock(), dir), c[2])
	}
}

func TestFolderWritesTheSampleManifest(t *testing.T) {
	in, dir, pair := oneJobOnAClock(), t.TempDir(), problem.Pair{problem.Cost, problem.Tardiness}
	m := testkit.Must(model.Build(in, model.Settings{Objectives: pair[:1]})).MILP
	f := testkit.Must(NewFolder(in, dir, "epsilon", model.TimeIndexed, pair))
	capped := problem.Goal{Minimize: problem.Cost, MaxTardiness: problem.AtMost(0)}
	err := errors.Join(
		f.Add(t.Context(), "capped", "lp", capped, [2]float64{}, m),
		f.Add(t.Context(), "weighted", "lp", problem.Goal{}, [2]float64{1, 0.5}, m),
		f.Finish(),
	)
	got, _ := os.ReadFile(filepath.Join(dir, manifestName))
	if want, _ := os.ReadFile("testdata/v2/manifest.json"); err != nil || string(got) != string(want) {
		t.Errorf("got %s (%v)", got, err)
	}
}
