package format

import (
	"bytes"
	"encoding/json"
	"io"
	"math"
	"os"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"

	"github.com/greenfront/greenfront/problem"
	"github.com/greenfront/greenfront/result"
)

func resultText(res *Result, kind Kind) string {
	var b bytes.Buffer
	must(0, WriteResult(&b, res, kind))
	return b.String()
}

func wantText(t *testing.T, text string, parts ...string) {
	t.Helper()
	squeezed := strings.Join(strings.Fields(text), " ")
	for _, part := range parts {
		if absent, ok := strings.CutPrefix(part, "!"); strings.Contains(squeezed, absent) == ok {
			t.Errorf("want %q in\n%s", part, text)
		}
	}
}

// curve returns a front on the hyperbola x·y = n, whose knee is at √n.
func curve(n int) *Result {
	res := &Result{Version: 1, Method: "search", Stopped: StoppedFinished}
	for x := 1; x <= n; x++ {
		res.Points = append(res.Points,
			Point{Makespan: Number(x), Energy: Number(math.Round(1e6*float64(n)/float64(x)) / 1e6)})
	}
	return res
}

func knapsack() *Result {
	return &Result{
		Version: 1, Method: "epsilon", Stopped: StoppedFinished,
		Objectives: []Objective{{Name: "=profit", Maximize: true}, {Name: "cost", Maximize: false}},
		Points: []Point{
			{Objectives: []Number{-1, -2}, Proven: true, Values: map[string]float64{"-x": 1, "y": 0.5}},
			{Objectives: []Number{3, 4}, Values: map[string]float64{}},
		},
	}
}

