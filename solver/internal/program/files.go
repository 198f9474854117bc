package program

import (
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strconv"

	"github.com/greenfront/greenfront/lpwriter"
	"github.com/greenfront/greenfront/milp"
)

// Files are what one run reads and writes. On Linux they are in memory, so not
// even SIGKILL leaves one behind; elsewhere they are in a temporary folder,
// in which the program runs. The zero value is ready, and must be closed.
type Files struct {
	byPath    map[string]*os.File // those in memory
	inherited []*os.File
	dir       string
	err       error
}

func descriptorPath(fd int) string { return "/dev/fd/" + strconv.Itoa(fd) }

// Output returns a short path that the program can write to.
func (f *Files) Output(name string) string {
	if f.byPath == nil {
		f.byPath = map[string]*os.File{}
	}
	if file := memoryFile(name); file != nil {
		const firstInherited = 3
		path := descriptorPath(firstInherited + len(f.inherited))
		f.inherited = append(f.inherited, file)
		f.byPath[path] = file
		return path
	}
	if f.dir == "" && f.err == nil {
		f.dir, f.err = os.MkdirTemp("", "greenfront-")
	}
	return name
}

// Input returns a path from which the program can read what fill writes.
func (f *Files) Input(name string, fill func(io.Writer) error) string {
	path := f.Output(name)
	if f.err != nil {
		return path
	}
	if file := f.byPath[path]; file != nil {
		f.err = fill(file)
		return path
	}
	file, err := os.Create(filepath.Join(f.dir, path))
	if err != nil {
		f.err = err
		return path
	}
	f.err = fill(file)
	if err := file.Close(); f.err == nil {
		f.err = err
	}
	return path
}

// WriteModel writes m in free MPS, with variables named by [VarName]. Each number
// has the digits that tell it from every other float64.
func WriteModel(w io.Writer, m *milp.Model) error {
	renamed := &milp.Model{
		Name: "model", Vars: make([]milp.Var, len(m.Vars)), Rows: make([]milp.Row, len(m.Rows)),
		Objectives: []milp.Objective{{Name: "objective", Terms: m.Objectives[0].Terms}},
	}
	for j, v := range m.Vars {
		v.Name = VarName(j)
		renamed.Vars[j] = v
	}
	for i, r := range m.Rows {
		r.Name = "r" + strconv.Itoa(i)
		renamed.Rows[i] = r
	}
	return lpwriter.WriteMPS(w, renamed)
}

// VarName is the name of variable j in the file. The model's own names will not
// do, as the solvers shorten long ones when they print them.
func VarName(j int) string { return "x" + strconv.Itoa(j) }

// Err returns the first failure to make or fill a file.
func (f *Files) Err() error {
	if f.err != nil {
		return fmt.Errorf("cannot write the solver's input: %w", f.err)
	}
	return nil
}

// Read returns what the program wrote to path, which may be nothing.
func (f *Files) Read(path string) []byte {
	if file := f.byPath[path]; file != nil {
		path = descriptorPath(int(file.Fd()))
	} else {
		path = filepath.Join(f.dir, path)
	}
	data, _ := os.ReadFile(path) // Callers refuse a file that is not whole.
	return data
}

// Close removes the files.
func (f *Files) Close() {
	for _, file := range f.inherited {
		file.Close()
	}
	if f.dir != "" {
		_ = os.RemoveAll(f.dir) // There is nothing more to try.
	}
}
