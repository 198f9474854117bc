package grid

import (
	"bytes"
	"errors"
	"fmt"
	"regexp"
	"strconv"
	"unicode/utf16"
)

// An xlsx is what the sheets of such a workbook share.
type xlsx struct {
	parts  archive
	partOf map[string]string // by sheet
	// The shared strings are text[ends[i]:ends[i+1]].
	text   []byte
	ends   []int
	styles []style
	// from1904 says that days count from that year, as on early Macs.
	from1904 bool
	// isStale says that the program which wrote the formulas did not calculate them.
	isStale bool
}

// A style is what a cell's number format shows beside its digits.
type style struct {
	parts dateParts
	unit  *string
}

func openXLSX(parts archive, main string) (*Workbook, error) {
	x := &xlsx{parts: parts, partOf: map[string]string{}, ends: []int{0}}
	w := &Workbook{open: x.open}
	worksheets, shared := map[string]string{}, map[string]string{}
	err := parts.relationships(main, func(kind, id, target string) {
		switch kind {
		case "worksheet":
			worksheets[id] = target
		case "chartsheet", "dialogsheet", "xlMacrosheet":
			worksheets[id] = ""
		default:
			shared[kind] = target
		}
	})
	if err != nil {
		return nil, err
	}
	used := map[string]bool{}
	err = parts.walk(main, func(_ *markup, t tag) error {
		part, ok := worksheets[t.text("id")]
		switch name := t.text("name"); {
		case t.is("workbookPr"):
			x.from1904 = x.from1904 || isTrue(t.text("date1904"))
		case t.is("calcPr"):
			x.isStale = isTrue(t.text("fullCalcOnLoad"))
		case !t.is("sheet") || ok && part == "":
		case parts[part] == nil || used[part] || x.partOf[name] != "":
			return fmt.Errorf("the sheet %q has no data of its own", name)
		default:
			w.Sheets = append(w.Sheets, name)
			x.partOf[name], used[part] = part, true
		}
		return nil
	})
	return w, errors.Join(err, x.readStrings(shared["sharedStrings"]), x.readStyles(shared["styles"]))
}

func isTrue(text string) bool { return text == "1" || text == "true" }

func (x *xlsx) readStrings(part string) error {
	return x.parts.walk(part, func(m *markup, t tag) error {
		if !t.is("si") {
			return nil
		}
		c, err := readContent(m, t, nil)
		x.text = append(x.text, unescape(c.text)...)
		x.ends = append(x.ends, len(x.text))
		return err
	})
}

func (x *xlsx) readStyles(part string) error {
	const percentID, percentWithDecimalsID = "9", "10"
	custom := map[string]style{percentID: styleOfCode("0%"), percentWithDecimalsID: styleOfCode("0%")}
	inCells := false
	return x.parts.walk(part, func(_ *markup, t tag) error {
		switch id := t.text("numFmtId"); string(t.name) {
		case "numFmt":
			custom[id] = styleOfCode(t.text("formatCode"))
		case "cellXfs", "cellStyleXfs":
			inCells = t.is("cellXfs")
		case "xf":
			s, ok := custom[id]
			if !ok {
				s.parts = partsOfID(id)
			}
			if inCells {
				x.styles = append(x.styles, s)
			}
		}
		return nil
	})
}

type content struct {
	text           []byte
	formula, value bool // it has these elements
}

// readContent appends to text the runs of text up to the end of an element, or else its
// value. It leaves out phonetic guides.
func readContent(m *markup, element tag, text []byte) (content, error) {
	c := content{text: text}
	var into *[]byte
	hasRuns, phonetic := false, false
	for !element.closes {
		t, err := m.next(into)
		if err != nil {
			return c, err
		}
		into = nil
		switch {
		case bytes.Equal(t.name, element.name):
			return c, nil
		case t.is("rPh"):
			phonetic = !t.closes
		case !t.opens:
		case t.is("f"):
			c.formula = true
		case t.is("v"):
			c.value = true
			if !hasRuns && !t.closes {
				into = &c.text
			}
		case t.is("t") && !phonetic && !t.closes:
			if !hasRuns { // some programs write the value as well
				c.text = c.text[:len(text)]
			}
			hasRuns, into = true, &c.text
		}
	}
	return c, nil
}

var escapes = regexp.MustCompile(`(_x[0-9A-Fa-f]{4}_)+`)

// unescape decodes the _x000D_ form in which a workbook holds what XML cannot. Those are
// units of UTF-16, so two may be one character.
func unescape(text []byte) []byte {
	if !bytes.Contains(text, []byte("_x")) {
		return text
	}
	return escapes.ReplaceAllFunc(text, func(run []byte) []byte {
		var units []uint16
		for ; len(run) > 0; run = run[len("_x0000_"):] {
			unit, _ := strconv.ParseUint(string(run[2:6]), 16, 16) // four hexadecimal digits
			units = append(units, uint16(unit))
		}
		return []byte(string(utf16.Decode(units)))
	})
}
