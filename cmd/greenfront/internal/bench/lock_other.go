//go:build !unix || aix

package bench

import (
	"os"
	"runtime"
)

// Windows needs no lock, since it does not remove a file that a process is writing.
func lockAlone(*os.File) bool { return runtime.GOOS == "windows" }

func lockShared(*os.File) {}
