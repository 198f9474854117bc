package compatibility

import (
	"flag"
	"fmt"
	"io/fs"
	"log"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"sync"
	"testing"

	"github.com/greenfront/greenfront/internal/testkit"
)

var (
	source = flag.String("source", "..", "test the module in this `folder`")
	record = flag.String("record", "", "record the module as this `release`, and test no other")
)

// binDir holds the command that is built from the source.
var binDir string

func TestMain(m *testing.M) {
	binDir = testkit.Must(os.MkdirTemp("", "compatibility-"))
	m.Run()
	if err := os.RemoveAll(binDir); err != nil {
		log.Print(err)
	}
}

// eachRelease runs the test with the absolute path of each release's folder.
func eachRelease(t *testing.T, test func(t *testing.T, dir string)) {
	t.Helper()
	ran := false
	for _, entry := range testkit.Must(os.ReadDir("testdata")) {
		if entry.IsDir() && (*record == "" || *record == entry.Name()) {
			dir := testkit.Must(filepath.Abs(filepath.Join("testdata", entry.Name())))
			t.Run(entry.Name(), func(t *testing.T) { test(t, dir) })
			ran = true
		}
	}
	if !ran {
		t.Fatalf("testdata/%s has no release; docs/development.md says how to add one", *record)
	}
}

// output runs a program in a folder, and returns its standard output.
func output(dir, program string, args ...string) (string, error) {
	var stderr strings.Builder
	cmd := exec.Command(program, args...)
	cmd.Dir = dir
	cmd.Stderr = &stderr
	stdout, err := cmd.Output()
	if err != nil {
		return "", fmt.Errorf("%s %s: %w\n%s", program, strings.Join(args, " "), err, &stderr)
	}
	return string(stdout), nil
}

// goTool runs the go command in the source.
func goTool(args ...string) (string, error) {
	if err := watchSource(); err != nil {
		return "", err
	}
	return output(*source, "go", args...)
}

// watchSource lists each folder of the source. The cache of go test sees only what
// the test's own process reads, and would otherwise repeat a pass after an edit.
var watchSource = sync.OnceValue(func() error {
	return fs.WalkDir(os.DirFS(*source), ".", func(path string, entry fs.DirEntry, err error) error {
		if err == nil && entry.IsDir() && path != "." && strings.HasPrefix(entry.Name(), ".") {
			return fs.SkipDir
		}
		return err
	})
})

var buildCommand = sync.OnceValue(func() error {
	_, err := goTool("build", "-buildvcs=false", "-o", binDir, "./cmd/greenfront")
	return err
})

// command returns the path of the source's greenfront.
func command(t *testing.T) string {
	t.Helper()
	must(t, buildCommand())
	return filepath.Join(binDir, "greenfront")
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}
