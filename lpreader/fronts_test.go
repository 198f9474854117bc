package lpreader_test

import (
	"fmt"
	"path/filepath"
	"strings"
	"testing"

	"github.com/greenfront/greenfront"
	"github.com/greenfront/greenfront/internal/testkit/solvertest"
	"github.com/greenfront/greenfront/lpreader"
)

// Each file has a feature whose misreading changes its front.
var fronts = []struct{ file, front, warning string }{
	{"starred-set.mps", "(2 8)(4 5)(6 2)", ""},
	{"dollar-comment.mps", "(0 1)(1 0)", ""},
	{"dollar-row.mps", "(0 3)(1 1)(2 0)", ""},
	{"variable-named-gen.lp", "(7 12)(11 9)(14 5)", ""},
	{"misspelt-heading.lp", "(1 1)", "Generalz"},
	{"hyphens.lp", "(21 11)(23 9)(34 2)", ""},
	{"lazy-level.lp", "(0 4)(1 3)(2 2)(3 1)(4 0)", ""},
	{"spaced-names.lp", "(0 2)(1 1)(2 0)", ""},
	{"bracket-name.lp", "(0 2)(1 1)(2 0)", ""},
	{"cplex-maximised.lp", "(4 16)(8 12)(10 10)(12 8)(16 4)", ""},
	{"cplex-maximised.mps", "(-16 4)(-9 1)(0 0)", "CPLEX has negated only the first"},
	{"edited.lp", "(46 126)(53 108)(68 84)(88 78)", ""},
}

func TestFrontsOfOtherToolsFiles(t *testing.T) {
	for _, solver := range []string{"highs", "cbc"} {
		for _, c := range fronts {
			t.Run(solver+"/"+c.file, func(t *testing.T) {
				solvertest.Require(t, solver)
				warnings := ""
				r := lpreader.Reader{Warn: func(warning string) { warnings += warning }}
				m, err := r.ReadFile(filepath.Join("../testdata/models", c.file))
				if err != nil {
					t.Fatal(err)
				}
				if !strings.Contains(warnings, c.warning) || c.warning == "" && warnings != "" {
					t.Errorf("got the warnings %q, want %q", warnings, c.warning)
				}
				o := greenfront.Options{Solver: solver, Points: greenfront.AllPoints}
				res, err := greenfront.FrontMILP(t.Context(), m, o)
				if err != nil {
					t.Fatal(err)
				}
				got := ""
				for _, p := range res.Points {
					got += fmt.Sprintf("(%.6g %.6g)", float64(p.Objectives[0]), float64(p.Objectives[1]))
				}
				if got != c.front {
					t.Errorf("got %s, want %s", got, c.front)
				}
			})
		}
	}
}
