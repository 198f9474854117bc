package lpreader_test

import (
	"os"
	"path/filepath"
	"testing"

	"github.com/greenfront/greenfront/lpreader"
	"github.com/greenfront/greenfront/lpwriter"
)

func TestHoldsModel(t *testing.T) {
	path := filepath.Join(t.TempDir(), "input.txt")
	for clean, want := range map[string]bool{
		"\\ note\n\nMAX x\ns.t. x <= 1\n":        true,
		"Minimize\n x\nEnd":                      true,
		"* note\n" + mpsHead:                     true,
		"max: 3x + 2y;\nc: x <= 4;":              true,
		"Max load in March\njob,M1\nst 1,4\n":    false,
		"Name M1 M2\nrows 3 4\ncolumns 5 6\n":    false,
		"max: 30;M1;M2\na;1;2\n":                 false,
		`{"processing": [[1]], "name": "Min x"}`: false,
		"":                                       false,
	} {
		for _, text := range saved(clean) {
			if err := os.WriteFile(path, []byte(text), 0o666); err != nil {
				t.Fatal(err)
			}
			if lpreader.HoldsModel(path) != want {
				t.Errorf("%q: want %v", text, want)
			}
		}
	}
	if lpreader.HoldsModel(filepath.Dir(path)) || lpreader.HoldsModel(path+".missing") {
		t.Error("a folder or a missing file holds a model")
	}
}

func TestCompressedModelsWithoutAnExtension(t *testing.T) {
	for _, name := range []string{"m.lp.gz", "m.mps.gz"} {
		dir := t.TempDir()
		if err := lpwriter.WriteFile(filepath.Join(dir, name), randomModel(3)); err != nil {
			t.Fatal(err)
		}
		if err := os.Rename(filepath.Join(dir, name), filepath.Join(dir, "m")); err != nil {
			t.Fatal(err)
		}
		if !lpreader.HoldsModel(filepath.Join(dir, "m")) {
			t.Errorf("%s is not known by content", name)
		}
	}
}
