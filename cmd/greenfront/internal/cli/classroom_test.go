package cli_test

import (
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/greenfront/greenfront/internal/testkit"
	"github.com/greenfront/greenfront/internal/testkit/solvertest"
)

// TestClassroomAnswers runs each command of docs/classroom.md, and looks for
// the lines that follow it in its output.
func TestClassroomAnswers(t *testing.T) {
	solvertest.Require(t, "cbc")
	page, dir := string(testkit.Must(os.ReadFile("../../../../docs/classroom.md"))), t.TempDir()
	if err := os.CopyFS(filepath.Join(dir, "testdata"), os.DirFS("../../../../testdata")); err != nil {
		t.Fatal(err)
	}
	blocks := regexp.MustCompile("(?s)```console\r?\n(.*?)```").FindAllStringSubmatch(page, -1)
	if len(blocks) < 5 {
		t.Fatalf("the page has %d answers", len(blocks))
	}
	for _, block := range blocks {
		var output string
		for line := range strings.Lines(block[1]) {
			words := strings.Fields(line)
			if words[0] != "$" {
				if !strings.Contains(output, " "+strings.Join(words, " ")) {
					t.Errorf("%q is not in %s", line, output)
				}
				continue
			}
			cmd := exec.CommandContext(t.Context(), "sh", "-c", strings.TrimPrefix(line, "$"))
			cmd.Dir = dir
			text, err := cmd.CombinedOutput()
			if err != nil {
				t.Fatalf("%s%v\n%s", line, err, text)
			}
			output = " " + strings.Join(strings.Fields(string(text)), " ")
		}
	}
}
