package cli_test

import (
	"bytes"
	"os"
	"path/filepath"
	"slices"
	"syscall"
	"testing"
	"time"
)

const benchEndlessPlan = `version = 1
time = "10m"
instances = {set = "large", jobs = [50], machines = [10], setups = [9]}
methods = [{label = "search", command = "solve", flags = ["--method=search", "--lp-bound=false"]}]`

func TestBenchTakesItsRunsWithIt(t *testing.T) {
	for signal, code := range map[syscall.Signal]int{syscall.SIGKILL: -1, syscall.SIGTERM: 130} {
		dir := t.TempDir()
		await := func(running bool) {
			for end := time.Now().Add(time.Minute); time.Now().Before(end); time.Sleep(10 * time.Millisecond) {
				all, _ := filepath.Glob("/proc/[0-9]*/cmdline")
				if running == slices.ContainsFunc(all, func(path string) bool {
					line, _ := os.ReadFile(path)
					return bytes.Contains(line, []byte("solve\x00"+dir))
				}) {
					return
				}
			}
			t.Fatalf("%v: waited in vain for running = %v", signal, running)
		}
		cmd := benchProcess(t, benchEndlessPlan, dir)
		if err := cmd.Start(); err != nil {
			t.Fatal(err)
		}
		await(true)
		_ = cmd.Process.Signal(signal)
		_ = cmd.Wait()
		if cmd.ProcessState.ExitCode() != code {
			t.Errorf("%v: bench ended with %v", signal, cmd.ProcessState)
		}
		await(false)
		if out, err := benchProcess(t, benchEndlessPlan, dir, "--dry-run").CombinedOutput(); err != nil ||
			!bytes.Contains(out, []byte("1 to do")) {
			t.Errorf("%v: the run was taken as done: %v\n%s", signal, err, out)
		}
	}
}
