package atomicfile

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func TestWriteFolderIsAllOrNothing(t *testing.T) {
	for _, name := range []string{"new", "."} {
		root := t.TempDir()
		path := filepath.Join(root, name)
		write := func(result error) error {
			return WriteFolder(path, func(dir string) error {
				return errors.Join(os.WriteFile(filepath.Join(dir, "a.csv"), nil, 0o600), result)
			})
		}
		if err := errors.Join(CheckFolder(path), write(fs.ErrClosed)); !errors.Is(err, fs.ErrClosed) {
			t.Errorf("%s: %v", name, err)
		}
		if left, _ := os.ReadDir(root); len(left) > 0 {
			t.Errorf("%s: a failure left %v", name, left)
		}
		if err := write(nil); err != nil {
			t.Fatal(err)
		}
		if got, _ := os.ReadDir(path); len(got) != 1 || got[0].Name() != "a.csv" {
			t.Errorf("%s: got %v", name, got)
		}
		if err := write(nil); err == nil || !strings.Contains(err.Error(), "not empty") {
			t.Errorf("%s: a second write gave %v", name, err)
		}
	}
}
