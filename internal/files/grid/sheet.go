package grid

import (
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"strconv"
	"strings"
)

type sheetReader struct {
	book    *Workbook
	decoder *xml.Decoder
	row     Row
	text    []byte // of the row's cells
	column  int    // of the next cell, if it does not say
	closed  bool   // the end of the sheet's XML was seen
}

// Open returns the rows of a sheet. A formula stands for its saved value. The
// text of a [Date] is 2027-01-11, 2027-01-11T06:00:00 or, with no day, 30:00:00.
func (w *Workbook) Open(sheet string) (Reader, error) {
	d, err := w.open(w.partOf[sheet])
	if err != nil {
		return nil, damaged(err)
	}
	return &sheetReader{book: w, decoder: d}, nil
}

func (s *sheetReader) Next() (Row, error) {
	for {
		// Reading to the very end makes package zip verify the checksum.
		token, err := s.decoder.RawToken()
		if errors.Is(err, io.EOF) && s.closed {
			return Row{}, io.EOF
		}
		switch e := token.(type) {
		case xml.StartElement:
			err = s.start(e)
		case xml.EndElement:
			if e.Name.Local == "row" && len(s.row.Cells) > 0 {
				return s.row, nil
			}
			s.closed = e.Name.Local == "worksheet"
		}
		if err != nil {
			return Row{}, damaged(err)
		}
	}
}

func (s *sheetReader) start(e xml.StartElement) error {
	switch e.Name.Local {
	case "row":
		number, err := strconv.Atoi(attr(e, "r"))
		if err != nil {
			number = s.row.Number + 1
		}
		s.row, s.text, s.column = Row{Number: number, Cells: s.row.Cells[:0]}, s.text[:0], 0
	case "c":
		if name := attr(e, "r"); name != "" {
			s.column = columnOf(name)
		}
		if s.column < len(s.row.Cells) || s.column >= MaxColumns {
			return fmt.Errorf("row %d has a cell out of place", s.row.Number)
		}
		cell, err := s.cell(e)
		if !cell.Blank() {
			s.row.Cells = append(append(s.row.Cells, make([]Cell, s.column-len(s.row.Cells))...), cell)
		}
		s.column++
		return err
	}
	return nil
}

func columnOf(name string) int {
	column := 0
	for _, c := range []byte(strings.ToUpper(strings.TrimRight(name, "0123456789"))) {
		column = min(column*26+int(c-'A')+1, MaxColumns+1)
	}
	return column - 1
}

func (s *sheetReader) cell(e xml.StartElement) (Cell, error) {
	start := len(s.text)
	c, err := readContent(s.decoder, "c", s.text)
	if err != nil {
		return Cell{}, err
	}
	s.text = c.text
	text := Trim(s.text[start:])
	switch kind := attr(e, "t"); {
	case len(text) == 0 && c.formula && (kind != "str" || !c.value):
		return Cell{Kind: Uncalculated}, nil
	case len(text) == 0:
		return Cell{}, nil
	case kind == "s":
		i, err := strconv.Atoi(string(text))
		if err != nil || i < 0 || i >= len(s.book.ends)-1 {
			return Cell{}, fmt.Errorf("the text of cell %s is missing", CellName(s.column, s.row.Number))
		}
		return Cell{Text: Trim(s.book.text[s.book.ends[i]:s.book.ends[i+1]])}, nil
	case kind == "str" || kind == "inlineStr":
		return Cell{Text: Trim(unescape(text))}, nil
	case kind == "b":
		return Cell{Text: []byte(strings.ToUpper(strconv.FormatBool(string(text) != "0")))}, nil
	case kind == "e":
		return Cell{text, Failed}, nil
	case kind == "d":
		return Cell{isoText(text, s.shown(e)), Date}, nil
	case s.shown(e) != 0:
		return Cell{s.book.dateText(text, s.shown(e)), Date}, nil
	}
	// A spreadsheet shows 15 digits, so 0.1+0.2 is 0.3 to its author.
	if v, err := strconv.ParseFloat(string(text), 64); err == nil && c.formula {
		text = strconv.AppendFloat(nil, v, 'g', 15, 64)
	}
	return Cell{text, Number}, nil
}

// shown returns the parts of a date that the cell's format shows.
func (s *sheetReader) shown(e xml.StartElement) dateParts {
	name := attr(e, "s")
	if name == "" {
		return 0
	}
	style, err := strconv.Atoi(name)
	if err != nil || style < 0 || style >= len(s.book.shown) {
		return 0
	}
	return s.book.shown[style]
}

type content struct {
	text           []byte
	formula, value bool // it has these elements
}

// readContent appends to text the value or the runs of text up to the end of
// the element, and leaves out phonetic guides.
func readContent(d *xml.Decoder, element string, text []byte) (content, error) {
	c := content{text: text}
	for keep, phonetic := false, false; ; {
		token, err := d.RawToken()
		if err != nil {
			return c, errors.New(err.Error()) // not even io.EOF is a proper end here
		}
		switch e := token.(type) {
		case xml.StartElement:
			name := e.Name.Local
			c.formula, c.value, phonetic = c.formula || name == "f", c.value || name == "v", phonetic || name == "rPh"
			keep = !phonetic && (name == "v" || name == "t")
		case xml.CharData:
			if keep {
				c.text = append(c.text, e...)
			}
		case xml.EndElement:
			if e.Name.Local == element {
				return c, nil
			}
			keep, phonetic = false, phonetic && e.Name.Local != "rPh"
		}
	}
}
