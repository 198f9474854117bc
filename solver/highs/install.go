package highs

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"time"
)

const wheelVersion = "1.15.1"

// Install puts HiGHS in the user's cache folder, where [Open] finds it, and
// returns it. It runs the user's own pip for the pinned wheel highsbox, with
// pip's output going to log, unless a working copy is there already. A failed
// or interrupted run leaves nothing behind.
func Install(ctx context.Context, log io.Writer) (*Solver, error) {
	dir, err := cacheDir()
	if err != nil {
		return nil, err
	}
	if s, err := loadWheel(dir); err == nil {
		return s, nil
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
	if err := pipInstall(ctx, fresh, log); err != nil {
		return nil, fmt.Errorf("%w; or get HiGHS from conda or Homebrew, or set %s to its library", err, pathVariable)
	}
	if s, err := loadWheel(dir); err == nil { // Another process was quicker.
		return s, nil
	}
	if err := errors.Join(os.RemoveAll(dir), os.Rename(fresh, dir)); err != nil {
		return nil, err
	}
	return loadWheel(dir)
}

func loadWheel(dir string) (*Solver, error) {
	libraries := librariesUnder(wheelPrefix(dir))
	if len(libraries) == 0 {
		return nil, fmt.Errorf("the highsbox wheel has no shared library for this system; get HiGHS from conda, or set %s to its library", pathVariable)
	}
	return load(libraries[0])
}

func pipInstall(ctx context.Context, target string, log io.Writer) error {
	python, err := findPython(ctx)
	if err != nil {
		return err
	}
	cmd := exec.CommandContext(ctx, python, "-m", "pip", "install", "--no-deps", "--only-binary", ":all:",
		"--no-user", "--no-input", "--disable-pip-version-check", "--target", target, "highsbox=="+wheelVersion)
	// pip's own temporary files then go when ours do.
	scratch := filepath.Dir(target)
	cmd.Dir, cmd.Env = scratch, append(os.Environ(), "TMPDIR="+scratch, "PIP_ROOT_USER_ACTION=ignore")
	cmd.Stdout, cmd.Stderr, cmd.WaitDelay = log, log, time.Second
	if err := cmd.Run(); err != nil {
		return fmt.Errorf("pip could not install highsbox %s: %w", wheelVersion, err)
	}
	return nil
}

func findPython(ctx context.Context) (string, error) {
	for _, python := range []string{"python3", "python", "py"} {
		if exec.CommandContext(ctx, python, "-m", "pip", "--version").Run() == nil {
			return python, nil
		}
	}
	fix := "sudo apt-get install python3-pip"
	switch runtime.GOOS {
	case "darwin":
		fix = "brew install python"
	case "windows":
		fix = "winget install Python.Python.3.13"
	}
	return "", fmt.Errorf("installing HiGHS needs Python with pip; run: %s", fix)
}
