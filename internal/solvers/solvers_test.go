package solvers_test

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/greenfront/greenfront/internal/solvers"
	"github.com/greenfront/greenfront/internal/testkit/solvertest"
)

func wantError(t *testing.T, name, want string) {
	t.Helper()
	if s, err := solvers.Open(name); s != nil || err == nil || !strings.Contains(err.Error(), want) {
		t.Errorf("Open(%q) = %v, %v; want an error with %q", name, s, err, want)
	}
}

func TestDefaultIsHiGHSThenCBC(t *testing.T) {
	solvertest.Require(t, "highs")
	solvertest.Require(t, "cbc")
	if s := solvertest.Require(t, ""); s.Name() != "highs" {
		t.Errorf("the default is %s", s.Name())
	}
	for _, variable := range []string{"HOME", "XDG_CACHE_HOME", "LocalAppData"} {
		t.Setenv(variable, t.TempDir())
	}
	if _, err := solvers.Open("highs"); err == nil {
		t.Skip("HiGHS is also outside the cache")
	}
	wantError(t, "highs", "run: greenfront solvers install highs")
	if s := solvertest.Require(t, ""); s.Name() != "cbc" {
		t.Errorf("without HiGHS, the default is %s", s.Name())
	}
	t.Setenv("PATH", "")
	t.Setenv("GREENFRONT_CBC", "")
	wantError(t, "", "run: greenfront solvers install highs")
}

func TestMissingExecutableGivesTheCommand(t *testing.T) {
	for _, variable := range []string{"PATH", "GREENFRONT_CBC", "GREENFRONT_LPSOLVE"} {
		t.Setenv(variable, "")
	}
	wantError(t, "cbc", "CBC is not installed; run: ")
	wantError(t, "lpsolve", "lp_solve is not installed; run: ")
	wantError(t, "gurobi", "use one of highs, cbc, lpsolve")
}

func TestWrongOverrideIsAnError(t *testing.T) {
	other := filepath.Join(t.TempDir(), "other")
	if err := os.WriteFile(other, []byte("#!/bin/sh\necho hello\n"), 0o755); err != nil {
		t.Fatal(err)
	}
	for name, variable := range map[string]string{
		"":        "GREENFRONT_HIGHS_LIB",
		"highs":   "GREENFRONT_HIGHS_LIB",
		"cbc":     "GREENFRONT_CBC",
		"lpsolve": "GREENFRONT_LPSOLVE",
	} {
		for _, path := range []string{other, other + ".absent"} {
			t.Setenv(variable, path)
			wantError(t, name, variable)
		}
	}
}
