// Package exchange hands scheduling models to other solvers, and turns what
// comes back into checked results.
package exchange

import (
	"archive/zip"
	"bytes"
	"errors"
	"fmt"
	"io"
	"os"
	"strings"

	"github.com/greenfront/greenfront/format"
	"github.com/greenfront/greenfront/internal/files/textio"
	"github.com/greenfront/greenfront/lpreader"
	"github.com/greenfront/greenfront/pareto"
	"github.com/greenfront/greenfront/problem"
	"github.com/greenfront/greenfront/result"
)

// A ViolationError is a schedule that breaks a rule, or a claim that is false.
type ViolationError struct{ error }

func (e *ViolationError) Unwrap() error { return e.error }

func violationf(text string, args ...any) error { return &ViolationError{fmt.Errorf(text, args...)} }

// A finding is the valid schedules of a file or folder.
type finding struct {
	schedules []problem.Schedule
	pair      problem.Pair // in which dominated ones are left out
	objective string       // what a single schedule was minimising
	notes     []string
}

func (f *finding) notef(text string, args ...any) {
	f.notes = append(f.notes, fmt.Sprintf(text, args...))
}

// Check evaluates the schedules at path: a result file, a solver's solution
// file, a list of machines and jobs, a file in the Vallada–Ruiz layout, or a folder of solved subproblems.
// The result holds the nondominated ones, none marked as proven.
//
// The error is a [*ViolationError] unless path could not be read. If a solver's
// file has a valid schedule and a false value, there is a result as well.
func Check(in *problem.Instance, path string) (*result.Result, error) {
	f, err := find(in, path)
	if f == nil {
		return nil, err
	}
	res, resultErr := f.result(in)
	return res, errors.Join(err, resultErr)
}

// Schedules returns the valid schedules of whatever [Check] takes, whatever
// values or instance a result file claims.
func Schedules(in *problem.Instance, path string) ([]problem.Schedule, error) {
	if schedules, err := format.ReadSchedules(path, in); err == nil {
		return schedules, nil
	}
	f, err := find(in, path)
	if f == nil {
		return nil, err
	}
	return f.schedules, nil
}

func find(in *problem.Instance, path string) (*finding, error) {
	if info, err := os.Stat(path); err == nil && info.IsDir() {
		return checkFolder(in, path)
	}
	if lpreader.HoldsModel(path) {
		return nil, fmt.Errorf("%s is an LP or MPS model; give the solution that a solver wrote for it",
			textio.Printable(path))
	}
	if isWorkbook(path) {
		return checkSequences(in, path, nil)
	}
	text, err := readText(path)
	if err != nil {
		return nil, err
	}
	solutions, err := lpreader.ReadSolutions(bytes.NewReader(text))
	var f *finding
	switch {
	case err == nil:
		f, err = checkSolutions(in, solutions, subproblemBeside(in, path))
	case bytes.HasPrefix(bytes.TrimSpace(text), []byte("{")) && errors.Is(err, lpreader.ErrUnknownLayout):
		return checkResult(in, path, text)
	default:
		return checkSequences(in, path, err)
	}
	return f, textio.Describe(path, err)
}

func readText(path string) ([]byte, error) {
	f, err := textio.Open(path)
	if err != nil {
		return nil, err
	}
	defer f.Close()
	text, err := io.ReadAll(f)
	return text, textio.Describe(path, err)
}

func isWorkbook(path string) bool {
	archive, err := zip.OpenReader(path)
	return err == nil && archive.Close() == nil
}

// checkSequences reads a list or the Vallada–Ruiz layout, after the solvers' layouts
// failed with solverErr, if they were tried.
func checkSequences(in *problem.Instance, path string, solverErr error) (*finding, error) {
	schedules, notes, err := format.ReadPlans(path, in)
	switch {
	case err == nil:
		pair := in.DefaultPair()
		return &finding{schedules: schedules, pair: pair, objective: pair[0].String(), notes: notes}, nil
	case solverErr != nil && !errors.Is(solverErr, lpreader.ErrUnknownLayout):
		return nil, textio.Describe(path, solverErr)
	case errors.Is(err, format.ErrBrokenRule):
		return nil, &ViolationError{err}
	case solverErr != nil && strings.Contains(err.Error(), "Vallada–Ruiz"):
		return nil, fmt.Errorf("%w; nor is it a solution file of Gurobi, CPLEX, HiGHS or CBC", err)
	}
	return nil, err
}

func (f *finding) result(in *problem.Instance) (*result.Result, error) {
	var front pareto.Archive[int64, problem.Schedule]
	for _, s := range f.schedules {
		v, err := in.Evaluate(s)
		if err != nil {
			return nil, &ViolationError{err}
		}
		front.Add(pareto.Point[int64]{X: v.Of(f.pair[0]), Y: v.Of(f.pair[1])}, s)
	}
	res := result.New(in, "check")
	for _, s := range front.Items() {
		p, _ := result.NewPoint(in, s) // evaluated above
		res.Points = append(res.Points, p)
	}
	if front.Len() == 1 {
		res.Objective = f.objective
	}
	if res.Objective == "" {
		res.SetPair(f.pair)
	}
	if dropped := len(f.schedules) - front.Len(); dropped > 0 {
		f.notef("Left out as dominated or repeated: %d of %d schedules.", dropped, len(f.schedules))
	}
	res.Notes = append(res.Notes, f.notes...)
	return res, nil
}
