package table

import (
	"encoding/csv"
	"fmt"
	"io"
	"math"
	"regexp"
	"strconv"
	"strings"

	"github.com/greenfront/greenfront/internal/files/textio"
)

// WriteCSV writes the rows. A number keeps all its digits, NaN is an empty
// cell, and text that a spreadsheet would run gets an apostrophe before it.
func WriteCSV(w io.Writer, rows [][]any) error {
	records := make([][]string, len(rows))
	for i, row := range rows {
		for _, value := range row {
			cell := fmt.Sprint(value)
			switch v := value.(type) {
			case string:
				cell = textio.Guard(v)
			case float64:
				cell = decimal(v)
			}
			records[i] = append(records[i], cell)
		}
	}
	return csv.NewWriter(w).WriteAll(records)
}

func decimal(v float64) string {
	if math.IsNaN(v) {
		return ""
	}
	if six := strconv.FormatFloat(v, 'f', 6, 64); math.Round(v*1e6)/1e6 == v {
		return six
	}
	return strconv.FormatFloat(v, 'g', -1, 64)
}

// A Table is for people to read.
type Table struct {
	Title, Note string
	Header      []string
	Rows        [][]Cell
}

// A Cell is plain text.
type Cell struct {
	Text string
	Bold bool
}

// Cells returns a row without emphasis.
func Cells(texts ...string) []Cell {
	cells := make([]Cell, len(texts))
	for i, text := range texts {
		cells[i].Text = text
	}
	return cells
}

var markdownMarks = regexp.MustCompile("[\\\\`*_\\[\\]<>|&~$#]")

// MarkdownText escapes text for use within a line of Markdown.
func MarkdownText(text string) string {
	return markdownMarks.ReplaceAllString(textio.Printable(text), `\$0`)
}

var latexMarks = strings.NewReplacer(
	`\`, `\textbackslash{}`, `{`, `\{`, `}`, `\}`, `$`, `\$`, `&`, `\&`, `#`, `\#`, `%`, `\%`, `_`, `\_`,
	`^`, `\textasciicircum{}`, `~`, `\textasciitilde{}`, `<`, `\textless{}`, `>`, `\textgreater{}`, `|`, `\textbar{}`,
	`[`, `{[}`, `]`, `{]}`, `*`, `{*}`, `--`, `-{}-`,
	`±`, `$\pm$`, `×`, `$\times$`, `ε`, `$\varepsilon$`, `−`, `$-$`, `–`, `--`,
)

// LaTeXText escapes text for LaTeX.
func LaTeXText(text string) string { return latexMarks.Replace(textio.Printable(text)) }

func join(cells []Cell, escape func(string) string, bold, between string) string {
	texts := make([]string, len(cells))
	for i, c := range cells {
		texts[i] = escape(c.Text)
		if c.Bold {
			texts[i] = fmt.Sprintf(bold, texts[i])
		}
	}
	return strings.Join(texts, between)
}

// Markdown returns the table under a heading.
func (t Table) Markdown() string {
	line := func(cells []Cell) string { return "| " + join(cells, MarkdownText, "**%s**", " | ") + " |\n" }
	var b strings.Builder
	fmt.Fprintf(&b, "\n## %s\n\n", MarkdownText(t.Title))
	if t.Note != "" {
		b.WriteString(MarkdownText(t.Note) + "\n\n")
	}
	b.WriteString(line(Cells(t.Header...)) + strings.Repeat("|--:", len(t.Header)) + "|\n")
	for _, row := range t.Rows {
		b.WriteString(line(row))
	}
	return b.String()
}

// LaTeX returns a table environment, which shrinks to fit the page with graphicx.
func (t Table) LaTeX() string {
	line := func(cells []Cell) string { return join(cells, LaTeXText, `\textbf{%s}`, " & ") + " \\\\\n" }
	var b strings.Builder
	fmt.Fprintf(&b, "\n\\begin{table}[htbp]\n\\centering\\small\n\\caption{%s}\n",
		LaTeXText(strings.TrimSpace(t.Title+". "+t.Note)))
	b.WriteString(`\resizebox{\ifdim\width>\linewidth\linewidth\else\width\fi}{!}{%` + "\n")
	fmt.Fprintf(&b, "\\begin{tabular}{%s}\n\\hline\n%s\\hline\n", strings.Repeat("r", len(t.Header)),
		line(Cells(t.Header...)))
	for _, row := range t.Rows {
		b.WriteString(line(row))
	}
	return b.String() + "\\hline\n\\end{tabular}}\n\\end{table}\n"
}