func TestResultRoundTrip(t *testing.T) {
	sample := must(ReadResultFile("testdata/v1/result.json"))
	sample.Notes = []string{`a "note", with: {marks} \`}
	for _, res := range []*Result{sample, knapsack(), {Version: 1, Stopped: StoppedInterrupted, Points: []Point{}}} {
		text := resultText(res, JSON)
		if back, err := readResult(strings.NewReader(text)); err != nil || !reflect.DeepEqual(back, res) {
			t.Errorf("got %+v, %v from\n%s", back, err, text)
		}
		if strings.Count(text, "\n  {") != len(res.Points) {
			t.Errorf("not one point a line:\n%s", text)
		}
	}
	wantText(t, resultText(knapsack(), JSON), `"objectives": [-1.000000, -2.000000]`, "!makespan", "!energy",
		"!schedule")
}

// The hand-written points must keep up with the fields of Point and Task.
func TestJSONAgreesWithTheTags(t *testing.T) {
	res := must(ReadResultFile("testdata/v1/result.json"))
	var ours, theirs any
	must(0, json.Unmarshal([]byte(resultText(res, JSON)), &ours))
	must(0, json.Unmarshal(must(json.Marshal(res)), &theirs))
	if !reflect.DeepEqual(ours, theirs) {
		t.Errorf("got %v\nwant %v", ours, theirs)
	}
}

// The sample is never rewritten: every later release must read it.
func TestVersion1Result(t *testing.T) {
	in, res := instanceAt(t, "testdata/v1/instance.json"), must(ReadResultFile("testdata/v1/result.json"))
	if res.Instance.SHA256 != in.Fingerprint() || len(res.Points) != 3 || res.Run.Seed != 7 ||
		len(res.LowerBoundCurve) != 1 || !res.Starts[0].Accepted {
		t.Errorf("got %+v", res)
	}
	for at, s := range must(ReadSchedules("testdata/v1/result.json", in)) {
		if p := must(NewPoint(in, s)); !reflect.DeepEqual(p, res.Points[at]) {
			t.Errorf("got %v, want %v", res.Points[at], p)
		}
	}
}

const leanResult = `{"version": 1, "instance": {"name": "w", "sha256": "0"}, "method": "epsilon", "later": [1],
 "complete": false, "stopped": "finished",
 "points": [{"makespan": 27.833333, "energy": 59.6, "proven": true,
   "schedule": [[{"job": 2, "mode": 1, "start": 7, "end": 27.833333}], []]},
  {"makespan": 30, "energy": 50, "proven": true, "schedule": [[], [{"job": 1, "mode": 1, "start": 0, "end": 30}]]}]}`

func TestReadResult(t *testing.T) {
	lean := must(readResult(strings.NewReader(leanResult)))
	if lean.Points[0].Energy != 59.6 || lean.Points[0].Schedule[0][0].Job != 2 {
		t.Errorf("got %+v", lean)
	}
	for _, c := range [][3]string{
		{`"version": 1`, `"version": 4, "stopped": 5`, "the file has version 4"},
		{`"version": 1,`, "", `"version" is missing`},
		{`"points"`, `"point"`, "it is not a result file"},
		{`"finished"`, `"done"`, `stopped: found "done"`},
		{`"makespan": 30`, `"makespan": 20`, "point 2: the points must rise in makespan"},
		{`"energy": 50`, `"energy": 59.6`, "points 1 and 2: one dominates"},
		{`"energy": 50, `, "", "point 2: it needs a makespan and an energy"},
		{`"job": 1`, `"job": 0`, "point 2: there is no job 0"},
		{`"job": 1`, `"job": "1"`, "line 5, column 78: points.schedule.job: a JSON string does not belong here"},
		{`[[], [`, `[[`, "point 2: the schedule has 1 machine"},
		{`30}]]}]}`, `30}]]}`, "line 5, column"},
	} {
		_, err := readResult(strings.NewReader(strings.Replace(leanResult, c[0], c[1], 1)))
		wantError(t, err, c[2])
	}
	dominated := knapsack()
	dominated.Objectives[1].Maximize = true
	wantError(t, (resultFile{dominated}).validate(), "one dominates the other")
}

func TestReadSolutionLayout(t *testing.T) {
	in := instanceOf(t,
		`{"processing": [[1, 2, 3], [1, 2, 3]], "modes": [{"speed": 2, "power": 1}, {"speed": 1, "power": 1}]}`)
	const first = "2\n3 2 0 1\n0\n\nTotal makespan: 6\n"
	got := must(readSchedules(strings.NewReader(first+first+"2\n1 0\n2 1 2\n"), in))
	want := problem.Schedule{{{Job: 2, Mode: 1}, {Job: 0, Mode: 1}, {Job: 1, Mode: 1}}, nil}
	if len(got) != 2 || !reflect.DeepEqual(got[0], want) {
		t.Errorf("got %v", got)
	}
	for text, want := range map[string]string{
		"2\n2 0 1\n0\n":   "job 3 is on no machine",
		"2\n2 0 1 2\n0\n": "line 2: jobs of machine 1 of 2: the count is 2, but the line lists 3 jobs",
		"2\n3 1 2 3\n0\n": "3 is not a job from 0 to 2", "3\n": "the schedule has 3 machines",
		"2\n3 0 1 2\n": "ends too soon", leanResult: "point 1: job 1 is on no machine",
	} {
		_, err := readSchedules(strings.NewReader(text), in)
		wantError(t, err, want)
	}
}

func TestFrontTable(t *testing.T) {
	res := curve(10_000)
	text := resultText(res, Table)
	wantText(t, text, "Method: search", "partial front, 10000 points", "1 1 min 10000.00 fastest",
		"100 1 h 40 min 100.00 knee",
		"10000 6 d 22 h 40 min 1.00 least energy", "Showing 12 of 10000 points", "!proven", "!complete")
	if strings.Count(resultText(res, CSV), "\n") != 10_001 {
		t.Error("the CSV lacks points")
	}
	res = curve(2)
	res.Stopped, res.Reason = StoppedTimeLimit, "after 2 solves"
	res.Notes = []string{"a\x1b[2J\nb"}
	res.Points[1].Proven = true
	res.LowerBoundCurve = []Corner{{Makespan: 1, Energy: 1.5}, {Makespan: 1.9, Energy: 1}}
	wantText(t, resultText(res, Table), "1 proven nondominated", "(stopped at the time limit: after 2 solves)",
		`Note: a\x1b[2J\nb`,
		"gap at most 25.00%", "least energy, proven", "!fastest, proven", "!Showing", "!complete")
	res = curve(1)
	res.Complete, res.Points[0].Proven = true, true
	wantText(t, resultText(res, Table), "complete front, 1 point, all proven", "!partial", "!knee")
	wantText(t, resultText(knapsack(), Table), "point =profit (maximise) cost (minimise) 1 -1 -2 proven 2 3 4",
		"!fastest")
}

func TestScheduleTable(t *testing.T) {
	in := instanceOf(t, `{"processing": [[20, 25], [1, 1]], "setup": [[[0, 1], [4, 0]], [[0, 0], [0, 0]]], `+
		`"jobs": ["red", "\u001b]0;x"], "machines": ["old", "new"]}`)
	res, bound := NewResult(in, "milp"), Number(40)
	res.Objective, res.LowerBound = "makespan", &bound
	res.Starts = []Start{{Makespan: 49, Source: "user", Accepted: true}}
	res.Points = append(res.Points, must(NewPoint(in, problem.Schedule{{{Job: 1}, {Job: 0}}, nil})))
	wantText(t, resultText(res, Table), "Makespan: 49 min", "lower bound 40 min, gap 18.37%",
		"from user, makespan 49 min; the solver accepted it",
		`old \x1b]0;x 0.00 0.00 25.00 red 4.00 29.00 49.00 new (idle)`, "!kWh", "!proven", "!optimal", "!\x1b")
	res.Points[0].Proven = true
	wantText(t, resultText(res, Table), "Status: proven optimal")
}

func TestGeneralResultInCells(t *testing.T) {
	wantText(t, resultText(knapsack(), CSV),
		"'=profit,cost,proven,values,complete,stopped,proof -1.000000,-2.000000,true,'-x=1 y=0.5,false,finished,")
	book := must(excelize.OpenReader(strings.NewReader(resultText(knapsack(), XLSX))))
	got := [][]string{must(book.GetRows("front"))[2], must(book.GetRows("values"))[2]}
	if want := [][]string{{"3", "4", "false", "2"}, {"1", "y", "0.5"}}; !reflect.DeepEqual(got, want) {
		t.Errorf("got %q", got)
	}
}

func TestWriteResultFailures(t *testing.T) {
	res := curve(2)
	closed := must(os.Create(t.TempDir() + "/closed"))
	must(0, closed.Close())
	for _, kind := range []Kind{Table, JSON, CSV, XLSX} {
		wantError(t, WriteResult(closed, res, kind), "closed")
	}
	res.Points[1].Energy = Number(math.Inf(1))
	wantError(t, WriteResult(io.Discard, res, JSON), "point 2: a number is not finite")
	_, err := KindOf("out.xls")
	wantError(t, err, "the extension must be")
}

// The sample is never rewritten: every later release must read it.
func TestVersion3Result(t *testing.T) {
	res := must(ReadResultFile("testdata/v3/result.json"))
	if len(res.Objectives) != 3 || res.Objectives[2].Name != "risk" || res.Objectives[2].Maximize ||
		res.Run.Nodes != 63 || len(res.Points) != 4 {
		t.Fatalf("got %+v", res)
	}
	p := res.Points[1]
	if !slices.Equal(p.Objectives, []result.Number{16, 19, 6}) || p.Values["pump"] != 1 || !p.Proven {
		t.Errorf("point 2 is %+v", p)
	}
}
