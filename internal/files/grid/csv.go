package grid

import (
	"bytes"
	"cmp"
	"fmt"
	"io"
	"regexp"

	"github.com/greenfront/greenfront/internal/files/textio"
)

// A CSV reads decoded text whose cells are apart by commas, semicolons, tabs or
// bars. Unlike encoding/csv it bounds a row, allows spaces round quotes, and
// allocates nothing for a cell.
type CSV struct {
	// Separator is the byte between cells.
	Separator byte
	lines     *textio.Lines
	row       Row
	record    []byte // the unquoted cells of a row that has quotes
}

var declaration = regexp.MustCompile(`^"?(?i:sep)=([,;\t|])"?[,;\t]*\n`)

// NewCSV reads r, and chooses the separator from head, its first bytes.
func NewCSV(r io.Reader, head []byte) *CSV {
	c := &CSV{lines: textio.NewLines(r)}
	if m := declaration.FindSubmatch(head); m != nil {
		c.Separator = m[1][0]
		c.lines.Next()
	} else {
		c.Separator = separator(head)
	}
	return c
}

var (
	quoted    = regexp.MustCompile(`(?m)(^|[,;\t|]) *"([^"]|"")*"`)
	strayTabs = regexp.MustCompile(`\t*([,;])\t*`)
)

// separator returns the candidate that the most lines have equally often.
func separator(head []byte) byte {
	head = head[:min(len(head), 16<<10)]
	if bytes.IndexByte(head, '"') >= 0 {
		head = quoted.ReplaceAll(head, []byte("${1}x"))
	}
	if bytes.IndexByte(head, '\t') >= 0 {
		head = strayTabs.ReplaceAll(head, []byte("$1"))
	}
	best, most := byte(','), 0
	for _, candidate := range []byte(";\t,|") {
		lines := map[int]int{}
		for line := range bytes.Lines(head) {
			if n := bytes.Count(line, []byte{candidate}); n > 0 {
				if lines[n]++; lines[n] > most {
					best, most = candidate, lines[n]
				}
			}
		}
	}
	return best
}

// Next implements [Reader].
func (c *CSV) Next() (Row, error) {
	for {
		line, ok := c.lines.Next()
		if !ok {
			return Row{}, cmp.Or(c.lines.Err(), io.EOF)
		}
		c.row = Row{Number: c.row.Number + 1, Cells: c.row.Cells[:0]}
		if bytes.IndexByte(line, '"') < 0 {
			c.split(line)
		} else if err := c.splitQuoted(line); err != nil {
			return Row{}, err
		}
		if len(c.row.Cells) > MaxColumns {
			return Row{}, fmt.Errorf("row %d has more cells than the limit of %d", c.row.Number, MaxColumns)
		}
		if c.row.Width() > 0 {
			return c.row, nil
		}
	}
}

func (c *CSV) split(line []byte) {
	cells, start, separator := c.row.Cells, 0, c.Separator
	for i, b := range line {
		if b == separator && len(cells) <= MaxColumns {
			cells, start = append(cells, Cell{Text: trim(line[start:i])}), i+1
		}
	}
	cells = append(cells, Cell{Text: trim(line[start:])})
	c.row.Cells = cells
}

func (c *CSV) splitQuoted(line []byte) (err error) {
	c.record = c.record[:0]
	for more := true; more && len(c.row.Cells) <= MaxColumns; {
		start := len(c.record)
		opening := bytes.TrimLeft(line, " \u00a0")
		isQuoted := len(opening) > 0 && opening[0] == '"'
		if isQuoted {
			if line, err = c.unquote(opening[1:]); err != nil {
				return err
			}
		}
		var plain []byte
		plain, line, more = bytes.Cut(line, []byte{c.Separator})
		if isQuoted && len(Trim(plain)) > 0 {
			return c.fault(`text follows the closing quote; write a quote within quotes as ""`)
		}
		c.record = append(c.record, plain...)
		c.row.Cells = append(c.row.Cells, Cell{Text: trim(c.record[start:])})
	}
	return nil
}

// unquote adds text to the record up to the closing quote, which may be on a
// later line, and returns what follows that.
func (c *CSV) unquote(line []byte) ([]byte, error) {
	for {
		text, rest, found := bytes.Cut(line, []byte{'"'})
		switch c.record = append(c.record, text...); {
		case found && len(rest) > 0 && rest[0] == '"':
			c.record, line = append(c.record, '"'), rest[1:]
		case found:
			return rest, nil
		default:
			if line, found = c.lines.Next(); !found || len(c.record) > textio.MaxLine {
				return nil, cmp.Or(c.lines.Err(), c.fault("the opening quote is never closed"))
			}
			c.record = append(c.record, '\n')
		}
	}
}

func (c *CSV) fault(cause string) error {
	return fmt.Errorf("cell %s: %s", CellName(len(c.row.Cells), c.row.Number), cause)
}
