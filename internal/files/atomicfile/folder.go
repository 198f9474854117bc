package atomicfile

import (
	"crypto/rand"
	"errors"
	"io/fs"
	"os"
	"path/filepath"
)

// CheckFolder reports whether WriteFolder could fill path, and leaves nothing behind.
func CheckFolder(path string) error {
	temp, _, err := stageFolder(path)
	if err == nil {
		err = os.Remove(temp)
	}
	return describe(path, err)
}

// WriteFolder gives path, a folder that is new or empty, all the files that
// fill puts in the folder it is handed, or none of them. A folder with files is
// refused, because old files among new ones would be read as one set.
func WriteFolder(path string, fill func(dir string) error) error {
	temp, exists, err := stageFolder(path)
	if err != nil {
		return describe(path, err)
	}
	defer os.RemoveAll(temp) //nolint:errcheck // Gone or empty after the move.
	if err := fill(temp); err != nil {
		return err
	}
	if exists {
		return describe(path, moveFiles(temp, path))
	}
	return describe(path, os.Rename(temp, filepath.Clean(path)))
}

// stageFolder makes a temporary folder beside path, or in it if it exists: the
// folder may be a mount point, a link, or a shell's working directory.
func stageFolder(path string) (temp string, exists bool, err error) {
	parent := path
	switch entries, err := os.ReadDir(path); {
	case path == "":
		return "", false, errors.New("the name is empty")
	case errors.Is(err, fs.ErrNotExist):
		parent = filepath.Dir(filepath.Clean(path))
	case err != nil:
		return "", false, err
	case len(entries) > 0:
		return "", false, errors.New("the folder is not empty; name a new or empty one")
	default:
		exists = true
	}
	temp = filepath.Join(parent, ".greenfront-"+rand.Text()[:12]+".tmp")
	return temp, exists, os.Mkdir(temp, 0o777)
}

func moveFiles(from, to string) error {
	entries, err := os.ReadDir(from)
	for i, entry := range entries {
		if err := os.Rename(filepath.Join(from, entry.Name()), filepath.Join(to, entry.Name())); err != nil {
			for _, moved := range entries[:i] {
				err = errors.Join(err, os.Remove(filepath.Join(to, moved.Name())))
			}
			return err
		}
	}
	return err
}
