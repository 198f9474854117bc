package series

import (
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/greenfront/greenfront/internal/files/table"
)

// A column is one that may hold the values.
type column struct {
	heading string
	index   int
	rows    []table.Row
	unit    Unit
	hasUnit bool
}

// groupHeadings head a column that tells apart several series in the same rows.
var groupHeadings = []string{"area", "pricearea", "biddingzone", "zone", "zoneid", "region", "sequence"}

// groups returns the rows of each series, with its label. A single one has no label.
func (l *layout) groups() (labels []string, rows map[string][]table.Row) {
	var varying []int
	for c, heading := range l.header.Cells {
		differs := func(r table.Row) bool { return r.At(c) != "" && r.At(c) != l.rows[0].At(c) }
		if slices.Contains(groupHeadings, table.Key(heading)) && slices.ContainsFunc(l.rows, differs) {
			varying = append(varying, c)
		}
	}
	rows = map[string][]table.Row{}
	for _, r := range l.rows {
		label := ""
		for _, c := range varying {
			label += " " + r.At(c)
		}
		if rows[label] == nil {
			labels = append(labels, label)
		}
		rows[label] = append(rows[label], r)
	}
	return labels, rows
}

// columns returns those with a number in them.
func (l *layout) columns(q Quantity) (columns []column) {
	labels, rows := l.groups()
	for index, heading := range l.header.Cells {
		for _, label := range labels {
			first := slices.IndexFunc(rows[label], func(r table.Row) bool { return isNumber(r.At(index)) })
			if first < 0 {
				continue
			}
			c := column{heading: heading + label, index: index, rows: rows[label]}
			c.unit, c.hasUnit = q.UnitIn(strings.Replace(heading, "Currency/", l.currency(c.rows[first])+"/", 1))
			columns = append(columns, c)
		}
	}
	return columns
}

// currency returns what the row has in a column of that name.
func (l *layout) currency(r table.Row) string {
	if c := slices.Index(l.header.Cells, "Currency"); c >= 0 {
		return r.At(c)
	}
	return ""
}

// choose returns the only column that has the name in its heading, and a unit of the quantity.
func (l *layout) choose(q Quantity, name string) (column, error) {
	all := l.columns(q)
	named := where(all, func(c column) bool { return fold(c.heading) == fold(name) })
	if len(named) == 0 || name == "" {
		named = where(all, func(c column) bool { return strings.Contains(fold(c.heading), fold(name)) })
	}
	switch possible := where(named, func(c column) bool { return c.hasUnit }); {
	case len(possible) == 1:
		return possible[0], nil
	case len(possible) > 1:
		return column{}, fmt.Errorf("several columns may hold the %s: %s; "+
			"give --%s-column a part of one heading that fits no other", q, headings(possible), q)
	case len(all) == 0:
		return column{}, fmt.Errorf("line %d: no column of numbers has a heading", l.header.Line)
	case len(named) == 0:
		return column{}, fmt.Errorf("no column of numbers has %s in its heading; they are %s",
			quote(name), headings(all))
	}
	return column{}, fmt.Errorf("the unit of %s is unknown; put one such as %s in the heading",
		headings(named), q.examples())
}

func fold(text string) string {
	return strings.ToLower(strings.Join(strings.Fields(norm.NFKC.String(text)), " "))
}

func where(columns []column, is func(column) bool) []column {
	return slices.DeleteFunc(slices.Clone(columns), func(c column) bool { return !is(c) })
}

func headings(columns []column) string {
	const most = 20
	var quoted []string
	for _, c := range columns[:min(len(columns), most)] {
		quoted = append(quoted, quote(c.heading))
	}
	if len(columns) > most {
		quoted = append(quoted, "…")
	}
	return strings.Join(quoted, ", ")
}

var (
	// twoReadings is a number whose mark may start its decimals or separate thousands.
	twoReadings = regexp.MustCompile(`^[-+−]?[1-9]\d{0,2}([.,])\d{3}$`)
	decimals    = regexp.MustCompile(`^[-+−]?\d+([.,])\d+$`)
)

// decimalMark returns the one that the column's other numbers prove it to have, or "".
func (c column) decimalMark() string {
	for _, r := range c.rows {
		if m := decimals.FindStringSubmatch(r.At(c.index)); m != nil && !twoReadings.MatchString(m[0]) {
			return m[1]
		}
	}
	return ""
}

func (l *layout) number(cell, decimalMark string) (float64, error) {
	if cell == "" {
		return 0, errors.New("the value is missing")
	}
	if m := twoReadings.FindStringSubmatch(cell); m != nil && m[1] == decimalMark {
		cell += "0"
	}
	v, err := l.sheet.Number(table.Row{Cells: []string{cell}}, 0)
	return v, errors.Unwrap(err) // without its place
}
