// Package solvers opens a MILP solver by name.
package solvers

import (
	"fmt"
	"os"
	"strings"

	"github.com/greenfront/greenfront/solver"
	"github.com/greenfront/greenfront/solver/cbc"
	"github.com/greenfront/greenfront/solver/highs"
	"github.com/greenfront/greenfront/solver/lpsolve"
)

// Names lists what [Open] takes, the preferred first.
func Names() []string { return []string{"highs", "cbc", "lpsolve"} }

// Open returns the named solver; "" is HiGHS if it is found, else CBC. The
// error for a missing solver gives the command that installs it.
func Open(name string) (solver.Solver, error) { return Find(name) }

// Found is a solver and the file that it came from.
type Found interface {
	solver.Solver
	Path() string
}

// Find is [Open] for callers that want the file too.
func Find(name string) (Found, error) {
	switch name {
	case "":
		return preferred()
	case "highs":
		return opened(highs.Open())
	case "cbc":
		return opened(cbc.Open())
	case "lpsolve":
		return opened(lpsolve.Open())
	}
	return nil, fmt.Errorf("there is no solver %q; use one of %s", name, strings.Join(Names(), ", "))
}

func preferred() (Found, error) {
	s, err := opened(highs.Open())
	// Someone who names a library wants it, and should hear that it is wrong.
	if err == nil || os.Getenv("GREENFRONT_HIGHS_LIB") != "" {
		return s, err
	}
	s, cbcErr := opened(cbc.Open())
	if cbcErr != nil {
		return nil, fmt.Errorf("there is no MILP solver: %w (or use CBC: %w)", err, cbcErr)
	}
	return s, nil
}

// opened keeps a nil pointer out of the interface.
func opened[S Found](s S, err error) (Found, error) {
	if err != nil {
		return nil, err
	}
	return s, nil
}
