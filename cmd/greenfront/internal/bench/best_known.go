package bench

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/greenfront/greenfront/internal/files/table"
	"github.com/greenfront/greenfront/internal/files/textio"
)

// BestKnown names a column of makespans in a CSV file.
type BestKnown struct {
	File   string `toml:"file"`
	Column string `toml:"column"`
}

// read gives the instances their best-known makespans.
func (b BestKnown) read(path string, instances []*instance) error {
	text, err := table.ReadText(path)
	if err != nil {
		return err
	}
	byName := instancesByName{}
	for _, in := range instances {
		byName[strings.ToLower(in.name)] = in
	}
	// Of a comment such as "# old/a.txt,7" the stem is "a", which is no name with a "#".
	isName := func(cell []byte) bool {
		in := byName.find(string(cell))
		return in != nil && strings.HasPrefix(in.name, "#")
	}
	sheet, err := table.Parse(text, isName)
	if err == nil {
		err = b.assign(sheet, byName)
	}
	hasValue := func(in *instance) bool { return !math.IsNaN(in.bestKnown) }
	if err == nil && !slices.ContainsFunc(instances, hasValue) {
		err = fmt.Errorf("it has no value for any of the instances, such as %q", instances[0].name)
	}
	return textio.Describe(path, err)
}

// instancesByName has its keys in lower case.
type instancesByName map[string]*instance

// find returns the instance with a name, or with that of a file, or nil.
func (m instancesByName) find(name string) *instance {
	name = strings.ToLower(name)
	return cmp.Or(m[name], m[textio.Stem(name)])
}

func (b BestKnown) assign(sheet *table.Sheet, byName instancesByName) error {
	rows, names, values, err := b.columns(sheet)
	if err != nil {
		return err
	}
	for _, row := range rows {
		in := byName.find(row.At(names))
		if in == nil || row.At(values) == "" {
			continue
		}
		switch v, err := sheet.Number(row, values); {
		case err != nil:
			return err
		case len(row.Cells) > len(rows[0].Cells) && row.At(len(rows[0].Cells)) != "":
			return fmt.Errorf("line %d has more values than the header", row.Line)
		case v <= 0:
			return fmt.Errorf("line %d: a best-known makespan must be above 0", row.Line)
		case !math.IsNaN(in.bestKnown) && in.bestKnown != v:
			return fmt.Errorf("line %d: %q already has another value", row.Line, in.name)
		default:
			in.bestKnown = v
		}
	}
	return nil
}

// columns returns the rows from the header on, and where they hold names and values.
func (b BestKnown) columns(sheet *table.Sheet) (rows []table.Row, names, values int, err error) {
	for at, row := range sheet.Rows {
		find := func(heading string) int {
			key := table.Key(heading)
			return slices.IndexFunc(row.Cells, func(cell string) bool { return table.Key(cell) == key })
		}
		names, values = find("instance"), find(b.Column)
		if names >= 0 && values >= 0 {
			return sheet.Rows[at:], names, values, nil
		}
		if names >= 0 {
			nearest, _ := textio.Nearest(b.Column, row.Cells)
			return nil, 0, 0, fmt.Errorf("line %d has no column %q; the nearest is %q", row.Line, b.Column, nearest)
		}
	}
	return nil, 0, 0, errors.New(`no column has the heading "instance"`)
}
