package highs

import (
	"context"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"slices"
	"time"
)

// pipInstall unpacks w into target, whose parent folder serves as scratch space.
func pipInstall(ctx context.Context, w wheel, target string, log io.Writer) error {
	scratch := filepath.Dir(target)
	python, err := findPip(ctx, scratch)
	if err != nil {
		return err
	}
	// The platform is this program's, which need not be Python's.
	cmd := pip(ctx, python, scratch, "install", "--no-deps", "--only-binary", ":all:", "--platform", w.platform,
		"--no-user", "--no-input", "--disable-pip-version-check", "--target", target, "highsbox=="+wheelVersion)
	cmd.Stdout, cmd.Stderr = log, log
	if err := cmd.Run(); err != nil {
		return fmt.Errorf("pip could not install highsbox %s: %w", wheelVersion, err)
	}
	return nil
}

// pip is "python -m pip" in the working folder, where pip's relative settings
// point, but without importing any code from there.
func pip(ctx context.Context, python, scratch string, args ...string) *exec.Cmd {
	const script = "import sys; sys.path[:] = filter(None, sys.path); " +
		"import runpy; runpy.run_module('pip', run_name='__main__', alter_sys=True)"
	return command(ctx, python, scratch, append([]string{"-c", script}, args...)...)
}

func command(ctx context.Context, python, scratch string, args ...string) *exec.Cmd {
	cmd := exec.CommandContext(ctx, python, args...)
	cmd.WaitDelay = time.Second
	cmd.Env = append(os.Environ(),
		"TMPDIR="+scratch, // Python's own temporary files then go when ours do.
		// These guard or redirect changes to a Python environment, and we make none.
		"PIP_REQUIRE_VIRTUALENV=false", "PIP_REQUIRE_VENV=false", "PIP_ROOT_USER_ACTION=ignore",
		"PIP_PREFIX=", "PIP_ROOT=")
	return cmd
}

// findPip returns the first Python on the PATH that has pip. If none has, as in
// an environment that uv made, it makes an environment with pip in scratch.
func findPip(ctx context.Context, scratch string) (string, error) {
	hasPip := func(python string) bool { return pip(ctx, python, scratch, "--version").Run() == nil }
	pythons := pythonsOnPath()
	if i := slices.IndexFunc(pythons, hasPip); i >= 0 {
		return pythons[i], nil
	}
	venv := filepath.Join(scratch, "venv")
	own := filepath.Join(venv, "bin", "python")
	if runtime.GOOS == "windows" {
		own = filepath.Join(venv, "Scripts", "python.exe")
	}
	for _, python := range pythons {
		if command(ctx, python, scratch, "-I", "-m", "venv", "--clear", venv).Run() == nil && hasPip(own) {
			return own, nil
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

func pythonsOnPath() []string {
	var found []string
	for _, name := range []string{"python3", "python", "py"} {
		for _, dir := range filepath.SplitList(os.Getenv("PATH")) {
			if path, err := exec.LookPath(filepath.Join(dir, name)); err == nil && filepath.IsAbs(dir) {
				found = append(found, path)
			}
		}
	}
	return found
}
