//go:build conformance

package conformance

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/greenfront/greenfront/format"
	"github.com/greenfront/greenfront/internal/testkit/refdata"
	"github.com/greenfront/greenfront/problem"
)

// readersCheckSize compares an instance with the sizes in its published name.
func readersCheckSize(t *testing.T, in *problem.Instance, pattern string) {
	t.Helper()
	if want := fmt.Sprintf(pattern, in.Jobs(), in.Machines()); !strings.HasPrefix(in.Name(), want) {
		t.Errorf("%s was read as %s", in.Name(), want)
	}
}

func TestReadersReadEveryPublicFile(t *testing.T) {
	small, large, rabadi, fronts := refdata.Small(t), refdata.Large(t), refdata.Rabadi(t), refdata.Fronts(t)
	keyed, err := filepath.Glob(filepath.Join(refdata.Dir(t), "keyed", "*.dat"))
	got := []int{len(small), len(large), len(rabadi), len(fronts), len(keyed)}
	if err != nil || !slices.Equal(got, []int{640, 25, 5, 84, 6}) {
		t.Fatalf("found %v files: %v", got, err)
	}
	for _, r := range slices.Concat(small, large) {
		readersCheckSize(t, r.Load(), "I_%d_%d_")
		if r.BestKnown <= 0 {
			t.Errorf("%s has no best known value", r.Name)
		}
	}
	for _, r := range rabadi {
		in := r.Load()
		readersCheckSize(t, in, "%don%dR")
		if in.Setup(0, problem.NoJob, 0) < 50 {
			t.Errorf("%s lost its first-job setups, which are from 50 to 100", r.Name)
		}
	}
	for _, c := range fronts {
		readersCheckSize(t, c.Instance, "green_%d_%d_")
	}
	for _, path := range keyed {
		in, notes, err := format.ReadInstanceFile(path)
		if err != nil {
			t.Fatal(err)
		}
		readersCheckSize(t, in, "%d_%d_")
		if len(notes) != 1 || !in.HasEnergy() {
			t.Errorf("%s: energy %v, notes %q", path, in.HasEnergy(), notes)
		}
	}
}

func TestReadersPublishedSolutionHasItsStatedMakespan(t *testing.T) {
	dir := filepath.Join(refdata.Dir(t), "vallada-ruiz")
	in, _, err := format.ReadInstanceFile(filepath.Join(dir, "large", "I_50_10_S_1-9_1.txt.gz"))
	if err != nil {
		t.Fatal(err)
	}
	path := filepath.Join(dir, "I_50_10_S_1-9_1.solution.txt")
	schedules, err := format.ReadSchedules(path, in)
	if err != nil {
		t.Fatal(err)
	}
	v, err := in.Evaluate(schedules[0])
	if err != nil {
		t.Fatal(err)
	}
	text, err := os.ReadFile(path)
	stated := string(text[strings.LastIndex(string(text), ":")+1:])
	if got := fmt.Sprint(in.TimeScale().Float(v.Makespan)); err != nil || got != strings.TrimSpace(stated) {
		t.Errorf("the makespan is %s, the file states %q: %v", got, stated, err)
	}
}
