package main

import (
	"bufio"
	"bytes"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"syscall"
	"testing"

	"github.com/greenfront/greenfront/format"
	"github.com/greenfront/greenfront/internal/testkit"
	"github.com/greenfront/greenfront/problem"
	"github.com/greenfront/greenfront/result"
)

// programVariable makes the test binary run main.
const programVariable = "GREENFRONT_TEST_MAIN"

func TestMain(m *testing.M) {
	if os.Getenv(programVariable) != "" {
		main()
	}
	os.Exit(m.Run())
}

// limited returns the program under a limit such as "-d 300", in MB.
func limited(t *testing.T, limit string, args ...string) *exec.Cmd {
	t.Helper()
	flag, megabytes, _ := strings.Cut(limit, " ")
	script := fmt.Sprintf(`ulimit -s 8192 && ulimit %s $((%s * 1024)) && exec "$@"`, flag, megabytes)
	args = append([]string{"-c", script, "sh", testkit.Must(os.Executable())}, args...)
	cmd := exec.CommandContext(t.Context(), "sh", args...)
	cmd.Env = append(os.Environ(), programVariable+"=1", "GOMAXPROCS=2", "GOMEMLIMIT=", "MALLOC_ARENA_MAX=")
	return cmd
}

func instanceFile(t *testing.T, jobs, machines, maxSetup int) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), "instance.json")
	in := testkit.Generated(jobs, machines, 5, maxSetup)
	if err := format.WriteInstanceFile(path, in, format.WriteOptions{}); err != nil {
		t.Fatal(err)
	}
	return path
}

func TestRunsShrinkToFit(t *testing.T) {
	small, large := instanceFile(t, 30, 1, 49), instanceFile(t, 2500, 2, 0)
	for _, c := range []struct{ limit, command, path, note string }{
		{"-d 300", "front", small, `The search ran because .* the data limit of 300 MB \(ulimit -d\) leaves`},
		{"-v 1600", "front", small, `The search ran because .* the address-space limit of 1600 MB \(ulimit -v\)`},
		{"-d 200", "front", large, `fewer combinations of modes, as the data limit of 200 MB`},
	} {
		output := filepath.Join(t.TempDir(), "result.json")
		cmd := limited(t, c.limit, c.command, c.path, "--iterations=200", "-o", output)
		if said, err := cmd.CombinedOutput(); err != nil {
			t.Fatalf("%+v: %v\n%s", c, err, said)
		}
		res := testkit.Must(format.ReadResultFile(output))
		noted := regexp.MustCompile(c.note).MatchString(strings.Join(res.Notes, "\n"))
		if len(res.Points) == 0 || res.Complete || !noted {
			t.Errorf("%+v: %d points, with the notes %q", c, len(res.Points), res.Notes)
		}
	}
}

func TestWhatCannotFitIsOneLine(t *testing.T) {
	// One fraction makes a matrix four times as large, so these few rows claim 200 MB.
	const n = 5000
	row := "[" + strings.Repeat("0.5,", n-1) + "1]"
	wide := filepath.Join(t.TempDir(), "wide.json")
	text := `{"setup": [[` + strings.Repeat(row+",", n/200) + row + "]]}"
	if err := os.WriteFile(wide, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
	for _, c := range []struct {
		args []string
		code int
		line string
	}{
		{[]string{"front", instanceFile(t, 40, 2, 49), "--method=exact"}, 2, "too large for the exact engine"},
		{[]string{"generate", "--jobs=10000"}, 2, "10000 jobs on 2 machine(s) needs about 383 MB"},
		{[]string{"solve", wide}, 2, "from job 20: a setup matrix of 5000 × 5000 needs about 191 MB"},
		// Nothing sizes a forced model, so the allocation itself fails.
		{[]string{"explain", instanceFile(t, 1500, 4, 0), "--force", "--formulation=thesis"}, 1, "out of memory under"},
	} {
		var stdout, stderr bytes.Buffer
		cmd := limited(t, "-d 300", c.args...)
		cmd.Stdout, cmd.Stderr = &stdout, &stderr
		_ = cmd.Run() // The exit code is checked.
		said := regexp.MustCompile(`^Read .*\n`).ReplaceAllString(stderr.String(), "")
		if cmd.ProcessState.ExitCode() != c.code || stdout.Len() > 0 || strings.Count(said, "\n") != 1 ||
			!strings.Contains(said, c.line) || !strings.Contains(said, "the data limit of 300 MB (ulimit -d)") {
			t.Errorf("%v: %v, and it said:\n%.2000s", c.args, cmd.ProcessState, said)
		}
	}
}

func TestAnInterruptReachesTheWorker(t *testing.T) {
	output := filepath.Join(t.TempDir(), "result.json")
	cmd := limited(t, "-d 1000", "solve", instanceFile(t, 12, 3, 49), "--method=la-alns", "--time-limit=1m",
		"--lp-bound=false", "--trace=-", "-o", output)
	stderr := testkit.Must(cmd.StderrPipe())
	if err := cmd.Start(); err != nil {
		t.Fatal(err)
	}
	for lines := bufio.NewScanner(stderr); lines.Scan() && !strings.HasPrefix(lines.Text(), "iteration,"); {
		t.Log(lines.Text())
	}
	if err := cmd.Process.Signal(syscall.SIGTERM); err != nil {
		t.Fatal(err)
	}
	testkit.Must(io.Copy(io.Discard, stderr))
	if err := cmd.Wait(); cmd.ProcessState.ExitCode() != 130 {
		t.Fatalf("ended with %v, want 130", err)
	}
	res := testkit.Must(format.ReadResultFile(output))
	if res.Stopped != result.StoppedInterrupted || res.Objective != problem.Makespan.String() || len(res.Points) != 1 {
		t.Errorf("%d points, stopped %q", len(res.Points), res.Stopped)
	}
}

func TestOnlyAFaultInTheRuntimeCountsAsExhaustion(t *testing.T) {
	const fault = "SIGSEGV: segmentation violation\nPC=0x438b5d m=4 sigcode=1 addr=0x0\n"
	for words, want := range map[string]bool{
		fault + "\ngoroutine 0 gp=0x1 m=4 [idle]:\nruntime.(*spanQueue).tryDrain(0x400?)":             true,
		fault + "signal arrived during cgo execution\n\ngoroutine 9 [syscall]:\nruntime.cgocall(0x1)": false,
		"panic: runtime error: index out of range [3] with length 3":                                  false,
	} {
		if got := regexp.MustCompile(exhausted).MatchString(words); got != want {
			t.Errorf("got %v for:\n%s", got, words)
		}
	}
}
