//go:build !windows

package program

import (
	"os/exec"
	"syscall"
)

// A group is a process and all that it starts.
type group struct{ id int }

func startGroup(cmd *exec.Cmd) (group, error) {
	cmd.SysProcAttr = &syscall.SysProcAttr{Setpgid: true}
	dieWithParent(cmd.SysProcAttr)
	if err := cmd.Start(); err != nil {
		return group{}, err
	}
	return group{cmd.Process.Pid}, nil
}

// interrupt reports whether the group got the signal.
func (g group) interrupt() bool { return syscall.Kill(-g.id, syscall.SIGINT) == nil }

// kill fails only if the group is gone.
func (g group) kill() { _ = syscall.Kill(-g.id, syscall.SIGKILL) }

// close ends whatever a wrapper script left running.
func (g group) close() { g.kill() }
