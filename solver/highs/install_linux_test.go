package highs

import (
	"archive/zip"
	"bytes"
	"context"
	"errors"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"
	"testing"
)

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// offline moves to a new working folder, with an empty cache, in which the real
// pip sees only the relative folder "wheels". It returns the real HiGHS library.
func offline(t *testing.T) []byte {
	t.Helper()
	library, err := os.ReadFile(require(t).Path())
	must(t, err)
	needed(t, exec.Command("python3", "-c", "import pip, ensurepip").Run())
	t.Chdir(t.TempDir())
	must(t, os.Mkdir("wheels", 0o777))
	t.Setenv("XDG_CACHE_HOME", t.TempDir())
	t.Setenv("PIP_CONFIG_FILE", os.DevNull)
	t.Setenv("PIP_NO_INDEX", "1")
	t.Setenv("PIP_FIND_LINKS", "wheels")
	return library
}

// writeWheel offers pip a highsbox that holds the one file.
func writeWheel(t *testing.T, name string, content []byte) {
	t.Helper()
	w, err := wheelFor(runtime.GOOS, runtime.GOARCH)
	must(t, err)
	const info = "highsbox-" + wheelVersion + ".dist-info/"
	const metadata = "Metadata-Version: 2.1\nName: highsbox\nVersion: " + wheelVersion + "\n"
	var archive bytes.Buffer
	z := zip.NewWriter(&archive)
	for name, content := range map[string][]byte{
		"highsbox/highs_dist/lib/" + name: content,
		info + "METADATA":                 []byte(metadata),
		info + "WHEEL":                    []byte("Wheel-Version: 1.0\nRoot-Is-Purelib: true\n"),
		info + "RECORD":                   nil,
	} {
		file, err := z.CreateHeader(&zip.FileHeader{Name: name})
		must(t, err)
		_, err = file.Write(content)
		must(t, err)
	}
	must(t, z.Close())
	must(t, os.WriteFile("wheels/highsbox-"+wheelVersion+"-py3-none-"+w.platform+".whl", archive.Bytes(), 0o666))
}

// checkCache fails unless the cache holds so many entries.
func checkCache(t *testing.T, want int) {
	t.Helper()
	dir, err := cacheDir()
	must(t, err)
	if left, err := os.ReadDir(filepath.Dir(dir)); err != nil || len(left) != want {
		t.Errorf("the cache holds %v (%v), want %d entries", left, err, want)
	}
}

func checkInstalls(t *testing.T) {
	t.Helper()
	var log strings.Builder
	s, err := Install(t.Context(), &log)
	if err != nil {
		t.Fatalf("%v\n%s", err, &log)
	}
	if !strings.HasPrefix(s.Path(), os.Getenv("XDG_CACHE_HOME")) || s.Version() == "" {
		t.Errorf("got version %q in %s", s.Version(), s.Path())
	}
	checkCache(t, 1)
}

func checkFails(t *testing.T, want string) {
	t.Helper()
	if _, err := Install(t.Context(), io.Discard); err == nil || !strings.Contains(err.Error(), want) {
		t.Errorf("got %v, want %q", err, want)
	}
	checkCache(t, 0)
}

func TestInstallUnderTheUsersPipSettings(t *testing.T) {
	writeWheel(t, "libhighs.so", offline(t))
	t.Setenv("PIP_REQUIRE_VIRTUALENV", "true")
	t.Setenv("PIP_USER", "true")
	t.Setenv("PIP_PREFIX", "elsewhere")
	must(t, os.WriteFile("pip.py", []byte("raise SystemExit('the working folder was imported')\n"), 0o666))
	checkInstalls(t)

	t.Setenv("PATH", "") // A working copy needs no Python.
	checkInstalls(t)
}

func TestInstallInAnEnvironmentWithoutPip(t *testing.T) {
	writeWheel(t, "libhighs.so", offline(t))
	venv, path := t.TempDir(), os.Getenv("PATH")
	must(t, exec.Command("python3", "-m", "venv", "--without-pip", venv).Run())
	bin := filepath.Join(venv, "bin")
	for name, path := range map[string]string{"before another Python": bin + ":" + path, "alone": bin} {
		t.Run(name, func(t *testing.T) {
			t.Setenv("XDG_CACHE_HOME", t.TempDir())
			t.Setenv("PATH", path)
			checkInstalls(t)
			if exec.Command("python3", "-m", "pip", "--version").Run() == nil {
				t.Error("the environment was changed: it has pip")
			}
		})
	}
}

func TestFailedInstallLeavesNothing(t *testing.T) {
	library := offline(t)
	checkFails(t, "pip could not install")

	writeWheel(t, "libhighs.a", library)
	checkFails(t, "no shared library")
	writeWheel(t, "libhighs.so", []byte("no library"))
	checkFails(t, "was not kept: cannot load")

	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := Install(ctx, io.Discard); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v, want an interrupt", err)
	}
	checkCache(t, 0)

	t.Setenv("PATH", t.TempDir())
	checkFails(t, "needs Python with pip; run: ")
}

// The loader knows a library by its path, so the wrong one must be unloaded.
func TestInstallReplacesAWrongLibrary(t *testing.T) {
	library := offline(t)
	writeWheel(t, "libhighs.so", library)
	dir, err := cacheDir()
	must(t, err)
	others, _ := filepath.Glob("/usr/lib*/*/libz.so.1")
	if len(others) == 0 {
		needed(t, errors.New("there is no zlib to stand in for HiGHS"))
	}
	lib := filepath.Join(wheelPrefix(dir), "lib")
	zlib, err := os.ReadFile(others[0])
	must(t, err)
	must(t, os.MkdirAll(lib, 0o777))
	must(t, os.WriteFile(filepath.Join(lib, "libhighs.so"), zlib, 0o777))
	checkInstalls(t)
}
