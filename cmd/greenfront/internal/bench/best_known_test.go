package bench

import (
	"math"
	"os"
	"path/filepath"
	"testing"
)

func TestBestKnownTellsNamesFromComments(t *testing.T) {
	const text = "# instance, source\ninstance,best\n# 3,30\n#12.txt,120\n# a,1\n# old/a.txt,2\ndata/A.txt,7\n"
	path := filepath.Join(t.TempDir(), "best.csv")
	if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
	want := map[string]float64{"# 3": 30, "#12": 120, "a": 7}
	var instances []*instance
	for name := range want {
		instances = append(instances, &instance{name: name, bestKnown: math.NaN()})
	}
	if err := (BestKnown{Column: "best"}).read(path, instances); err != nil {
		t.Fatal(err)
	}
	for _, in := range instances {
		if in.bestKnown != want[in.name] {
			t.Errorf("%s: got %v, want %v", in.name, in.bestKnown, want[in.name])
		}
	}
}
