package cli_test

import (
	"regexp"
	"strings"
	"testing"

	"github.com/greenfront/greenfront/cmd/greenfront/internal/cli"
	"github.com/greenfront/greenfront/internal/testkit/solvertest"
)

func TestSolversCommand(t *testing.T) {
	solvertest.Require(t, "highs")
	solvertest.Require(t, "cbc")
	t.Setenv("GREENFRONT_LPSOLVE", "no-such-solver")
	for _, c := range []struct {
		args string
		code int
		want string
	}{
		{"solvers", 0, `highs \(default\) +\d.*highs.*\ncbc +(\d|[Dd]evel).*\nlpsolve +missing +GREENFRONT_LPSOLVE`},
		{"solvers install cbc", 0, `cbc .+ is installed`},
		{"solvers install lpsolve", 2, `only highs can be installed`},
		{"solvers install gurobi", 2, `there is no solver "gurobi"`},
		{"solvers install", 2, `accepts 1 arg`},
		{"solvers highs", 2, `unknown command`},
	} {
		var out strings.Builder
		code := cli.Run(t.Context(), strings.Fields(c.args), &out, &out)
		if code != c.code || !regexp.MustCompile(c.want).MatchString(out.String()) {
			t.Errorf("%s: exit %d, want %d and %s:\n%s", c.args, code, c.code, c.want, &out)
		}
	}
}
