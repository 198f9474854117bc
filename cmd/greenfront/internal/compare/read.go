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
	"github.com/greenfront/greenfront/problem"
	"github.com/greenfront/greenfront/result"
)

// A source is a file's front, with the values as the file has them.
type source struct {
	path   string
	points []Point
	result *result.Result // nil for a CSV file
	names  [2]string      // of its objectives; a CSV file may have no headings

	// pairErr says why it is no front of two objectives. It mayHaveMany all the same.
	pairErr     error
	mayHaveMany bool

	// A wide table has columns for more than two objectives, and any two can be read.
	wide   bool
	sheet  *table.Sheet
	header table.Row
	rows   []table.Row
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
		res, err := format.ReadResultFile(path)
		if err != nil {
			return nil, err
		}
		s.take(res)
	default:
		var text string
		text, err = table.ReadText(path)
		if err != nil {
			return nil, err
		}
		err = s.parse(text)
	}
	if err == nil && len(s.rows) == 0 && (s.result == nil || len(s.result.Points) == 0) {
		err = errors.New("it holds no point")
	}
	return s, textio.Describe(path, err)
}

func (s *source) take(res *result.Result) {
	s.result, s.pairErr = res, nil
	switch axes := res.Measures(result.Point{}); {
	case res.Dimension() != 2:
		s.pairErr = fmt.Errorf("it has %d objective(s), so it holds no front of two", res.Dimension())
	case axes[1].Absent:
		s.pairErr = errors.New("its instance has no energy, so it holds no front")
	default:
		s.points, s.names = res.Coordinates(), [2]string{axes[0].Name, axes[1].Name}
	}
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
var commentedHeader = regexp.MustCompile(`(?mi)^# +(` + objectiveWord + `([ ,;\t]+` + objectiveWord + `)+)$`)

const objectiveWord = `(makespan|tardiness|energy|cost|carbon)`

// parse reads the points of a CSV file. Rows of words above them are titles,
// and the last of those is the header.
func (s *source) parse(text string) error {
	sheet, err := table.Parse(text, nil)
	if err != nil {
		return err
	}
	first := slices.IndexFunc(sheet.Rows, hasValue)
	if first < 0 {
		return nil
	}
	s.sheet, s.rows = sheet, sheet.Rows[first:]
	if first > 0 {
		s.header = sheet.Rows[first-1]
	}
	if comment := commentedHeader.FindStringSubmatch(text); comment != nil && len(columnsByObjective(s.header)) == 0 {
		s.header = table.Row{Cells: strings.FieldsFunc(comment[1], func(r rune) bool { return !unicode.IsLetter(r) })}
	}
	columns, named := s.objectiveColumns()
	if !named {
		columns = s.rows[0].Filled()
	}
	s.mayHaveMany = s.manyColumns() != nil && (!named || table.Key(s.header.At(2)) == "proven")
	s.pairErr = s.read(columns, named)
	return nil
}

// choose reads two objectives of a wide table, if it has them.
func (s *source) choose(names [2]string) error {
	found := columnsByObjective(s.header)
	x, y := found[objectiveOf(names[0])], found[objectiveOf(names[1])]
	if len(x) != 1 || len(y) != 1 {
		return nil
	}
	return s.read([]int{x[0], y[0]}, true)
}

// read takes the points from two columns. Unless they are named, there may be no others.
func (s *source) read(columns []int, named bool) error {
	sheet, header := s.sheet, s.header
	s.points = nil
	for _, row := range s.rows {
		filled := row.Filled()
		if !named && len(filled) != 2 {
			return fmt.Errorf("line %d: expected 2 values but found %d; "+
				"a file with more columns needs headings that name two objectives, such as makespan and energy",
				row.Line, len(filled))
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

// columnsByObjective returns the columns whose headings stand for each objective.
func columnsByObjective(header table.Row) map[string][]int {
	found := map[string][]int{}
	for c, heading := range header.Cells {
		name := objectiveByName(heading)
		if len(header.Filled()) == 2 { // among more columns, "time (s)" may be that of the run
			name = objectiveOf(heading)
		}
		if name != "" {
			found[name] = append(found[name], c)
		}
	}
	return found
}

// objectiveColumns finds two objectives by their headings: makespan before energy,
// and others in the file's order. The CSV form of any result begins with its two.
func (s *source) objectiveColumns() (columns []int, ok bool) {
	found := columnsByObjective(s.header)
	for _, of := range found {
		if len(of) == 1 {
			columns = append(columns, of[0])
		}
	}
	slices.Sort(columns)
	x, y := found[problem.Makespan.String()], found[problem.Energy.String()]
	if table.Key(s.header.At(2)) == "proven" {
		return []int{0, 1}, true
	}
	s.wide = len(columns) > 2
	switch filled := s.header.Filled(); {
	case len(x) == 1 && len(y) == 1:
		return []int{x[0], y[0]}, true
	case len(columns) >= 2:
		return columns[:2], true
	case len(filled) == 2 && (slices.Equal(y, filled[:1]) || slices.Equal(x, filled[1:])):
		return []int{filled[1], filled[0]}, true
	}
	return nil, false
}
