// Package table reads small CSV tables as people save them, and writes tables
// as CSV, Markdown and LaTeX in which users' text stays text.
package table

import (
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"golang.org/x/text/width"

	"github.com/greenfront/greenfront/internal/files/textio"
)

const maxBytes = 1 << 30

// A Sheet is the rows of a file that are neither blank nor "# comments".
type Sheet struct {
	Rows []Row
	// commas is true if the file's numbers may have decimal commas.
	commas bool
}

// A Row has its cells without the spaces round them.
type Row struct {
	Line  int
	Cells []string
}

// At returns a cell, which is empty past the end of the row.
func (r Row) At(column int) string {
	if column < len(r.Cells) {
		return r.Cells[column]
	}
	return ""
}

// Filled returns the columns whose cells are not empty.
func (r Row) Filled() []int {
	var columns []int
	for c, cell := range r.Cells {
		if cell != "" {
			columns = append(columns, c)
		}
	}
	return columns
}

// ReadText returns the decoded text of a file. Its errors name the path.
func ReadText(path string) (string, error) {
	f, err := textio.Open(path)
	if err != nil {
		return "", err
	}
	defer f.Close()
	text, err := io.ReadAll(io.LimitReader(f, maxBytes))
	if len(text) == maxBytes {
		err = errors.New("the file is past the limit of 1 GiB")
	}
	return string(text), textio.Describe(path, err)
}

var (
	ignoredLine  = regexp.MustCompile(`(?mi)^(#|#+ .*|"?sep=.*)$`) // but not #N/A or ####
	quotedCell   = regexp.MustCompile(`"[^"]*"`)
	spacedRow    = regexp.MustCompile(`^\s*[-+\d.,eE]*\d +[-+.]?\d[-+\d.,eE]*\s*$`)
	paddingTab   = regexp.MustCompile(`\t*([,;])\t*`)
	decimalComma = regexp.MustCompile(`^[-+]?(\d*,\d+|\d{1,3}([. ]\d{3})+,\d+)([eE][-+]?\d+)?$`)
)

// Parse splits text at commas, semicolons, tabs, bars or spaces.
func Parse(text string) (*Sheet, error) {
	text = ignoredLine.ReplaceAllString(text, "")
	r := csv.NewReader(strings.NewReader(text))
	r.Comma, r.FieldsPerRecord, r.LazyQuotes = separator(text), -1, true
	r.TrimLeadingSpace = r.Comma != '\t'
	s := &Sheet{commas: r.Comma == ';'}
	for {
		cells, err := r.Read()
		if errors.Is(err, io.EOF) {
			return s, nil
		} else if err != nil {
			return nil, err
		}
		row := Row{Cells: cells}
		row.Line, _ = r.FieldPos(0)
		for c, cell := range cells {
			if strings.Contains(cell, "\n") && strings.ContainsRune(cell, r.Comma) && !strings.Contains(text, cell+`"`) {
				return nil, fmt.Errorf("line %d: a quote is never closed", row.Line)
			}
			cells[c] = strings.TrimFunc(cell, func(r rune) bool { return unicode.IsSpace(r) || strings.ContainsRune("\x1a\u200b\ufeff", r) })
			s.commas = s.commas || decimalComma.MatchString(cells[c])
		}
		if len(row.Filled()) > 0 {
			s.Rows = append(s.Rows, row)
		}
	}
}

// separator judges by the last lines, since a title may come first. One comma
// before another candidate may be a decimal mark, but two are not.
func separator(text string) rune {
	tail := text[strings.LastIndexByte(text[:max(0, len(text)-1<<14)], '\n')+1:]
	tail = paddingTab.ReplaceAllString(quotedCell.ReplaceAllString(tail, "x"), "$1")
	marks := []rune(";\t| ,")
	votes := make([]int, len(marks))
	for line := range strings.Lines(tail) {
		line = strings.TrimSpace(line)
		i := slices.IndexFunc(marks, func(mark rune) bool {
			first, _, found := strings.Cut(line, string(mark))
			return found && strings.Count(first, ",") < 2 && (mark != ' ' || spacedRow.MatchString(line))
		})
		if i >= 0 {
			votes[i]++
		}
	}
	if most := slices.Max(votes); most > 0 {
		return marks[slices.Index(votes, most)]
	}
	return ','
}

var (
	decimalPoint = regexp.MustCompile(`^[-+]?(\d+\.?\d*|\.\d+|[1-9]\d{0,2}([, ]\d{3})+(\.\d+)?)([eE][-+]?\d+)?$`)
	threeDigits  = regexp.MustCompile(`^[-+]?[1-9]\d{0,2}[.,]\d{3}$`)
	plainMarks   = strings.NewReplacer("−", "-", "\u00a0", " ", "\u202f", " ", "'", " ", "’", " ")
)

// Number reads a cell that has a decimal point or comma, and perhaps marks
// between thousands. It refuses one, such as 1,234, that could be either.
func (s *Sheet) Number(row Row, column int) (float64, error) {
	text := plainMarks.Replace(width.Fold.String(row.At(column)))
	fault := func(cause string) (float64, error) {
		return 0, fmt.Errorf("line %d, column %d: %.40q %s", row.Line, column+1, row.At(column), cause)
	}
	switch {
	case threeDigits.MatchString(text) && (s.commas || strings.Contains(text, ",")):
		return fault("is ambiguous: drop the mark if it separates thousands, or add a 0 at the end if it starts the decimals")
	case decimalComma.MatchString(text):
		text = strings.NewReplacer(".", "", " ", "", ",", ".").Replace(text)
	case decimalPoint.MatchString(text):
		text = strings.NewReplacer(",", "", " ", "").Replace(text)
	default:
		return fault("is not a number")
	}
	v, err := strconv.ParseFloat(text, 64)
	if err != nil || max(v, -v) > 1e100 {
		return fault("is too large")
	}
	return v, nil
}

// Key reduces a heading to its letters and digits, in lower case.
func Key(heading string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsLetter(r) || unicode.IsDigit(r) {
			return unicode.ToLower(r)
		}
		return -1
	}, width.Fold.String(heading))
}
