//go:build !linux

package program

import (
	"os"
	"syscall"
)

func dieWithParent(*syscall.SysProcAttr) {} //nolint:unused // Windows has job objects.

func memoryFile(string) *os.File { return nil }
