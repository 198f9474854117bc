package grid

import (
	"archive/zip"
	"bytes"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"path"
	"regexp"
	"strconv"
	"strings"

	"github.com/greenfront/greenfront/internal/files/textio"
)

// A Workbook is an .xlsx file. It is read here and not by excelize, whose row
// iterator takes damaged XML for the end of a sheet, and does not tell a date
// from a number or a formula without a value from a blank.
type Workbook struct {
	// Sheets are the names of the worksheets, in order.
	Sheets []string
	parts  map[string]*zip.File
	partOf map[string]string // by sheet
	// The shared strings are text[ends[i]:ends[i+1]].
	text  []byte
	ends  []int
	shown []dateParts // by style
	// from1904 says that days count from that year, as on early Macs.
	from1904 bool
}

// OpenWorkbook reads a workbook's list of sheets, its strings and its styles.
func OpenWorkbook(file []byte) (*Workbook, error) {
	archive, err := zip.NewReader(bytes.NewReader(file), int64(len(file)))
	if err != nil {
		return nil, damaged(err)
	}
	w := &Workbook{parts: map[string]*zip.File{}, partOf: map[string]string{}, ends: []int{0}}
	// Package zip stops a part at its declared size, so the declarations are a bound.
	room := uint64(textio.MaxUnpacked(int64(len(file))))
	for _, part := range archive.File {
		if part.UncompressedSize64 > room {
			return nil, textio.ErrExpands
		}
		room -= part.UncompressedSize64
		w.parts[partName(part.Name)] = part
	}
	if w.parts["xl/workbook.xml"] == nil {
		return nil, errors.New("it is a zip archive, but not an .xlsx workbook; unpack it, or save it as .xlsx")
	}
	if err := w.readIndex(); err != nil {
		return nil, damaged(err)
	}
	return w, nil
}

func damaged(err error) error {
	return errors.New("the workbook is damaged or cut short: " + textio.Printable(err.Error()))
}

func partName(name string) string {
	return strings.TrimPrefix(strings.ToLower(strings.ReplaceAll(name, `\`, "/")), "/")
}

func (w *Workbook) readIndex() error {
	worksheets := map[string]string{}
	err := w.walk("xl/_rels/workbook.xml.rels", func(_ *xml.Decoder, e xml.StartElement) error {
		target := attr(e, "Target")
		if !strings.HasPrefix(target, "/") {
			target = path.Join("xl", target)
		}
		target = partName(target)
		switch path.Base(attr(e, "Type")) {
		case "worksheet":
			worksheets[attr(e, "Id")] = target
		case "chartsheet", "dialogsheet", "xlMacrosheet":
			worksheets[attr(e, "Id")] = ""
		case "sharedStrings":
			w.partOf["/strings"] = target // no sheet has a slash in its name
		case "styles":
			w.partOf["/styles"] = target
		}
		return nil
	})
	if err != nil {
		return err
	}
	used := map[string]bool{}
	err = w.walk("xl/workbook.xml", func(_ *xml.Decoder, e xml.StartElement) error {
		part, ok := worksheets[attr(e, "id")]
		switch name := attr(e, "name"); {
		case e.Name.Local == "workbookPr":
			w.from1904 = w.from1904 || attr(e, "date1904") == "1" || attr(e, "date1904") == "true"
		case e.Name.Local != "sheet" || ok && part == "":
		case w.parts[part] == nil || used[part] || w.partOf[name] != "":
			return fmt.Errorf("the sheet %q has no data of its own", name)
		default:
			w.Sheets, w.partOf[name], used[part] = append(w.Sheets, name), part, true
		}
		return nil
	})
	return errors.Join(err, w.readStrings(), w.readStyles())
}

func (w *Workbook) open(name string) (*xml.Decoder, error) {
	if w.parts[name] == nil {
		return nil, fmt.Errorf("%s is missing", name)
	}
	r, err := w.parts[name].Open() // in memory, so there is nothing to close
	if err != nil {
		return nil, err
	}
	return xml.NewDecoder(r), nil
}

// walk visits each element of a part, unless the name is empty.
func (w *Workbook) walk(name string, visit func(*xml.Decoder, xml.StartElement) error) error {
	if name == "" {
		return nil
	}
	d, err := w.open(name)
	for err == nil {
		var token xml.Token
		token, err = d.RawToken()
		if errors.Is(err, io.EOF) {
			return nil
		}
		if e, ok := token.(xml.StartElement); ok {
			err = visit(d, e)
		}
	}
	return err
}

func attr(e xml.StartElement, name string) string {
	for _, a := range e.Attr {
		if a.Name.Local == name {
			return a.Value
		}
	}
	return ""
}

func (w *Workbook) readStrings() error {
	return w.walk(w.partOf["/strings"], func(d *xml.Decoder, e xml.StartElement) error {
		if e.Name.Local != "si" {
			return nil
		}
		c, err := readContent(d, "si", nil)
		w.text = append(w.text, unescape(c.text)...)
		w.ends = append(w.ends, len(w.text))
		return err
	})
}

func (w *Workbook) readStyles() error {
	custom, inCells := map[string]dateParts{}, false
	return w.walk(w.partOf["/styles"], func(_ *xml.Decoder, e xml.StartElement) error {
		switch id := attr(e, "numFmtId"); e.Name.Local {
		case "numFmt":
			custom[id] = partsOfCode(attr(e, "formatCode"))
		case "cellXfs", "cellStyleXfs":
			inCells = e.Name.Local == "cellXfs"
		case "xf":
			parts, ok := custom[id]
			if !ok {
				parts = partsOfID(id)
			}
			if inCells {
				w.shown = append(w.shown, parts)
			}
		}
		return nil
	})
}

var escapes = regexp.MustCompile(`_x[0-9A-Fa-f]{4}_`)

// unescape decodes the _x000D_ form in which a workbook holds what XML cannot.
func unescape(text []byte) []byte {
	if !bytes.Contains(text, []byte("_x")) {
		return text
	}
	return escapes.ReplaceAllFunc(text, func(m []byte) []byte {
		r, _ := strconv.ParseUint(string(m[2:6]), 16, 16) // four hexadecimal digits
		return []byte(string(rune(r)))
	})
}
