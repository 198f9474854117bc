//go:build unix && !aix

package bench

import (
	"errors"
	"os"

	"golang.org/x/sys/unix"
)

// lockAlone reports whether no other process holds the lock, and then takes it.
func lockAlone(f *os.File) bool { return unix.Flock(int(f.Fd()), unix.LOCK_EX|unix.LOCK_NB) == nil }

// lockShared does nothing on a file system without locks, where lockAlone is false.
func lockShared(f *os.File) {
	for again := true; again; {
		again = errors.Is(unix.Flock(int(f.Fd()), unix.LOCK_SH), unix.EINTR)
	}
}
