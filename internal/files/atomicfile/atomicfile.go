// Package atomicfile writes files that appear whole or not at all.
package atomicfile

import (
	"bufio"
	"crypto/rand"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
)

// Check reports whether Write could create path, and leaves nothing behind.
func Check(path string) error {
	t, err := resolve(path)
	if err != nil || t.stream {
		return describe(path, err)
	}
	f, err := t.createTemp()
	if err != nil {
		return describe(path, err)
	}
	return describe(path, errors.Join(f.Close(), os.Remove(f.Name())))
}

// Write replaces path with what fill writes. If fill or the disk fails, any
// older file stays as it was. A link is followed, and a device or pipe is
// written to directly.
func Write(path string, fill func(io.Writer) error) error {
	t, err := resolve(path)
	if err != nil {
		return describe(path, err)
	}
	if t.stream {
		f, err := os.OpenFile(path, os.O_WRONLY, 0)
		if err != nil {
			return describe(path, err)
		}
		return describe(path, errors.Join(buffered(f, fill), f.Close()))
	}
	f, err := t.createTemp()
	if err != nil {
		return describe(path, err)
	}
	defer os.Remove(f.Name()) //nolint:errcheck // Gone already after the rename.
	err = buffered(f, fill)
	if err == nil && t.old != nil {
		err = f.Chmod(t.old.Mode().Perm())
	}
	if err == nil {
		err = f.Sync()
	}
	if closeErr := f.Close(); err == nil {
		err = closeErr
	}
	if err == nil {
		err = os.Rename(f.Name(), t.path)
	}
	return describe(path, err)
}

// IsTemp reports whether name is that of an unfinished file, which only a
// killed process leaves behind.
func IsTemp(name string) bool {
	ok, _ := filepath.Match(".greenfront-*.tmp", filepath.Base(name))
	return ok
}

type target struct {
	path   string
	old    fs.FileInfo
	stream bool
}

func resolve(path string) (target, error) {
	info, err := os.Stat(path)
	switch {
	case path == "":
		return target{}, errors.New("the name is empty")
	case errors.Is(err, fs.ErrNotExist):
		return target{path: path}, nil
	case err != nil:
		return target{}, err
	case info.IsDir():
		return target{}, errors.New("it is a folder")
	case !info.Mode().IsRegular():
		return target{stream: true}, nil
	}
	// A rename would replace a read-only file, so ask for the right to write.
	f, err := os.OpenFile(path, os.O_WRONLY, 0)
	if err != nil {
		return target{}, err
	}
	resolved, err := filepath.EvalSymlinks(path)
	return target{path: resolved, old: info}, errors.Join(err, f.Close())
}

func (t target) createTemp() (*os.File, error) {
	name := filepath.Join(filepath.Dir(t.path), ".greenfront-"+rand.Text()[:12]+".tmp")
	return os.OpenFile(name, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
}

func buffered(f *os.File, fill func(io.Writer) error) error {
	w := bufio.NewWriterSize(f, 1<<16)
	if err := fill(w); err != nil {
		return err
	}
	return w.Flush()
}

// describe names the user's path, not the temporary one.
func describe(path string, err error) error {
	if err == nil {
		return nil
	}
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		err = pathErr.Err
	}
	return fmt.Errorf("cannot write %s: %w", path, err)
}
