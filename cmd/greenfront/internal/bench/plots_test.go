package bench

import (
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/greenfront/greenfront/internal/testkit"
	"github.com/greenfront/greenfront/result"
)

func TestPlotsKeepLabelsOfAnyAlphabet(t *testing.T) {
	if _, err := exec.LookPath("pdftotext"); err != nil {
		t.Skip(err)
	}
	e := testkit.Must(load(t, `label = "A"`, `label = "Λύση Поиск"`, `label = "B"`, `label = "Łódź 機"`))
	for _, r := range e.runs {
		putResult(t, e, r, result.StoppedTimeLimit, 250, 200)
	}
	if _, _, err := e.Summarize(t.Context()); err != nil {
		t.Fatal(err)
	}
	for _, name := range []string{"box-deviation", timeToTargetName} {
		path := filepath.Join(e.dir, summaryFolder, name)
		pdf := string(testkit.Must(exec.CommandContext(t.Context(), "pdftotext", path+".pdf", "-").Output()))
		if !strings.Contains(pdf, "Λύση Поиск") || !strings.Contains(pdf, "Łódź [U+6A5F]") {
			t.Errorf("%s.pdf says %q", name, pdf)
		}
		if svg := string(testkit.Must(os.ReadFile(path + ".svg"))); !strings.Contains(svg, "Łódź 機") {
			t.Errorf("%s.svg lacks the label", name)
		}
	}
}
