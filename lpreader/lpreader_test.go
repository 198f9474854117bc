package lpreader_test

import (
	"bytes"
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"
	"unicode/utf16"

	"github.com/greenfront/greenfront/lpreader"
)

const mpsHead = "NAME t\nROWS\n N c\n L r\nCOLUMNS\n x c 1 r 2\n"

type modelCase struct{ text, want string }

var models = []modelCase{
	{"\\* a title *\\\nMAX 2x+3.5e1y - -1\ns.t.\nx + y + x =< 4\n-x>=-9 b: 2*y == 1\nEND",
		"max objective1: 1 2*x 35*y; row1[-Inf,4]: 2*x 1*y; row2[-9,+Inf]: -1*x; b[1,1]: 2*y; x[0,+Inf] y[0,+Inf]"},
	{"min\n obj:\nst\n a: -5 <= f[a-b,1] + 1 <= 8\n e: >= 0\n z: 0 >= -1\n -g(1) < 3\n" +
		"bounds\n -inf <= g(1) <= 1e30\nbin\n f[a-b,1]\ngen\nsemi\nend\n",
		"min obj: 0; a[-6,7]: 1*f[a-b,1]; e[0,+Inf]:; z[-Inf,1]:; row4[-Inf,3]: -1*g(1); " +
			"f[a-b,1][0,1]int g(1)[-Inf,+Inf]"},
	{"Minimize\n a: x + 4 Constant\nMaximize\n b: end\nSubject To\n max : x >= 1\nLazy Constraints\n l: x <= 7\n" +
		"Bounds\n Constant = 1\n x = 1\n end free\nBinaries\n x\nEnd",
		"min a: 4 1*x; max b: 0 1*end; max[1,+Inf]: 1*x; l[-Inf,7]: 1*x; x[1,1]int end[-Inf,+Inf]"},
	{"Maximize multi-objectives\n a: Priority=2 Weight=3\n x + 3\n b: Weight=-1\n -x + 7\nSubject To\nEnd",
		"max a: 3 1*x; min b: 7 -1*x; x[0,+Inf]"},
	{"OBJSENSE\n MAX\nROWS\n N a\n N b\n E e\n E f\n L l\n G g\n" +
		"COLUMNS\n M 'MARKER' 'INTORG'\n x a 1 b 2\n y e 1\n M 'MARKER' 'INTEND'\n z g 1D1 $ note\n" +
		"RHS\n a -4 e 5\n f 5\nRANGES\n R e 2 f -2\n R l -1 g -1\nBOUNDS\n LI y 2\n UP z -3\nENDATA\n",
		"max a: 4 1*x; max b: 0 2*x; e[5,7]: 1*y; f[3,5]:; l[-1,0]:; g[0,1]: 10*z; x[0,1]int y[2,+Inf]int z[-Inf,-3]"},
	{"NAME          fixed\nROWS\n N  my cost\n G  my row\n" +
		"COLUMNS\n    my var    my cost   1.             my row    2.\n" +
		"RHS\n              my row    3\nBOUNDS\n BV           my var\nENDATA\n",
		"min my cost: 0 1*my var; my row[3,+Inf]: 2*my var; my var[0,1]int"},
	{"*SENSE:Maximize\n" + mpsHead + "BOUNDS\n BV B x 1\nENDATA", "max c: 0 1*x; r[-Inf,0]: 2*x; x[0,1]int"},
}

// saved returns text as different programs save it.
func saved(text string) []string {
	wide := []byte{0xff, 0xfe}
	for _, u := range utf16.Encode([]rune(text)) {
		wide = append(wide, byte(u), byte(u>>8))
	}
	return []string{text, "\ufeff" + text, string(wide), strings.ReplaceAll(text, "\n", "\r\n"),
		strings.ReplaceAll(text, "\n", "\r"), strings.ReplaceAll(text, "\n", " \n\n"),
		strings.ReplaceAll(text, " - ", " – ")}
}

func TestModelsAsOthersWriteThem(t *testing.T) {
	for _, c := range slices.Concat(models, lpModels, mpsModels) {
		for _, text := range saved(c.text) {
			m, err := lpreader.Read(strings.NewReader(text))
			if err != nil {
				t.Errorf("%q: %v", text, err)
			} else if show(m) != c.want {
				t.Errorf("%q:\n got %s\nwant %s", text, show(m), c.want)
			}
		}
	}
}

