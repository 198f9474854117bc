// Package table reads small CSV tables as people save them, and writes tables
// as CSV, Markdown and LaTeX in which users' text stays text.
package table

import (
	"errors"
	"fmt"
	"io"
	"strings"
	"unicode"

	"golang.org/x/text/width"

	"github.com/greenfront/greenfront/internal/files/grid"
	"github.com/greenfront/greenfront/internal/files/number"
	"github.com/greenfront/greenfront/internal/files/textio"
)

const (
	maxBytes  = 1 << 30
	maxNumber = 1e100 // so that an area between two points is finite
)

// A Sheet is the rows of a file that are neither blank nor comments.
type Sheet struct {
	Rows  []Row
	style number.Style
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

// Parse splits text by the rules of [grid.CSV], and allows rows of two numbers
// apart by spaces. IsName is that of [grid.Options], and may be nil.
func Parse(text string, isName func(cell []byte) bool) (*Sheet, error) {
	// A line of a result holds a whole solution, so only the file's size bounds it.
	options := grid.Options{IsName: isName, Pairs: true, MaxLine: maxBytes}
	rows := grid.NewCSV(strings.NewReader(text), []byte(text), options)
	s := &Sheet{style: number.Style{Commas: rows.Separator == ';'}}
	for {
		next, err := rows.Next()
		if errors.Is(err, io.EOF) {
			return s, nil
		}
		if err != nil {
			return nil, err
		}
		row := Row{Line: rows.Line, Cells: make([]string, len(next.Cells))}
		for c, cell := range next.Cells {
			row.Cells[c] = string(cell.Text)
			// A column that the caller leaves unread can still show the decimal mark.
			s.style.Commas = s.style.Commas || number.HasDecimalComma(cell.Text)
		}
		s.Rows = append(s.Rows, row)
	}
}

// Number reads a cell by the rules of [number.Style]. It may be negative.
func (s *Sheet) Number(row Row, column int) (float64, error) {
	v, err := s.style.Parse([]byte(row.At(column)), number.Range{Max: maxNumber, Signed: true})
	if err != nil {
		return 0, fmt.Errorf("line %d, column %d: %w", row.Line, column+1, err)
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
