package lpreader_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/greenfront/greenfront/lpreader"
	"github.com/greenfront/greenfront/milp"
)

const (
	byGurobi = "\\ LP format - for model browsing. Use MPS format to capture full model detail.\nMinimize\n"
	byPuLP   = "\\* plan *\\\nMinimize\n"
)

var lpModels = []modelCase{
	// The writer decides what a compound word is, or else a declaration does.
	{byGurobi + "  a-b - 2 2nd + A->B + p\\q \\ note\nSubject To\n r<=1: -m >= 1\nEnd",
		"min objective1: 0 1*a-b -2*2nd 1*A->B 1*p\\q; r<=1[1,+Inf]: 1*-m; " +
			"a-b[0,+Inf] 2nd[0,+Inf] A->B[0,+Inf] p\\q[0,+Inf] -m[0,+Inf]"},
	{byPuLP + "OBJ: 2 2e + n:o + e+e\nEnd", "min OBJ: 0 2*2e 1*n:o 2*e; 2e[0,+Inf] n:o[0,+Inf] e[0,+Inf]"},
	{"\\* plan.lp *\\\n\nMinimize\n z: 2x-y\nEnd", "min z: 0 2*x -1*y; x[0,+Inf] y[0,+Inf]"},
	{"min\n a-b + 2nd + c-d\nbounds\n 1 <= a-b\n c<=4\ngen\n 2nd\nend",
		"min objective1: 0 1*a-b 1*2nd 1*c -1*d; a-b[1,+Inf] 2nd[0,+Inf]int c[0,4] d[0,+Inf]"},
	{"min\n f(a-b) + (p)\nend", "min objective1: 0 1*f(a-b) 1*(p); f(a-b)[0,+Inf] (p)[0,+Inf]"},
	// Labels.
	{"Maximize multi-objectives\n min cost - tax: Priority=2\n  x\n co-2: Priority=1\n  x\n" +
		"Subject To\n bin size: x <= 3\n max load : x <= 4\nEnd",
		"max min cost - tax: 0 1*x; max co-2: 0 1*x; bin size[-Inf,3]: 1*x; max load[-Inf,4]: 1*x; x[0,+Inf]"},
	// A level stands alone; a coefficient does not.
	{"min\n x\nst\nLazy Constraints 3\n x >= 1\nLazy Constraints 2 x >= 1\nUser Cuts\n x >= 0\nend",
		"min objective1: 0 1*x; row1[1,+Inf]: 1*x; row2[1,+Inf]: 2*x; row3[0,+Inf]: 1*x; x[0,+Inf]"},
	// A heading is one still when it shares its line, is indented, or heads nothing.
	{"max -x\n st -x >= -4\n bounds -1 <= x\n gen x\n end",
		"max objective1: 0 -1*x; row1[-4,+Inf]: -1*x; x[-1,+Inf]int"},
	{"max x\nst\n st - x >= 0\n  bounds -1 <= x\nend",
		"max objective1: 0 1*x; row1[0,+Inf]: -1*x 1*st; x[-1,+Inf] st[0,+Inf]"},
	{"min\n gen + 3\nst\nbin\ngen\n gen\nsemi\nend", "min objective1: 3 1*gen; gen[0,+Inf]int"},
	{"\\ ENCODING=ISO-8859-1\nMinimize\n obj: x\nGenerals\n bin x\nEnd",
		"min obj: 0 1*x; x[0,+Inf]int bin[0,+Inf]int"},
	// Constants, as GLPK and Gurobi state them.
	{"Minimize\n z: + x\n\\* constant term = -3 *\\\nEnd", "min z: -3 1*x; x[0,+Inf]"},
	{byGurobi + " a: x + 3 Constant0\n b: - 4 Constant1\nBounds\n Constant0 = 1\n Constant1 = 1\nEnd",
		"min a: 3 1*x; min b: -4; x[0,+Inf]"},
}

