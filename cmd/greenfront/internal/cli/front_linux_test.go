package cli_test

import (
	"bytes"
	"errors"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/greenfront/greenfront/cmd/greenfront/internal/cli"
	"github.com/greenfront/greenfront/format"
	"github.com/greenfront/greenfront/internal/testkit"
	"github.com/greenfront/greenfront/internal/testkit/solvertest"
	"github.com/greenfront/greenfront/result"
)

// frontProcess starts front on a new instance, in its own process group and
// with its own folder for temporary files.
func frontProcess(t *testing.T, dir string, flags ...string) *exec.Cmd {
	t.Helper()
	instance := filepath.Join(dir, "instance.json")
	var stderr bytes.Buffer
	if _, err := os.Stat(instance); err != nil && cli.Run(t.Context(),
		[]string{"generate", "--jobs=6", "--machines=2", "--max-setup=49", "-o", instance}, &stderr, &stderr) != 0 {
		t.Fatal(stderr.String())
	}
	cmd := exec.CommandContext(t.Context(), "greenfront", append([]string{"front", instance, "-o",
		filepath.Join(dir, "result.json"), "--checkpoint", filepath.Join(dir, "checkpoint")}, flags...)...)
	cmd.Env, cmd.SysProcAttr = append(os.Environ(), "TMPDIR="+dir), &syscall.SysProcAttr{Setpgid: true}
	if err := cmd.Start(); err != nil {
		t.Fatal(err)
	}
	return cmd
}

func frontResult(dir string) *result.Result {
	return testkit.Must(format.ReadResultFile(filepath.Join(dir, "result.json")))
}

// awaitProgress returns once the run has saved anew, or has ended.
func awaitProgress(dir string, before []byte) []byte {
	for range 20_000 {
		now, _ := os.ReadFile(filepath.Join(dir, "checkpoint"))
		if _, err := os.Stat(filepath.Join(dir, "result.json")); err == nil || !bytes.Equal(now, before) {
			return now
		}
		time.Sleep(time.Millisecond)
	}
	return before
}

func TestKilledFrontEndsAsAnUnbrokenOne(t *testing.T) {
	solvertest.Require(t, "highs")
	rng := rand.New(rand.NewPCG(1, 2))
	for _, options := range []string{"--method=epsilon --points=all", "--method=epsilon --points=12",
		"--method=smartpool --polish=false --warm-start=false --weights=8", "--method=smartpool"} {
		whole, broken, flags := t.TempDir(), t.TempDir(), strings.Fields(options)
		if err := frontProcess(t, whole, flags...).Wait(); err != nil {
			t.Fatal(err)
		}
		var saved []byte
		for range 4 {
			cmd := frontProcess(t, broken, flags...)
			saved = awaitProgress(broken, saved)
			time.Sleep(time.Duration(rng.IntN(30)) * time.Millisecond)
			_, _ = cmd.Process.Kill(), cmd.Wait() // it may have ended already
		}
		if err := frontProcess(t, broken, flags...).Wait(); err != nil {
			t.Fatal(err)
		}
		want, got := frontResult(whole), frontResult(broken)
		if !slices.Equal(got.Coordinates(), want.Coordinates()) || got.Complete != want.Complete ||
			got.Run.Solves >= want.Run.Solves {
			t.Errorf("%s: %d points in %d more solves, unbroken %d in %d",
				options, len(got.Points), got.Run.Solves, len(want.Points), want.Run.Solves)
		}
	}
}

func TestCtrlCSavesAndLeavesNothingBehind(t *testing.T) {
	for _, name := range []string{"highs", "cbc"} {
		solvertest.Require(t, name)
		dir := t.TempDir()
		cmd := frontProcess(t, dir, "--method=epsilon", "--points=all", "--formulation=thesis", "--solver="+name)
		awaitProgress(dir, nil)
		if err := syscall.Kill(-cmd.Process.Pid, syscall.SIGINT); err != nil {
			t.Fatal(err)
		}
		if exit, ok := errors.AsType[*exec.ExitError](cmd.Wait()); !ok || exit.ExitCode() != 130 {
			t.Fatalf("%s: ended with %v, want 130", name, exit)
		}
		if res := frontResult(dir); res.Stopped != result.StoppedInterrupted || res.Complete || len(res.Points) == 0 {
			t.Errorf("%s: %d points, stopped %q", name, len(res.Points), res.Stopped)
		}
		if files := testkit.Must(os.ReadDir(dir)); len(files) != 3 || syscall.Kill(-cmd.Process.Pid, 0) == nil {
			t.Errorf("%s: a process is left, or a file among %v", name, files)
		}
	}
}