var faults = map[string]string{
	"":                                    "empty",
	"hello":                               "line 1: found \"hello\"",
	"max: 3x;\nc: x <= 4;":                "lp_solve",
	"min\n x + [ x^2 ]/2\nst\nend":        "line 2: quadratic",
	"min\n x\nst\n q: x * y <= 1\nend":    "line 4: quadratic",
	"min\n x\nst\n b = 1 -> x >= 1\nend":  "line 4: indicator",
	"min\n x\nst\nSOS\n s: S1:: x:1\nend": "line 4: SOS",
	"min\n x\nst\nsemi\n x\nend":          "line 4: semi-continuous",
	"min\n x\nGeneral Constraints\n r = MAX ( x )\nend": "line 3: general constraints",
	"min\n x\nst\n x >= 1\n":                            "line 4: the file stops before the line End",
	"min\n x\nst\n x <= 3 y\n + z >= 1\nend":            "line 4: expected the end of the row",
	"min\n x\nst\n x <= 3 + y >= 1\nend":                "line 4: expected the end of the row",
	"min\n x\nst\n x y <= 3\nend":                       "line 4: expected +, -",
	"min\n 1,5 x\nst\nend":                              "line 2: expected +, -",
	"min\n 1.2.3 x\nst\nend":                            `line 2: "1.2.3" is not a number`,
	"min\n x\nst\n 1 <= x >= 0\nend":                    "line 4: two relations",
	"min\n x + y\nbin\n x, y\nend":                      "line 4: there is no variable",
	"min\n x\nend\nbin\n x":                             "line 4: there is more after",
	mpsHead:                                             "line 6: the file stops before the line ENDATA",
	mpsHead + " y q 1\nENDATA":                          `line 7: there is no row named "q"`,
	mpsHead + " y r 1,5\nENDATA":                        `line 7: "1,5" is not a number`,
	mpsHead + "RHS\n A r 1\n B r 2\nENDATA":             "line 9: RHS has a second set",
	mpsHead + "BOUNDS\n UP B y 1\nENDATA":               `line 8: COLUMNS has no variable named "y"`,
	mpsHead + "BOUNDS\n SC B x 1\nENDATA":               "line 8: semi-continuous",
	mpsHead + "QUADOBJ\n x x 1\nENDATA":                 "section QUADOBJ: quadratic",
	mpsHead + "QCMATRIX r\n x x 1\nENDATA":              "section QCMATRIX: quadratic",
	mpsHead + "SOS\n S1 s\nENDATA":                      "section SOS",
	mpsHead + "INDICATORS\n IF r x 1\nENDATA":           "section INDICATORS: indicator",
}

func TestFaultsAreNamed(t *testing.T) { expectFaults(t, faults) }

func expectFaults(t *testing.T, faults map[string]string) {
	t.Helper()
	for text, want := range faults {
		if _, err := lpreader.Read(strings.NewReader(text)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %s", text, err, want)
		}
	}
}

// expectWarnings takes for each model a part of its one warning, or "" for none.
func expectWarnings(t *testing.T, cases map[string]string) {
	t.Helper()
	for text, want := range cases {
		var got []string
		r := lpreader.Reader{Warn: func(warning string) { got = append(got, warning) }}
		_, err := r.Read(strings.NewReader(text))
		if err != nil || len(got) != min(len(want), 1) || !strings.Contains(strings.Join(got, ""), want) {
			t.Errorf("%q: got %q, %v; want %q", text, got, err, want)
		}
	}
}

const highsHead = "Model status\nOptimal\n\n# Primal solution values\nFeasible\nObjective 4.25\nObjective_bound 4\n"

var solutions = map[string]string{
	"# Solution for model t\n# Objective value = 4.25\nx 3\ny -0.5\n": "Gurobi",

	`{"SolutionInfo": {"ObjVal": 4.25}, "Vars": [{"VarName": "x", "X": 3}, {"VarName": "y", "X": "-0.5"}]}`: "Gurobi",
	highsHead + "# Columns 2\nx 3\ny -0.5\n# Rows 1\nr 2.5\n":                                               "HiGHS",
	highsHead + "# Columns -2 sparse\nx 3 0\ny -0.5 2\n":                                                    "HiGHS",
	"Columns\nIndex Status Lower Upper Primal Dual Type Name\n0 0 5 3 Integer x\n1 BS -inf inf -0.5 0 y\n" +
		"Rows\nModel status: Optimal\nObjective value: 4.25\n": "HiGHS",

	"Stopped on time - objective value 4.25000000\n 0 r 2.5 1.5\n 0 x 3 -0.5\n** 2 y -0.5 0\n": "CBC",

	`<?xml version = "1.0" encoding="UTF-8"?><CPLEXSolution><header objectiveValue="4.25"/><constraint name="r"/>` +
		`<variables><variable name="x" value="3"/><variable name="y" value="-0.5"/>` +
		`</variables></CPLEXSolution>`: "CPLEX",
}

