package highs

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"runtime"
)

// Install puts HiGHS in the user's cache folder, where [Open] finds it, and
// returns it. It runs the user's own pip for the pinned wheel highsbox, with
// pip's output going to log, unless a working copy is there already. A failed
// or interrupted run leaves nothing behind, and nor does a wheel that does not
// load. There are wheels for macOS and for Linux with glibc on amd64 and arm64,
// and for Windows on amd64.
func Install(ctx context.Context, log io.Writer) (*Solver, error) {
	dir, err := cacheDir()
	if err != nil {
		return nil, err
	}
	if s, err := loadWheel(dir); err == nil {
		return s, nil
	}
	w, err := wheelFor(runtime.GOOS, runtime.GOARCH)
	if err != nil {
		return nil, err
	}
	if err := os.MkdirAll(filepath.Dir(dir), 0o777); err != nil {
		return nil, err
	}
	temp, err := os.MkdirTemp(filepath.Dir(dir), ".install-")
	if err != nil {
		return nil, err
	}
	defer os.RemoveAll(temp) //nolint:errcheck // There is nothing more to try.
	fresh := filepath.Join(temp, "wheel")
	if err := pipInstall(ctx, w, fresh, log); ctx.Err() != nil {
		return nil, fmt.Errorf("installing HiGHS was stopped: %w", ctx.Err())
	} else if err != nil {
		return nil, fmt.Errorf("%w; otherwise %s", err, otherWays)
	}
	if s, err := loadWheel(dir); err == nil { // Another process was quicker.
		return s, nil
	}
	// It is moved before it is tried, as Windows cannot move a loaded library.
	if err := errors.Join(os.RemoveAll(dir), os.Rename(fresh, dir)); err != nil {
		return nil, err
	}
	s, err := loadWheel(dir)
	if err != nil {
		return nil, errors.Join(w.notLoaded(err), os.RemoveAll(dir))
	}
	return s, nil
}

func loadWheel(dir string) (*Solver, error) {
	libraries := librariesUnder(wheelPrefix(dir))
	if len(libraries) == 0 {
		return nil, errors.New("it has no shared library for this system")
	}
	return load(libraries[0])
}
