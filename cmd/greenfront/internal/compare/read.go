package compare

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"regexp"
	"slices"
	"strings"
	"unicode"

	"github.com/greenfront/greenfront/format"
	"github.com/greenfront/greenfront/internal/files/table"
	"github.com/greenfront/greenfront/internal/files/textio"
	"github.com/greenfront/greenfront/result"
)

// A source is a file's front, with the values as the file has them.
type source struct {
	path   string
	points []Point
	result *result.Result // nil for a CSV file
	names  [2]string      // the headings of a CSV file, if it has any
}

func readSource(path string) (*source, error) {
	head, err := readHead(path)
	if err != nil {
		return nil, err
	}
	s := &source{path: path}
	switch {
	case strings.HasPrefix(head, "PK\x03\x04"):
		err = errors.New("it is a workbook; give the JSON result, or save the front as CSV")
	case strings.HasPrefix(head, "{") || textio.Ext(path) == ".json":
		s.result, err = format.ReadResultFile(path)
		if err != nil {
			return nil, err
		}
		s.points = s.result.Coordinates()
		if s.result.Instance.NoEnergy {
			err = errors.New("its instance has no energy, so it holds no front")
		}
	default:
		var text string
		text, err = table.ReadText(path)
		if err != nil {
			return nil, err
		}
		err = s.parse(text)
	}
	if err == nil && len(s.points) == 0 {
		err = errors.New("it holds no point")
	}
	return s, textio.Describe(path, err)
}

func readHead(path string) (string, error) {
	f, err := textio.Open(path)
	if err != nil {
		return "", err
	}
	defer f.Close()
	head, err := io.ReadAll(io.LimitReader(f, 1024))
	return strings.TrimSpace(string(head)), textio.Describe(path, err)
}

// commentedHeader is a header as NumPy writes it.
var commentedHeader = regexp.MustCompile(`(?mi)^# +(energy[ ,;\t]+makespan)$`)

// parse reads the points of a CSV file. Rows of words above them are titles,
// and the last of those is the header.
func (s *source) parse(text string) error {
	sheet, err := table.Parse(commentedHeader.ReplaceAllString(text, "$1"), nil)
	if err != nil {
		return err
	}
	first := slices.IndexFunc(sheet.Rows, hasValue)
	if first < 0 {
		return nil
	}
	var header table.Row
	if first > 0 {
		header = sheet.Rows[first-1]
	}
	columns, named := objectiveColumns(header)
	if !named {
		columns = sheet.Rows[first].Filled()
	}
	for _, row := range sheet.Rows[first:] {
		filled := row.Filled()
		if !named && len(filled) != 2 {
			return fmt.Errorf("line %d: expected 2 values but found %d; "+
				"a file with more columns needs the headings makespan and energy", row.Line, len(filled))
		}
		if named && filled[len(filled)-1] >= len(header.Cells) {
			return fmt.Errorf("line %d has more values than the header; "+
				"with decimal commas, put semicolons between values", row.Line)
		}
		x, errX := sheet.Number(row, columns[0])
		y, errY := sheet.Number(row, columns[1])
		if err := cmp.Or(errX, errY); err != nil {
			return err
		}
		s.points = append(s.points, Point{X: x, Y: y})
	}
	if len(header.Filled()) >= 2 {
		s.names = [2]string{header.At(columns[0]), header.At(columns[1])}
	}
	return nil
}

// hasValue reports whether a cell has a digit and is not a word such as f1. A
// damaged number counts, so that its row is refused and not taken for a title.
func hasValue(row table.Row) bool {
	return slices.ContainsFunc(row.Cells, func(cell string) bool {
		key := []rune(table.Key(cell))
		return len(key) > 0 && unicode.IsDigit(key[0])
	})
}

// objectiveColumns finds makespan and energy by their headings, or the two
// columns with which the CSV form of any result begins.
func objectiveColumns(header table.Row) (columns []int, ok bool) {
	find := func(words ...string) (found []int) {
		for c, heading := range header.Cells {
			begins := func(word string) bool { return strings.HasPrefix(table.Key(heading), word) }
			if slices.ContainsFunc(words, begins) {
				found = append(found, c)
			}
		}
		return found
	}
	x, y := find("makespan", "cmax"), find("energ", "tec")
	switch filled := header.Filled(); {
	case len(x) == 1 && len(y) == 1:
		return []int{x[0], y[0]}, true
	case len(filled) == 2 && (slices.Equal(y, filled[:1]) || slices.Equal(x, filled[1:])):
		return []int{filled[1], filled[0]}, true
	}
	return []int{0, 1}, table.Key(header.At(2)) == "proven"
}