func TestSolutions(t *testing.T) {
	for clean, solver := range solutions {
		for _, text := range saved(clean) {
			got, err := lpreader.ReadSolutions(strings.NewReader(text))
			if err != nil || len(got) != 1 || got[0].Solver != solver || *got[0].Objective != 4.25 ||
				fmt.Sprint(got[0].Values) != "map[x:3 y:-0.5]" {
				t.Errorf("%q: got %+v, %v", text, got, err)
			}
		}
	}
}

func TestPoolsAndSeveralObjectives(t *testing.T) {
	member := func(status, x string) string {
		return `<CPLEXSolution><header primalFeasible="0" solutionStatusValue="` + status + `"/>` +
			`<objective value="` + x + `"/><objective value="9"/><variable name="x" value="` + x + `"/></CPLEXSolution>`
	}
	for _, text := range []string{
		"<CPLEXSolutions>" + member("127", "1") + member("103", "5") + member("127", "2") + "</CPLEXSolutions>",
		`{"SolutionInfo": {"ObjNVal": [1, 9], "PoolNObjVal": [[1, 9], [2, 9]]},
			"Vars": [{"VarName": "x", "X": 1, "PoolNX": [1, 2]}]}`,
		`{"SolutionInfo": {"ObjNVal": ["1", "9"], "PoolObjVal": [["1", "9"], ["2", "9"]]},
			"Vars": [{"VarName": "x", "X": "1", "Xn": ["1", "2"]}]}`,
	} {
		pool, err := lpreader.ReadSolutions(strings.NewReader(text))
		got := ""
		for _, s := range pool {
			got += fmt.Sprint(s.Objectives, s.Values)
		}
		if want := "[1 9] map[x:1][2 9] map[x:2]"; err != nil || got != want {
			t.Errorf("%s: got %s, %v; want %s", text, got, err, want)
		}
	}
}

func TestFilesWithoutASolution(t *testing.T) {
	for _, c := range []struct {
		text string
		want error
	}{
		{"Infeasible - objective value 0\n 0 x 1 0\n", lpreader.ErrNoSolution},
		{
			"Stopped on time (no integer solution - continuous used) - objective value 3\n0 x 1 0\n",
			lpreader.ErrNoSolution,
		},
		{"Model status\nInfeasible\n\n# Primal solution values\nNone\n", lpreader.ErrNoSolution},
		{`{"SolutionInfo": {"Status": 3}}`, lpreader.ErrNoSolution},
		{`<CPLEXSolution><header primalFeasible="0"/></CPLEXSolution>`, lpreader.ErrNoSolution},
		{`<CPLEXSolutions version="1.2"/>`, lpreader.ErrNoSolution},
		{`{"version": 1}`, lpreader.ErrUnknownLayout},
		{"2\n1 0\n1 1\n", lpreader.ErrUnknownLayout},
	} {
		if _, err := lpreader.ReadSolutions(strings.NewReader(c.text)); !errors.Is(err, c.want) {
			t.Errorf("%q: got %v, want %v", c.text, err, c.want)
		}
	}
	for text, want := range map[string]string{
		"x 1\nx 0\n":                     `line 2: "x" has a second value`,
		"x 1\ny nan\n":                   `line 2: "nan" is not a number`,
		highsHead + "# Columns 9\nx 3\n": "line 8: 9 values should follow",
		"{\"SolutionInfo\":\n{,}}":       "line 2: the JSON cannot be read",
		"<CPLEXSolution>\n<variables>":   "line 2",
	} {
		if _, err := lpreader.ReadSolutions(strings.NewReader(text)); err == nil ||
			!strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %s", text, err, want)
		}
	}
}

// FuzzRead checks that whatever is read can be written, and read again.
func FuzzRead(f *testing.F) {
	for _, c := range slices.Concat(models, lpModels, mpsModels) {
		f.Add(c.text)
	}
	for text := range faults {
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		m, err := lpreader.Read(strings.NewReader(text))
		if err != nil {
			return
		}
		for _, write := range writers {
			var b bytes.Buffer
			if err := write(&b, m); err != nil {
				t.Fatal(err)
			}
			if again, err := lpreader.Read(&b); err != nil || len(again.Objectives) != len(m.Objectives) {
				t.Fatalf("%s does not read back: %v", show(m), err)
			}
		}
	})
}

func FuzzReadSolutions(f *testing.F) {
	for text := range solutions {
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		if got, err := lpreader.ReadSolutions(strings.NewReader(text)); (err == nil) == (len(got) == 0) {
			t.Fatalf("got %d solutions and the error %v", len(got), err)
		}
	})
}
