package grid

import (
	"errors"
	"fmt"
	"io"
	"strings"
	"testing"
)

var (
	instance = Options{IsName: func([]byte) bool { return true }}
	front    = Options{Pairs: true}
)

// rowsOf writes each row as its number and its cells, and then any error.
func rowsOf(text string, o Options) string {
	c := NewCSV(strings.NewReader(text), []byte(text), o)
	var b strings.Builder
	for {
		row, err := c.Next()
		if errors.Is(err, io.EOF) {
			return b.String()
		}
		if err != nil {
			return b.String() + err.Error()
		}
		fmt.Fprint(&b, row.Number)
		for _, cell := range row.Cells {
			fmt.Fprintf(&b, "[%s]", cell.Text)
		}
	}
}

func TestComments(t *testing.T) {
	for _, c := range []struct{ line, withNames, without string }{
		{"#", "", ""},
		{"# rush orders", "", ""},
		{`## "unclosed`, "", ""},
		{"# 3,5", "2[# 3][5]", ""},
		{"#12,5", "2[#12][5]", "2[#12][5]"},
		{"#,5", "2[#][5]", "2[#][5]"},
		{"#N/A,5", "2[#N/A][5]", "2[#N/A][5]"},
		{"####", "2[####]", "2[####]"},
		{`"# 3",5`, "2[# 3][5]", "2[# 3][5]"},
	} {
		for want, o := range map[*string]Options{&c.withNames: instance, &c.without: front} {
			if got := rowsOf("a,b\n"+c.line+"\n1,2\n", o); got != "1[a][b]"+*want+"3[1][2]" {
				t.Errorf("%s: got %s, want %q as row 2", c.line, got, *want)
			}
		}
	}
}

func TestRowsOfAnyTable(t *testing.T) {
	const stray = `cell A1: text follows the closing quote; write a quote within quotes as ""`
	for text, want := range map[string]string{
		"sep=;\n1,5;2\nsep=;\n3;4\n": "1[1,5][2]2[3][4]",
		"\"sep=|\"\na,b|c\n":         "1[a,b][c]",
		"sep=;\n1,2\n":               "1[1][2]",
		" \"a, b\" ,\t\"c\"\"d\"\n":  `1[a, b][c"d]`,
		"\"a\n# b\",1\n\n,\n2,3\n":   "1[a\n# b][1]4[2][3]",
		"\t\"a\"\tb\n":               "1[][a][b]",
		`"12" pipe",1`:               `1[12" pipe][1]`,
		`"red"dish,1`:                stray,
		`"red"dish,"5",6`:            stray,
		"1,\"2\n":                    "cell B1: the opening quote is never closed",
	} {
		for _, o := range []Options{instance, front} {
			if got := rowsOf(text, o); got != want {
				t.Errorf("%q: got %s, want %s", text, got, want)
			}
		}
	}
}

func TestRunsOfSpacesSeparateAPair(t *testing.T) {
	if got := rowsOf("x y\n  -1,5   2\n", front); got != "1[x][y]2[-1,5][2]" {
		t.Error(got)
	}
}
