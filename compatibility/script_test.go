package compatibility

import (
	"encoding/json"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"

	"github.com/greenfront/greenfront/internal/solvers"
	"github.com/greenfront/greenfront/internal/testkit"
	"github.com/greenfront/greenfront/internal/testkit/solvertest"
)

// runScript runs a testscript to its end, with these variables. The script finds
// greenfront on its path, and HiGHS and CBC.
func runScript(t *testing.T, path string, variables map[string]string) {
	t.Helper()
	bin := filepath.Dir(command(t))
	solvertest.Require(t, "highs")
	solvertest.Require(t, "cbc")
	params := testscript.Params{
		Files: []string{path},
		Cmds:  map[string]func(*testscript.TestScript, bool, []string){"holds": holds, "copydir": copyDir},
		Setup: func(env *testscript.Env) error {
			env.Setenv("PATH", bin+string(filepath.ListSeparator)+env.Getenv("PATH"))
			env.Setenv("GREENFRONT_HIGHS_LIB", testkit.Must(solvers.Find("highs")).Path())
			env.Setenv("GREENFRONT_CBC", testkit.Must(solvers.Find("cbc")).Path())
			for name, value := range variables {
				env.Setenv(name, value)
			}
			return nil
		},
	}
	// A script is a parallel subtest, for which only its parent waits.
	if !t.Run("script", func(t *testing.T) { testscript.Run(t, params) }) {
		t.FailNow()
	}
}

// copyDir is "copydir FROM TO".
func copyDir(ts *testscript.TestScript, negated bool, args []string) {
	if negated || len(args) != 2 {
		ts.Fatalf("usage: copydir FROM TO")
	}
	ts.Check(os.CopyFS(ts.MkAbs(args[1]), os.DirFS(ts.MkAbs(args[0]))))
}

// holds is "holds GOT WANT [KEY...]": the JSON file GOT has every value of WANT,
// or of those keys of it. It may have more keys, and a later version.
func holds(ts *testscript.TestScript, negated bool, args []string) {
	if negated || len(args) < 2 {
		ts.Fatalf("usage: holds GOT WANT [KEY...]")
	}
	var got, want map[string]any
	ts.Check(json.Unmarshal([]byte(ts.ReadFile(args[0])), &got))
	ts.Check(json.Unmarshal([]byte(ts.ReadFile(args[1])), &want))
	delete(want, "version")
	keys := args[2:]
	if len(keys) == 0 {
		keys = slices.Sorted(maps.Keys(want))
	}
	for _, key := range keys {
		if want[key] == nil {
			ts.Fatalf("%s has no key %q", args[1], key)
		}
		ts.Check(firstLoss(got[key], want[key], key))
	}
}

// firstLoss names a value of want, at or below the path, that got does not have.
func firstLoss(got, want any, path string) error {
	switch want := want.(type) {
	case map[string]any:
		object, _ := got.(map[string]any)
		for key, value := range want {
			if err := firstLoss(object[key], value, path+"."+key); err != nil {
				return err
			}
		}
	case []any:
		array, _ := got.([]any)
		if len(array) != len(want) {
			return fmt.Errorf("%s has %d items, want %d", path, len(array), len(want))
		}
		for i, value := range want {
			if err := firstLoss(array[i], value, fmt.Sprintf("%s[%d]", path, i)); err != nil {
				return err
			}
		}
	default:
		if got != want {
			return fmt.Errorf("%s is %v, want %v", path, got, want)
		}
	}
	return nil
}
