package cli_test

import (
	"bufio"
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/greenfront/greenfront/cmd/greenfront/internal/cli"
	"github.com/greenfront/greenfront/format"
	"github.com/greenfront/greenfront/internal/files/atomicfile"
)

const benchRuns = 12

const benchPlan = `version = 1
seeds = [1, 2]
instances = {set = "small", jobs = [6], setups = [49]}
methods = [
  {label = "exact", command = "front", flags = ["--method=exact"]},
  {label = "search", command = "solve", flags = ["--method=search", "--iterations=2000", "--lp-bound=false"]},
]`

// benchProcess is a real process, since bench starts its own program again.
func benchProcess(t *testing.T, plan, dir string, flags ...string) *exec.Cmd {
	t.Helper()
	path := filepath.Join(t.TempDir(), "plan.toml")
	if err := os.WriteFile(path, []byte(plan), 0o600); err != nil {
		t.Fatal(err)
	}
	return exec.CommandContext(t.Context(), "greenfront", append([]string{"bench", path, "-o", dir}, flags...)...)
}

func benchToEnd(t *testing.T, dir string, flags ...string) {
	t.Helper()
	if out, err := benchProcess(t, benchPlan, dir, flags...).CombinedOutput(); err != nil {
		t.Fatalf("%v\n%s", err, out)
	}
}

// benchPoints returns the points of each result, and counts temporary files. It
// fails on a damaged result or instance.
func benchPoints(t *testing.T, dir string) (points map[string]string, temporary int) {
	t.Helper()
	points = map[string]string{}
	err := filepath.WalkDir(dir, func(path string, _ fs.DirEntry, err error) error {
		switch name := filepath.ToSlash(strings.TrimPrefix(path, dir)); {
		case atomicfile.IsTemp(path):
			temporary++
		case strings.HasPrefix(name, "/instances/"):
			_, _, err = format.ReadInstanceFile(path)
		case strings.HasPrefix(name, "/runs/") && filepath.Ext(name) != "":
			res, err := format.ReadResultFile(path)
			if err != nil {
				return err
			}
			text, err := json.Marshal(res.Points)
			points[name] = string(text)
			return err
		}
		return err
	})
	if err != nil {
		t.Fatal(err)
	}
	return points, temporary
}

func TestBenchEqualsAnUnbrokenRun(t *testing.T) {
	whole := t.TempDir()
	benchToEnd(t, whole)
	want, _ := benchPoints(t, whole)
	if len(want) != benchRuns {
		t.Fatalf("got %d results, want %d", len(want), benchRuns)
	}
	same := func(t *testing.T, dir string) {
		if got, temporary := benchPoints(t, dir); !maps.Equal(got, want) || temporary > 0 {
			t.Errorf("%d results differ from the unbroken run's, or leave %d temporary files", len(got), temporary)
		}
	}

	t.Run("killed", func(t *testing.T) {
		dir, rng := t.TempDir(), rand.New(rand.NewPCG(8, 1))
		for range 8 {
			// Kill a random time after a random number of lines, so that it lands in the work on any machine.
			cmd := benchProcess(t, benchPlan, dir, "--jobs=2")
			news, err := cmd.StderrPipe()
			if err != nil || cmd.Start() != nil {
				t.Fatal("cannot start bench", err)
			}
			lines := bufio.NewScanner(news)
			for range 1 + rng.IntN(3) {
				lines.Scan()
			}
			time.Sleep(time.Duration(rng.IntN(20_000)) * time.Microsecond)
			_, _ = cmd.Process.Kill(), cmd.Wait() // It may have ended by itself.
			got, _ := benchPoints(t, dir)
			for name, points := range got {
				if points != want[name] {
					t.Fatalf("%s differs after a kill", name)
				}
			}
		}
		benchToEnd(t, dir)
		same(t, dir)
	})

	t.Run("sharded", func(t *testing.T) {
		dir := t.TempDir()
		outputs := make(chan string)
		for k := range 3 {
			cmd := benchProcess(t, benchPlan, dir, fmt.Sprintf("--shard=%d/3", k+1))
			go func() {
				out, err := cmd.CombinedOutput()
				outputs <- fmt.Sprint(string(out), err)
			}()
		}
		for range 3 {
			if out := <-outputs; !strings.Contains(out, "0 of 4 runs are done") || !strings.HasSuffix(out, "<nil>") {
				t.Errorf("a shard gave:\n%s", out)
			}
		}
		same(t, dir)
	})
}

func TestShippedPlans(t *testing.T) {
	plans, _ := filepath.Glob("../../../../plans/*.toml")
	if len(plans) < 11 {
		t.Fatalf("found only %v", plans)
	}
	// A stand-in for the public data that one plan needs.
	data := t.TempDir()
	for name, text := range map[string]string{"large/I_1.json": `{"processing": [[1]]}`,
		"best-known.csv": "instance,reference_2011\nI_1,1\n"} {
		path := filepath.Join(data, "vallada-ruiz", name)
		if err := errors.Join(os.MkdirAll(filepath.Dir(path), 0o700),
			os.WriteFile(path, []byte(text), 0o600)); err != nil {
			t.Fatal(err)
		}
	}
	for _, plan := range plans {
		args := []string{"bench", plan, "-o", filepath.Join(data, "results"), "--dry-run"}
		if filepath.Base(plan) == "table-4.4.toml" {
			args = append(args, "--data", data)
		}
		var runs, news bytes.Buffer
		if code := cli.Run(t.Context(), args, &runs, &news); code != 0 || runs.Len() == 0 {
			t.Errorf("%s: exit code %d: %s", plan, code, &news)
		}
	}
}

func TestBenchRefusesBeforeAnyRun(t *testing.T) {
	for _, c := range [][3]string{
		{`"--method=exact"`, `"--method=exact", "--points=3"`, "--points does nothing with --method exact"},
		{`"--method=exact"`, `"--method=smartpool", "--weights=1"`, "weights must be from 2"},
		{`"--method=exact"`, `"--method=milp"`, "use one of"},
		{`"--method=exact"`, `"--method exact"`, "flags are listed as in"},
		{`"--lp-bound=false"`, `"--lp-bound", "false"`, `"false" is no flag`},
		{`"--lp-bound=false"`, `"--seed=3"`, "use the key seeds"},
		{`"--lp-bound=false"`, `"-o", "x.json"`, "bench names the result files"},
		{`label = "exact"`, `label = "exact", seeds = [1]`, "makes no random choice"},
		{`seeds =`, "threads = 0\nseeds =", "--threads must be above 0"},
	} {
		dir := filepath.Join(t.TempDir(), "out")
		cmd := benchProcess(t, strings.Replace(benchPlan, c[0], c[1], 1), dir)
		out, _ := cmd.CombinedOutput()
		if _, err := os.Stat(dir); err == nil || cmd.ProcessState.ExitCode() != 2 ||
			!strings.Contains(string(out), c[2]) {
			t.Errorf("%s: %v: %s", c[1], cmd.ProcessState, out)
		}
	}
}
