package compatibility

import (
	"os"
	"path/filepath"
	"testing"

	"github.com/rogpeppe/go-internal/diff"

	"github.com/greenfront/greenfront/internal/testkit"
	"github.com/greenfront/greenfront/internal/testkit/solvertest"
)

func TestReleasedProgramRuns(t *testing.T) {
	t.Parallel()
	eachRelease(t, func(t *testing.T, dir string) {
		work := t.TempDir()
		program := filepath.Join(work, "program.exe")
		files := testkit.Must(filepath.Glob(filepath.Join(dir, "program", "*.go")))
		_, err := goTool(append([]string{"build", "-buildvcs=false", "-o", program}, files...)...)
		must(t, err)

		for _, name := range []string{"highs", "cbc", "lpsolve"} {
			solvertest.Require(t, name)
		}
		got, err := output(work, program)
		must(t, err)
		path := filepath.Join(dir, "program", "output.txt")
		whenRecording(t, path, got)
		want, err := os.ReadFile(path)
		must(t, err)
		if d := diff.Diff("released", want, "today", []byte(got)); d != nil {
			t.Errorf("the program prints something else:\n%s", d)
		}
	})
}
