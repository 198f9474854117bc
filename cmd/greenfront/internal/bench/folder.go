package bench

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"time"

	"github.com/greenfront/greenfront/format"
	"github.com/greenfront/greenfront/internal/files/atomicfile"
	"github.com/greenfront/greenfront/internal/files/textio"
	"github.com/greenfront/greenfront/problem"
)

// What an experiment keeps in its folder.
const (
	markerFile      = "greenfront-bench.json"
	lockFile        = ".greenfront-bench.lock"
	runsFolder      = "runs"
	instancesFolder = "instances"
	summaryFolder   = "summary"
	slurmFolder     = "slurm"

	folderVersion = 1
)

var ownFolders = []string{runsFolder, instancesFolder, summaryFolder, slurmFolder}

// Open makes the folder ready, and announces this process to others that use it
// until release is called. It refuses a folder in which it might replace a file
// that bench did not write.
func (e *Experiment) Open() (release func(), err error) {
	if err := errors.Join(os.MkdirAll(e.dir, 0o777), e.claim()); err != nil {
		return nil, err
	}
	lock, err := os.OpenFile(filepath.Join(e.dir, lockFile), os.O_RDWR|os.O_CREATE, 0o666)
	if err != nil {
		return nil, err
	}
	e.clearTemporary(lockAlone(lock))
	lockShared(lock)
	return func() {
		e.clearTemporary(lockAlone(lock))
		lock.Close()
	}, nil
}

func (e *Experiment) claim() error {
	// Look for the marker last: another shard writes it before any folder.
	taken := ""
	for _, name := range ownFolders {
		if _, err := os.Lstat(filepath.Join(e.dir, name)); err == nil {
			taken = name
		}
	}
	path := filepath.Join(e.dir, markerFile)
	var marker struct{ Version int }
	switch text, err := os.ReadFile(path); {
	case errors.Is(err, fs.ErrNotExist) && taken != "":
		return textio.Describe(e.dir, fmt.Errorf("it holds %q, which bench did not make; name another folder", taken))
	case errors.Is(err, fs.ErrNotExist):
		return e.write(markerFile, fmt.Appendf(nil, "{\"version\": %d}\n", folderVersion))
	case err != nil:
		return err
	case json.Unmarshal(text, &marker) != nil || marker.Version < 1:
		return textio.Describe(path, errors.New("it is not what bench writes; name another folder"))
	case marker.Version > folderVersion:
		return textio.Describe(path, fmt.Errorf("the folder has version %d; use a newer greenfront", marker.Version))
	}
	return nil
}

// clearTemporary removes the unfinished files of killed processes. Unless this
// one is alone, only a file far older than any write can be told from a live one.
func (e *Experiment) clearTemporary(alone bool) {
	e.walk(func(path string, entry fs.DirEntry) {
		if !atomicfile.IsTemp(path) {
			return
		}
		if info, err := entry.Info(); err == nil && (alone || time.Since(info.ModTime()) > time.Hour) {
			_ = os.Remove(path) // One that stays does no harm.
		}
	})
}

// walk visits the files at the top of the folder, and all in bench's own folders.
func (e *Experiment) walk(visit func(path string, entry fs.DirEntry)) {
	var descend func(dir string, deep bool)
	descend = func(dir string, deep bool) {
		entries, _ := os.ReadDir(dir) // It need not exist yet.
		for _, entry := range entries {
			if path := filepath.Join(dir, entry.Name()); entry.Type().IsRegular() {
				visit(path, entry)
			} else if entry.IsDir() && deep {
				descend(path, true)
			}
		}
	}
	descend(e.dir, false)
	for _, name := range ownFolders {
		descend(filepath.Join(e.dir, name), true)
	}
}

var resultName = regexp.MustCompile(`-([0-9a-f]{12})\.json$`)

// otherResults counts the results that are no run's.
func (e *Experiment) otherResults() (count int) {
	own := map[string]bool{}
	for _, r := range e.runs {
		own[r.hash] = true
	}
	e.walk(func(path string, _ fs.DirEntry) {
		if m := resultName.FindStringSubmatch(path); m != nil && !own[m[1]] {
			count++
		}
	})
	return count
}

// write replaces a file within the folder.
func (e *Experiment) write(name string, content []byte) error {
	return e.fill(name, func(w io.Writer) error {
		_, err := w.Write(content)
		return err
	})
}

func (e *Experiment) fill(name string, fill func(io.Writer) error) error {
	path := filepath.Join(e.dir, name)
	if err := os.MkdirAll(filepath.Dir(path), 0o777); err != nil {
		return err
	}
	err := atomicfile.Write(path, fill)
	if errors.Is(err, fs.ErrNotExist) {
		// Where locks do not reach other machines, one may have cleared our temporary file.
		err = atomicfile.Write(path, fill)
	}
	return err
}

// fileOf returns the path of an instance, and first writes a generated one.
func (e *Experiment) fileOf(in *instance) (string, error) {
	if in.recipe == nil {
		return in.path, nil
	}
	name := filepath.Join(instancesFolder, in.name+".json")
	path, err := filepath.Abs(filepath.Join(e.dir, name))
	if err != nil {
		return "", err
	}
	if old, _, err := format.ReadInstanceFile(path); err == nil && old.Fingerprint() == in.sha256 {
		return path, nil
	}
	data, err := problem.Generate(*in.recipe)
	if err != nil {
		return "", err
	}
	return path, e.fill(name, func(w io.Writer) error { return format.WriteInstance(w, data, format.WriteOptions{}) })
}
