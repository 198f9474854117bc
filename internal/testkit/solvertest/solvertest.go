// Package solvertest gives tests the real solvers.
package solvertest

import (
	"os"
	"testing"

	"github.com/greenfront/greenfront/internal/solvers"
	"github.com/greenfront/greenfront/solver"
)

// Require returns the named solver. If it is missing, the test is skipped, or
// fails if the variable CI is set.
func Require(tb testing.TB, name string) solver.Solver {
	tb.Helper()
	s, err := solvers.Open(name)
	if err != nil && os.Getenv("CI") != "" {
		tb.Fatal(err)
	}
	if err != nil {
		tb.Skip(err)
	}
	return s
}
