package table

import (
	"math"
	"strings"
	"testing"

	"github.com/greenfront/greenfront/internal/files/textio"
)

func lastRow(text string) (x, y float64, err error) {
	s, err := Parse(text, nil)
	if err != nil {
		return 0, 0, err
	}
	row := s.Rows[len(s.Rows)-1]
	x, err = s.Number(row, 0)
	if err == nil {
		y, err = s.Number(row, 1)
	}
	return x, y, err
}

func TestSpellingsOfOneRow(t *testing.T) {
	for _, text := range []string{
		"-2.5,1234.5", "a;b\n-2,5;1234,5\n;\n", "-2,5\t1.234,5", " -2.5 , \"1,234.5\"", "# a, b\n-2.5   1.2345e3\n",
		"sep=;\n−2,5;1\u00a0234,5", "-2.5|1234.5", "x,y,schedule\n-2.5,1234.5,a; b | c", "-2.5,\t1234.5\t",
		`"-2,5","1234,5"`, "Fronts, by hand\n-2,5;1234,5", "-2,5 1234,5\n",
		"x,y,values\n-2.5,1234.5," + strings.Repeat("x=1 ", textio.MaxLine/3),
	} {
		if x, y, err := lastRow(text); x != -2.5 || y != 1234.5 || err != nil {
			t.Errorf("%q: got %v, %v, %v", text, x, y, err)
		}
	}
}

func TestRefusedCells(t *testing.T) {
	for text, want := range map[string]string{
		"1;1,234":                       `line 1, column 2: "1,234" is ambiguous`,
		"\n1.234;2":                     `line 2, column 1: "1.234" is ambiguous`,
		"1\t1.234\t2,5":                 `"1.234" is ambiguous`,
		"sep=,\n# a\n1,2,\"a\nb\"\n3,x": `line 5, column 2: "x" is not a number`,
		"1,NaN":                         "is not a number",
		"0x10,1":                        "is not a number",
		"1,1e999":                       "is above the limit of 1e+100",
		"1,2,\"a\n3,4,b\n":              "cell C1: the opening quote is never closed",
	} {
		if _, _, err := lastRow(text); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %s", text, err, want)
		}
	}
}

func TestTextStaysText(t *testing.T) {
	var csv strings.Builder
	if err := WriteCSV(&csv, [][]any{{"=1+1", `Peça 3, "A"`, -1.5, 1e-9, math.NaN(), 2}}); err != nil {
		t.Fatal(err)
	}
	tab := Table{Title: "T", Header: []string{"<b>|\n"}, Rows: [][]Cell{{{Text: `[\x_1] & 5%`, Bold: true}}}}
	for got, want := range map[string]string{
		csv.String():   `'=1+1,"Peça 3, ""A""",-1.500000,1e-09,,2`,
		tab.Markdown(): `| \<b\>\|\\n |`,
		tab.LaTeX():    `\textbf{{[}\textbackslash{}x\_1{]} \& 5\%} \\`,
	} {
		if !strings.Contains(got, want) {
			t.Errorf("%s\nlacks %s", got, want)
		}
	}
}
