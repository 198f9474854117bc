package lpwriter

import (
	"io"
	"math"
	"strconv"
	"strings"
	"unicode"
)

const (
	flushAt = 1 << 16
	// wrapAt leaves room on a line of 255 bytes for one more term and a right side.
	wrapAt = 90
)

// text writes lines through one buffer, and keeps the first error.
type text struct {
	w         io.Writer
	buf       []byte
	lineStart int
	err       error
}

func newText(w io.Writer) *text { return &text{w: w, buf: make([]byte, 0, flushAt+256)} }

func (t *text) put(parts ...string) {
	for _, s := range parts {
		t.buf = append(t.buf, s...)
	}
}

// number writes the shortest digits that read back as v.
func (t *text) number(v float64) {
	if v == math.Trunc(v) && math.Abs(v) < 1e15 {
		t.buf = strconv.AppendInt(t.buf, int64(v), 10)
	} else {
		t.buf = strconv.AppendFloat(t.buf, v, 'g', -1, 64)
	}
}

// line ends the line with parts.
func (t *text) line(parts ...string) {
	t.put(parts...)
	t.buf = append(t.buf, '\n')
	if len(t.buf) >= flushAt {
		t.err = t.flush()
	}
	t.lineStart = len(t.buf)
}

// wrap continues a long line on the next.
func (t *text) wrap() {
	if len(t.buf)-t.lineStart > wrapAt {
		t.line()
		t.put("  ")
	}
}

func (t *text) flush() error {
	if t.err == nil {
		_, t.err = t.w.Write(t.buf)
	}
	t.buf = t.buf[:0]
	return t.err
}

// comment writes s so that no part of it can leave the comment.
func (t *text) comment(mark, s string) {
	const width = 200
	for line := range strings.Lines(s) {
		line = strings.TrimRight(strings.Map(printable, line), " ")
		for len(line) > width {
			cut := strings.LastIndexByte(line[:width], ' ')
			if cut <= 0 {
				cut = len(strings.ToValidUTF8(line[:width], ""))
			}
			t.line(mark, " ", line[:cut])
			line = strings.TrimLeft(line[cut:], " ")
		}
		t.line(mark, " ", line)
	}
}

func printable(r rune) rune {
	if unicode.IsPrint(r) {
		return r
	}
	return ' '
}
