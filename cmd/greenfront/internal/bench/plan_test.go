package bench

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"
)

// anyFlags accepts every flag; the command line's tests use the real check.
type anyFlags struct{}

func (anyFlags) Traits(string, []string) (Traits, error) { return Traits{Seeded: true}, nil }
func (anyFlags) Check(string, []string, Traits) error    { return nil }

// load reads the sample plan with pairs of old and new text replaced.
func load(t *testing.T, changes ...string) (*Experiment, error) {
	t.Helper()
	text, err := os.ReadFile("testdata/v1.toml")
	if err != nil {
		t.Fatal(err)
	}
	path := filepath.Join(t.TempDir(), "plan.toml")
	if err := os.WriteFile(path, []byte(strings.NewReplacer(changes...).Replace(string(text))), 0o600); err != nil {
		t.Fatal(err)
	}
	p, err := ReadPlan(path, anyFlags{})
	if err != nil {
		return nil, err
	}
	return New(t.Context(), p, "testdata", t.TempDir())
}

func sampleExperiment(t *testing.T) *Experiment {
	t.Helper()
	e, err := load(t)
	if err != nil {
		t.Fatal(err)
	}
	return e
}

// A folder of results stays valid only while the names do.
func TestVersion1PlanKeepsItsRuns(t *testing.T) {
	e := sampleExperiment(t)
	if len(e.runs) != 6 {
		t.Fatalf("got %v", e.runs)
	}
	for i, want := range map[int]string{
		1: "runs/green_6_2_3_S9_3/A-seed2-4f087f678765.json: " +
			"solve --method=search --threads=2 --seed=2 --time-limit=60ms",
		5: "runs/green_6_3_3_S9_3/B-seed7-f160de0008aa.json: solve --method=la-alns --threads=1 --seed=7",
	} {
		if got := filepath.ToSlash(e.runs[i].Path) + ": " + e.runs[i].Command(); got != want {
			t.Errorf("got %s\nwant %s", got, want)
		}
	}
}

func TestBadPlans(t *testing.T) {
	for _, c := range [][3]string{
		{"version = 1", "version = 2\nnovelty = 1", "use a newer one"},
		{"version = 1", "", "must begin with version = 1"},
		{"seeds = [1, 2]", "seed = [1, 2]", `line 4: unknown key "seed"; the nearest known one is "seeds"`},
		{`label = "B"`, `lable = "B"`, `unknown key "lable"; the nearest known one is "label"`},
		{"[instances]", "[instance]", `the nearest known one is "instances"`},
		{"seed = 3", `time = "1s"`, `"time" belongs at the top`},
		{`["--method=search"]`, `"--method=search"`, `line 24, column 9: expected a list such as ["a", "b"]`},
		{`time = "none"`, `time = 30`, "expected text in quotes"},
		{"seeds = [7]", "seeds = [7, 7]", "none twice"},
		{`label = "B"`, `label = "a"`, "two methods have the label"},
		{"jobs = [6]", "jobs = [7]", "jobs lists 7, but the instances have only [6 8 10 12 15]"},
		{`set = "small"`, `files = ["x"]`, "are for a generated set"},
		{`column = "best"`, `column = "bets"`, `no column "bets"; the nearest is "best"`},
		{"seed = 3", "seed = 4", "no value for any of the instances"},
		{`"machines", "jobs"`, `"modes"`, "group is"},
	} {
		if _, err := load(t, c[0], c[1]); err == nil || !strings.Contains(err.Error(), c[2]) {
			t.Errorf("%s: got %v, want %s", c[1], err, c[2])
		}
	}
}

func TestTimeRules(t *testing.T) {
	for text, want := range map[string]time.Duration{
		"n*m*5ms": 2500 * time.Millisecond, "n × m/2 × 50 ms": 12500 * time.Millisecond, "1m*m": 10 * time.Minute,
		"1h30m": 90 * time.Minute, "n*n*1s/m": 250 * time.Second, "none": 0, "1ns": time.Millisecond,
	} {
		if rule, err := parseTimeRule(text); err != nil || rule.limit(50, 10) != want {
			t.Errorf("%s: got %v, %v", text, rule.limit(50, 10), err)
		}
	}
	for _, text := range []string{
		"30", "n*m", "1s*1s", "n/1s", "0s", "-1*5s", "n+1s", "1s/0", "inf*1s", "nan*1s", "*1s",
	} {
		if _, err := parseTimeRule(text); err == nil {
			t.Errorf("%s was accepted", text)
		}
	}
}

func FuzzPlan(f *testing.F) {
	f.Add("version = 1\ninstances.set = 'small'\n[[methods]]\nlabel = 'a'\ncommand = 'front'\ntime = 'n*1s'\n")
	f.Add("methods = [{x.y = 1}]\n[instances.jobs.z]\n")
	f.Fuzz(func(t *testing.T, text string) {
		p := &Plan{Seeds: []uint64{1}, Threads: new(1), Group: []string{"jobs"}}
		if p.decode(text) == nil && p.validate(anyFlags{}) == nil && p.Methods[0].rule.limit(250, 30) < 0 {
			t.Error("the time limit is negative")
		}
	})
}
