package compare

import (
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

const (
	knapsack = `{"version": 1, "instance": {"name": "k", "sha256": "aa"}, "method": "epsilon", "stopped": "finished",
		"objectives": [{"name": "profit", "maximize": true}, {"name": "weight"}],
		"points": [{"objectives": [1, 1]}, {"objectives": [4, 2]}, {"objectives": [5, 5]}]}`
	thirds = `{"version": 1, "instance": {"name": "t", "sha256": "bb"}, "method": "exact", "stopped": "finished",
		"points": [{"makespan": 0.333333333, "energy": 9.0000005}, {"makespan": 0.666666667, "energy": 2.0000005}]}`
)

func compareTexts(t *testing.T, o Options, texts ...string) (*Report, error) {
	t.Helper()
	var paths []string
	for _, text := range texts {
		paths = append(paths, filepath.Join(t.TempDir(), "front"))
		if err := os.WriteFile(paths[len(paths)-1], []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	return Files(paths, o)
}

func TestTwinsScoreTheSame(t *testing.T) {
	for twin, result := range map[string]string{
		"0.333333,9.000001\n0.666667,2.000000\n":                                       thirds,
		"\ufeffRun 7\r\nEnergy (kWh);Makespan\r\n2,000001;0,666667\r\n9;0,333333\r\n":  thirds,
		"id,makespan,energy\n1,0.333333,9\n2,0.666667,2\n3,7,7\n":                      thirds,
		"# energy makespan\n9 0.333333\n2 0.666667\n":                                  thirds,
		"weight,profit\n1,1\n2,4\n5,5\n":                                               knapsack,
		"profit,weight,proven,values\n1,1,true,x=1\n4,2,true,x=2\n5,5,false,x=1 y=1\n": knapsack,
	} {
		r, err := compareTexts(t, Options{}, result, twin)
		if err != nil {
			t.Fatal(err)
		}
		for _, f := range r.Fronts {
			if f.Points != r.JointPoints || f.IGDPlus != 0 || f.Epsilon != 0 ||
				!slices.Equal(f.Coverage, []float64{1, 1}) {
				t.Errorf("%q: %+v", twin, f.Score)
			}
		}
	}
}

func TestAFrontHasNoNamesSoEveryCommentIsSkipped(t *testing.T) {
	var s source
	err := s.parse("# run 7; seed 2\n#\n-1,2\n# 3,5\n## the rest\n4,-6\n")
	if want := []Point{{X: -1, Y: 2}, {X: 4, Y: -6}}; err != nil || !slices.Equal(s.points, want) {
		t.Errorf("got %v, %v", s.points, err)
	}
}

func TestTinyValuesStayApart(t *testing.T) {
	r, err := compareTexts(t, Options{}, "0,3e-8\n2e-8,0\n", "0,4e-8\n3e-8,0\n")
	if err != nil || r.Fronts[1].Points != 2 || r.Fronts[1].Coverage[0] != 0 {
		t.Errorf("got %+v, %v", r, err)
	}
}

func TestMaximisedObjective(t *testing.T) {
	r, err := compareTexts(t, Options{Reference: []float64{0, 6}}, knapsack, "4,2")
	if err != nil {
		t.Fatal(err)
	}
	whole, part := r.Fronts[0], r.Fronts[1]
	if r.Ideal[0] != 5 || whole.Hypervolume != 18 || part.Hypervolume != 16 ||
		math.Abs(part.ScaledHypervolume-0.64) > 1e-12 ||
		math.Abs(part.Epsilon-0.2) > 1e-12 || part.Coverage[0] != 1.0/3 {
		t.Errorf("got %+v", r)
	}
}

func TestRefusals(t *testing.T) {
	for _, c := range []struct {
		text string
		o    Options
		want string
	}{
		{knapsack, Options{}, "different instances"},
		{"makespan,energy\n", Options{}, "holds no point"},
		{"1,2,3\n", Options{}, "line 1: expected 2 values but found 3"},
		{"makespan,energy\n1,5,2,5\n", Options{}, "line 2 has more values than the header"},
		{"1x,2x\n3,4\n", Options{}, `line 1, column 1: "1x" is not a number`},
		{"1,2\n#DIV/0!,4\n", Options{}, `"#DIV/0!" is not a number`},
		{"1,2\n#N/A,4\n", Options{}, `line 2, column 1: "#N/A" is not a number`},
		{"1,2\n#12,4\n", Options{}, `line 2, column 1: "#12" is not a number`},
		{"1,2\nmean,4\n", Options{}, "line 2, column 1"},
		{"1,2\n", Options{Reference: []float64{0.1, 20}}, "must be worse in every"},
		{"1,2\n", Options{Maximize: "both"}, "for CSV files alone"},
	} {
		if _, err := compareTexts(t, c.o, thirds, c.text); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%q: got %v, want %s", c.text, err, c.want)
		}
	}
}

const (
	onAClock   = `{"version": 2, "instance": {"name": "c", "sha256": "cc", "step": 1}, "stopped": "finished", `
	lateOrDear = onAClock + `"axes": ["tardiness", "cost"], "points": [
		{"makespan": 9, "energy": 5, "tardiness": 0, "cost": -1.3333333333},
		{"makespan": 8, "energy": 5, "tardiness": 7, "cost": -4.6666666667}]}`
	cheapest = onAClock + `"objective": "cost", "points": [{"makespan": 8, "energy": 5, "tardiness": 7, "cost": -5}]}`
)

func TestObjectivesAreMatchedByName(t *testing.T) {
	for _, twin := range []string{
		"tardiness,cost\n0.000000,-1.333333\n7.000000,-4.666667\n",
		"Energy cost (EUR);Weighted tardiness\n-1,333333;0\n-4,666667;7\n",
		"cost,lateness\n-1.333333,0\n-4.666667,7\n",
		"# cost tardiness\n-1.333333 0\n-4.666667 7\n",
		"# cost tardiness\n-1.333333,0\n-4.666667,7\n",
		"makespan,energy,cost,tardiness\n9,5,-1.333333,0\n8,5,-4.666667,7\n",
		"cost,tardiness,proven,schedule,makespan,energy\n-4.666667,7,true,x,8,5\n-1.333333,0,true,x,9,5\n",
		onAClock + `"axes": ["cost", "tardiness"], "points": [
			{"makespan": 8, "energy": 5, "tardiness": 7, "cost": -4.6666666667},
			{"makespan": 9, "energy": 5, "tardiness": 0, "cost": -1.3333333333}]}`,
	} {
		for _, texts := range [][]string{{lateOrDear, twin}, {twin, lateOrDear}} {
			r, err := compareTexts(t, Options{}, texts...)
			if err != nil || r.JointPoints != 2 || r.Fronts[0].Coverage[1] != 1 || r.Fronts[1].Coverage[0] != 1 {
				t.Errorf("%q: got %+v, %v", texts, r, err)
			}
		}
	}
}

func TestASingleScheduleJoinsAnyPair(t *testing.T) {
	r, err := compareTexts(t, Options{Reference: []float64{10, -1}}, cheapest, "makespan,cost\n9,-2\n")
	if err != nil || r.Fronts[0].Hypervolume != 8 || r.Fronts[1].Hypervolume != 1 {
		t.Errorf("got %+v, %v", r, err)
	}
}

func TestOtherObjectivesAreRefused(t *testing.T) {
	for _, c := range [][3]string{
		{lateOrDear, "makespan,cost\n1,2\n", `is a front of "makespan" and "cost", but`},
		{lateOrDear, "f1,carbon\n1,2\n", `is one of "tardiness" and "cost"`},
		{lateOrDear, "makespan,energy,cost\n1,2,3\n", "compare fronts of the same objectives"},
		{lateOrDear, onAClock + `"points": [{"makespan": 1, "energy": 1}]}`, `a front of "makespan" and "energy"`},
		{"makespan,cost\n1,2\n", "makespan,CO₂\n1,2\n", "compare fronts of the same objectives"},
		{cheapest, "cost,carbon\n1,2\n", "its instance has no carbon"},
	} {
		if _, err := compareTexts(t, Options{}, c[0], c[1]); err == nil || !strings.Contains(err.Error(), c[2]) {
			t.Errorf("%q: got %v, want %s", c[1], err, c[2])
		}
	}
}

func FuzzCSVFront(f *testing.F) {
	f.Add("title\nenergy;makespan\n1,5;\"2\"\n")
	f.Add("1 2\n3\t4\n")
	f.Fuzz(func(t *testing.T, text string) {
		var s source
		if s.parse(text) == nil && len(s.points) > 0 {
			if score := Measure([][]Point{s.points}, nil).Fronts[0]; score.IGDPlus != 0 || score.Coverage[0] != 1 {
				t.Errorf("a front differs from itself: %+v", score)
			}
		}
	})
}
