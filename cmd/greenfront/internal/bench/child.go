package bench

import (
	"bytes"
	"context"
	"io"
	"os"
	"os/exec"
	"time"
)

const (
	// childVariable tells a process that bench holds its standard input open.
	childVariable = "GREENFRONT_BENCH_CHILD"
	// grace is how long a child has to stop its solver and leave.
	grace = 5 * time.Second
)

// FollowParent makes a process that bench started end when bench does, even if
// that is killed. In any other process it does nothing.
func FollowParent() {
	if os.Getenv(childVariable) == "" {
		return
	}
	go func() {
		_, _ = io.Copy(io.Discard, os.Stdin) // Any end of the pipe means the same.
		// An interrupt lets the run stop its solver and remove its files.
		if self, err := os.FindProcess(os.Getpid()); err == nil && self.Signal(os.Interrupt) == nil {
			time.Sleep(grace)
		}
		os.Exit(130)
	}()
}

// runChild runs the program until it or ctx ends. The child writes no file, so
// one that outlives bench for a moment cannot spoil the work of the next.
func runChild(ctx context.Context, program string, args []string) (stdout, stderr []byte, err error) {
	var out, messages bytes.Buffer
	cmd := exec.CommandContext(ctx, program, args...)
	cmd.Env, cmd.Stdout, cmd.Stderr = append(os.Environ(), childVariable+"=1"), &out, &messages
	lifeline, err := cmd.StdinPipe()
	if err != nil {
		return nil, nil, err
	}
	cmd.Cancel, cmd.WaitDelay = lifeline.Close, 2*grace
	err = cmd.Run()
	return out.Bytes(), messages.Bytes(), err
}
