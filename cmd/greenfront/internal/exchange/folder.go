package exchange

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/greenfront/greenfront/internal/files/textio"
	"github.com/greenfront/greenfront/lpreader"
	"github.com/greenfront/greenfront/problem"
)

// checkFolder reads every .sol file, and each .json file that is named after a
// subproblem. The manifest is optional.
func checkFolder(in *problem.Instance, dir string) (*finding, error) {
	entries, err := os.ReadDir(dir)
	if err != nil {
		return nil, textio.Describe(dir, err)
	}
	m := &Manifest{}
	if slices.ContainsFunc(entries, func(e os.DirEntry) bool { return e.Name() == manifestName }) {
		m, err = readManifest(in, dir)
		if err != nil {
			return nil, err
		}
	}
	f, answered := &finding{pair: in.DefaultPair()}, map[*Subproblem]bool{}
	if len(m.Subproblems) > 0 {
		f.pair = m.Subproblems[0].pair
	}
	for _, e := range entries {
		sub, ext := m.solvedBy(e.Name()), textio.Ext(e.Name())
		if e.IsDir() || strings.HasPrefix(e.Name(), ".") || ext != ".sol" && (ext != ".json" || sub == nil) {
			continue
		}
		if err := f.addFile(in, filepath.Join(dir, e.Name()), sub); err != nil {
			return nil, err
		}
		answered[sub] = true
	}
	if len(f.schedules) == 0 {
		return nil, fmt.Errorf("%s holds no solution: "+
			"save that of each model NAME.lp or NAME.mps beside it, as NAME.sol", textio.Printable(dir))
	}
	var missing []string
	for i, sub := range m.Subproblems {
		if !answered[&m.Subproblems[i]] {
			missing = append(missing, sub.Name)
		}
	}
	if len(missing) > 0 {
		f.notef("No solution file for %d of %d subproblems: %s.",
			len(missing), len(m.Subproblems), strings.Join(missing, ", "))
	}
	f.notef("Solution files hold no proof, so better points may exist.")
	return f, nil
}

func (f *finding) addFile(in *problem.Instance, path string, sub *Subproblem) error {
	solutions, err := lpreader.ReadSolutionsFile(path)
	if errors.Is(err, lpreader.ErrNoSolution) {
		f.notef("%s says that the solver found no solution.", filepath.Base(path))
		return nil
	}
	if err != nil {
		return err
	}
	if sub == nil {
		for i := range solutions {
			solutions[i].Objective, solutions[i].Objectives = nil, nil // the weights are not known
		}
	}
	found, err := checkSolutions(in, solutions, sub)
	if err != nil {
		return textio.Describe(path, err)
	}
	f.schedules = append(f.schedules, found.schedules...)
	return nil
}
