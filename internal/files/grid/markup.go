package grid

import (
	"bytes"
	"errors"
	"html"
)

// A markup scans XML that is in memory, and allocates nothing. It stays for its speed: a
// sheet's cell takes about 50 ns, where encoding/xml takes 900.
type markup struct {
	rest []byte
}

// A tag has its name without any prefix. One such as <a/> both opens and closes.
type tag struct {
	name, attributes []byte
	opens, closes    bool
}

var errCutShort = errors.New("its XML ends too soon")

func (t *tag) is(name string) bool { return string(t.name) == name }

// next returns the next tag. If text is not nil, it appends the characters before that.
func (m *markup) next(text *[]byte) (tag, error) {
	for {
		before, after, found := bytes.Cut(m.rest, []byte("<"))
		if !found || len(after) == 0 {
			return tag{}, errCutShort
		}
		if text != nil {
			*text = appendCharacters(*text, before)
		}
		if after[0] != '!' && after[0] != '?' {
			return m.tag(after)
		}
		end := ">"
		if data, isData := bytes.CutPrefix(after, []byte("![CDATA[")); isData {
			data, m.rest, _ = bytes.Cut(data, []byte("]]>"))
			if text != nil {
				*text = append(*text, data...)
			}
			continue
		} else if bytes.HasPrefix(after, []byte("!--")) {
			end = "-->"
		}
		_, m.rest, _ = bytes.Cut(after, []byte(end))
	}
}

// tag reads what follows a "<".
func (m *markup) tag(b []byte) (tag, error) {
	t := tag{opens: b[0] != '/', closes: b[0] == '/'}
	if t.closes {
		b = b[1:]
	}
	from, to := 0, 0
	for ; to < len(b) && b[to] > ' ' && b[to] != '>' && b[to] != '/'; to++ {
		if b[to] == ':' {
			from = to + 1
		}
	}
	t.name = b[from:to]
	var quote byte
	for at := to; at < len(b) && b[at] != '<'; at++ {
		switch c := b[at]; {
		case c == quote:
			quote = 0
		case quote != 0:
		case c == '"' || c == '\'':
			quote = c
		case c == '>':
			t.attributes, m.rest = b[to:at], b[at+1:]
			t.closes = t.closes || at > to && b[at-1] == '/'
			return t, nil
		}
	}
	return t, errCutShort
}

// attribute returns the value of the one with that name, whatever its prefix, as it is written.
func (t *tag) attribute(name string) []byte {
	for rest := t.attributes; len(rest) > 0; {
		key, after, _ := bytes.Cut(rest, []byte("="))
		after = bytes.TrimLeft(after, " \t\r\n")
		if len(after) == 0 {
			break
		}
		var value []byte
		value, rest, _ = bytes.Cut(after[1:], after[:1])
		key = bytes.TrimSpace(key)
		if string(key[bytes.LastIndexByte(key, ':')+1:]) == name {
			return value
		}
	}
	return nil
}

// text returns an attribute with its entities decoded.
func (t *tag) text(name string) string { return string(appendCharacters(nil, t.attribute(name))) }

// whole returns an attribute that is a count, or else a default.
func (t *tag) whole(name string, otherwise int) int {
	if n, ok := wholeNumber(t.attribute(name)); ok {
		return n
	}
	return otherwise
}

func wholeNumber(digits []byte) (n int, ok bool) {
	for _, c := range digits {
		if c-'0' > 9 {
			return 0, false
		}
		n = n*10 + int(c-'0')
	}
	return n, len(digits) > 0 && len(digits) < 10
}

func appendCharacters(to, raw []byte) []byte {
	if bytes.IndexByte(raw, '\r') >= 0 {
		raw = bytes.ReplaceAll(bytes.ReplaceAll(raw, []byte("\r\n"), []byte("\n")), []byte("\r"), []byte("\n"))
	}
	if bytes.IndexByte(raw, '&') >= 0 {
		return append(to, html.UnescapeString(string(raw))...)
	}
	return append(to, raw...)
}

// each visits every tag that opens.
func (m *markup) each(visit func(tag) error) error {
	for depth := 0; ; {
		t, err := m.next(nil)
		if err == nil && t.opens {
			err = visit(t)
		}
		if err != nil {
			return err
		}
		if t.opens && !t.is("si") { // whose visitor reads up to its end
			depth++
		}
		if t.closes && !t.is("si") {
			depth--
		}
		if depth == 0 {
			return nil
		}
	}
}
