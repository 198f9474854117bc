package cli

import (
	"slices"
	"testing"

	"github.com/greenfront/greenfront/internal/method"
)

// A misspelt flag in the table would leave the real one open to every method.
func TestTableOfMethodsNamesRealFlags(t *testing.T) {
	front, solve := new(app).frontCommand().Flags(), new(app).solveCommand().Flags()
	for _, name := range slices.Concat(method.Names(method.Front), method.Names(method.Solve)) {
		for _, flag := range method.Named(name).Flags {
			if front.Lookup(flag) == nil && solve.Lookup(flag) == nil {
				t.Errorf("method %s lists --%s, which is no flag", name, flag)
			}
		}
	}
}