func TestEveryKeywordMayBeAName(t *testing.T) {
	layouts := []string{ // of Gurobi, PuLP and Pyomo, and with every token on a line of its own
		byGurobi + "  @ + x\nSubject To\n @: @ <= 3\nBounds\n @ <= 5\nGenerals\n @ x\nEnd",
		byPuLP + "OBJ: @ + x\nSubject To\n@: @ <= 3\nBounds\n 0 <= @ <= 5\nGenerals\n@\nx\nEnd",
		"min\no:\n+1 @\n+1 x\ns.t.\n@:\n+1 @\n<= 3\nbounds\n 0 <= @ <= 5\ngeneral\n  @\n  x\nend",
		"Minimize\n @\n +\n x\nSubject To\n @:\n @\n <= 3\nBounds\n @ <= 5\nGenerals\n x\n @\nEnd",
	}
	keywords := strings.Fields(`min Max minimize Maximum st s.t. subject such lazy user bound Bounds
		gen General Generals int integers bin Binary semi semis sos SOS1 pwl scenario end End free inf Infinity weight`)
	for _, keyword := range keywords {
		want := "0 1*@ 1*x; @[-Inf,3]: 1*@; @[0,5]int x[0,+Inf]int"
		for _, layout := range layouts {
			text := strings.ReplaceAll(layout, "@", keyword)
			m, err := lpreader.Read(strings.NewReader(text))
			if err != nil {
				t.Errorf("%q: %v", text, err)
			} else if !strings.HasSuffix(show(m), strings.ReplaceAll(want, "@", keyword)) {
				t.Errorf("%q: got %s", text, show(m))
			}
		}
	}
}

func TestAmbiguousLPFilesAreRefused(t *testing.T) {
	expectFaults(t, map[string]string{
		"min\nx + gen\nbin\nx\ngen\ny\nend":                     `line 5: "gen" may be a heading or the variable`,
		byGurobi + " x + y\nSubject To\n c: 2x >= 1\nEnd":       `line 5: "2x" may be one name or an expression`,
		"max\n 2x + y\nst\n 4x <= 3\nbounds\n 2x <= 4\nend":     `line 2: "2x" may be one name or an expression`,
		byGurobi + " x\nSubject To\n c: x+y>=1\nEnd":            `"x+y>=1" was taken for one name, since Gurobi`,
		byGurobi + " x + 2 \\alpha + y\nEnd":                    `line 3: "\alpha" may be a comment or a variable`,
		byGurobi + " x + 2 x\nEnd":                              `line 3: "x" is twice in one sum`,
		byGurobi + " x + 2 12\nEnd":                             `line 3: "12" is a number, but stands where Gurobi`,
		byPuLP + "OBJ: x\nSubject To\nc: x + 12 <= 3\nEnd":      `line 5: "12" is a number, but stands where PuLP`,
		byPuLP + "OBJ: x\nSubject To\nc: 12 <= 3\nEnd":          `line 5: "12" is a number`,
		"min\n 2 (x + y)\nend":                                  `line 2: expected +, -`,
		byGurobi + " x + [ 2 x ^2 ] / 2\nEnd":                   "line 3: quadratic",
		byGurobi + " x\nSubject To\n g: b = 1 -> x <= 1\nEnd":   "line 5: indicator",
		byGurobi + " x\nGenerals\n x\nSemi-continuous\n x\nEnd": "line 6: semi-continuous",
		byGurobi + " x\nGenerals\n x\nSOS\n s:  S1 :: x:1\nEnd": "line 6: SOS",
	})
}

func TestLPWarnings(t *testing.T) {
	expectWarnings(t, map[string]string{
		"min\n x + 0 y\nbounds\n y <= 1\nbin\n x\nend": "",
		"min\n x\nbounds\n X <= 1\nend":                `line 4: "X": found only under Bounds`,
		"min\n x\ngen\n a b c d e f g h i j\nend":      `"g", "h" and 2 more: found only`,
		"min\n x + ship_A-P\nend":                      `line 2: "ship_A-P": read as a difference`,
		"min\n x + y\nst\n x-y >= 1\nend":              "",
		"min\n 2x+3y\nst\n x-y >= 1\nend":              "",
		byPuLP + "OBJ: 3x + 2y\nEnd":                   `line 3: "3x", "2y": read as one name`,
		"min\n x/2\nend":                               `"x/2": read as a variable's name`,
		"min\n abs(x + y)\nend":                        `"abs(x", "y)": read as a variable's name`,
		"min\n x\nbounds\n x <= -1\nend":               "the model has no solution",
	})
}

func BenchmarkRead(b *testing.B) {
	m := &milp.Model{}
	for j := range 50000 {
		m.Binary(fmt.Sprint("x_", j))
	}
	for i := range 20000 {
		var sum milp.Expr
		for k := range 20 {
			sum = sum.Plus(float64(k+1), (i*7+k*2003)%len(m.Vars))
		}
		m.AtMost(fmt.Sprint("row_", i), sum, 9)
	}
	m.Minimize("cost", slices.Clone(m.Rows[0].Terms))
	for format, write := range writers {
		var text strings.Builder
		if err := write(&text, m); err != nil {
			b.Fatal(err)
		}
		b.Run(format, func(b *testing.B) {
			b.SetBytes(int64(text.Len()))
			for b.Loop() {
				if _, err := lpreader.Read(strings.NewReader(text.String())); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
