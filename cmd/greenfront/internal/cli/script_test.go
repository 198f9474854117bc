package cli_test

import (
	"errors"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"

	"github.com/greenfront/greenfront/cmd/greenfront/internal/cli"
	"github.com/greenfront/greenfront/format"
	"github.com/greenfront/greenfront/internal/solvers"
)

func TestMain(m *testing.M) {
	testscript.Main(m, map[string]func(){"greenfront": func() { os.Exit(cli.Main()) }})
}

// TestScripts runs testdata/script. A script finds the project's examples in
// $TESTDATA, and guards a solver with the condition [solver:NAME].
func TestScripts(t *testing.T) {
	testdata, err := filepath.Abs("../../../../testdata")
	if err != nil {
		t.Fatal(err)
	}
	testscript.Run(t, testscript.Params{
		Dir: "testdata/script",
		Setup: func(env *testscript.Env) error {
			env.Setenv("TESTDATA", testdata)
			if highs, err := solvers.Find("highs"); err == nil {
				env.Setenv("GREENFRONT_HIGHS_LIB", highs.Path())
			}
			return nil
		},
		Condition: func(condition string) (bool, error) {
			for _, name := range solvers.Names() {
				if condition == "solver:"+name {
					_, err := solvers.Open(name)
					if os.Getenv("CI") != "" {
						return true, err
					}
					return err == nil, nil
				}
			}
			return false, errors.New("unknown condition " + condition)
		},
		Cmds: map[string]func(*testscript.TestScript, bool, []string){"exits": exits, "repeat": repeat},
	})
}

// exits is "exits N command ...": the command must end with that code.
func exits(ts *testscript.TestScript, _ bool, args []string) {
	want, err := strconv.Atoi(args[0])
	ts.Check(err)
	got := 0
	if err := ts.Exec(args[1], args[2:]...); err != nil {
		exit, ok := errors.AsType[*exec.ExitError](err)
		if !ok {
			ts.Fatalf("%v", err)
		}
		got = exit.ExitCode()
	}
	if got != want {
		ts.Fatalf("exit code %d, want %d", got, want)
	}
}

// repeat is "repeat RESULT arguments ...": it runs greenfront with the arguments, and
// with the options that the result records.
func repeat(ts *testscript.TestScript, _ bool, args []string) {
	res, err := format.ReadResultFile(ts.MkAbs(args[0]))
	ts.Check(err)
	for name, value := range res.Run.Options {
		args = append(args, "--"+name+"="+value)
	}
	ts.Check(ts.Exec("greenfront", args[1:]...))
}
