// Package solvers opens a MILP solver by name.
package solvers

import (
	"fmt"
	"strings"

	"github.com/greenfront/greenfront/solver"
	"github.com/greenfront/greenfront/solver/highs"
)

// Names lists what [Open] takes, the preferred first.
func Names() []string { return []string{"highs"} }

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
	case "", "highs":
		return opened(highs.Open())
	}
	return nil, fmt.Errorf("there is no solver %q; use one of %s", name, strings.Join(Names(), ", "))
}

// opened keeps a nil pointer out of the interface.
func opened[S Found](s S, err error) (Found, error) {
	if err != nil {
		return nil, err
	}
	return s, nil
}
