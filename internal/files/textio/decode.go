package textio

import (
	"bufio"
	"bytes"
	"errors"
	"io"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

var errBinary = errors.New("it is not a text file: it holds a zero byte")

// A Reader gives UTF-8 with "\n" line ends and no byte-order mark.
type Reader struct {
	src     *bufio.Reader
	out     []byte // decoded, not yet read
	buf     []byte
	err     error
	afterCR bool
	sawUTF8 bool
	legacy  bool
}

// NewReader decodes r, which may be gzipped. A byte-order mark decides the
// encoding; without one, zero bytes mark UTF-16, and what is not valid UTF-8
// is Windows-1252.
func NewReader(r io.Reader) (*Reader, error) {
	src, err := Unpack(r)
	if err != nil {
		return nil, err
	}
	head, err := src.Peek(512)
	if err != nil && !errors.Is(err, io.EOF) {
		return nil, err
	}
	if enc := wideEncoding(head); enc != nil {
		src = bufio.NewReaderSize(enc.NewDecoder().Reader(src), bufferSize)
	}
	d := &Reader{src: src}
	for {
		// Saving a marked file again can double the mark.
		head, err = src.Peek(3)
		if string(head) != "\ufeff" {
			break
		}
		_, _ = src.Discard(3) // they are buffered
		d.sawUTF8 = true
	}
	if err != nil && !errors.Is(err, io.EOF) {
		return nil, err
	}
	return d, nil
}

func wideEncoding(head []byte) encoding.Encoding {
	var zeros [2]int
	for i, c := range head {
		if c == 0 {
			zeros[i%2]++
		}
	}
	starts := func(mark string) bool { return bytes.HasPrefix(head, []byte(mark)) }
	switch {
	case starts("\xff\xfe\x00\x00"):
		return utf32.UTF32(utf32.LittleEndian, utf32.IgnoreBOM)
	case starts("\x00\x00\xfe\xff"):
		return utf32.UTF32(utf32.BigEndian, utf32.IgnoreBOM)
	case starts("\xfe\xff"), !starts("\xff\xfe") && zeros[0] > len(head)/8 && zeros[0] > 4*zeros[1]:
		return unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)
	case starts("\xff\xfe"), zeros[1] > len(head)/8 && zeros[1] > 4*zeros[0]:
		return unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)
	}
	return nil
}

// Legacy reports whether any byte so far was taken for Windows-1252, which no
// file declares, so that a caller can say so.
func (d *Reader) Legacy() bool { return d.legacy }

func (d *Reader) Read(p []byte) (int, error) {
	for len(d.out) == 0 {
		if d.err != nil {
			return 0, d.err
		}
		d.fill()
	}
	n := copy(p, d.out)
	d.out = d.out[n:]
	return n, nil
}

func (d *Reader) fill() {
	chunk, err := d.src.Peek(bufferSize)
	d.err = Cause(err)
	if err == nil {
		chunk = wholeRunes(chunk)
	}
	if bytes.IndexByte(chunk, 0) >= 0 {
		d.err = errBinary
		return
	}
	d.buf = d.decode(d.buf[:0], chunk)
	d.out = d.endLines(d.buf)
	_, _ = d.src.Discard(len(chunk)) // they are buffered
}

// wholeRunes leaves out a character that the end of the chunk cuts in two.
func wholeRunes(chunk []byte) []byte {
	for i := len(chunk) - 1; i >= 0 && i > len(chunk)-utf8.UTFMax; i-- {
		if utf8.RuneStart(chunk[i]) {
			if !utf8.FullRune(chunk[i:]) {
				return chunk[:i]
			}
			break
		}
	}
	return chunk
}

func (d *Reader) decode(out, chunk []byte) []byte {
	if (d.sawUTF8 || !d.legacy) && utf8.Valid(chunk) {
		d.sawUTF8 = d.sawUTF8 || utf8.RuneCount(chunk) < len(chunk)
		return append(out, chunk...)
	}
	d.sawUTF8 = d.sawUTF8 || !d.legacy && mostlyUTF8(chunk)
	d.legacy = true
	for len(chunk) > 0 {
		r, size := utf8.DecodeRune(chunk)
		// In a file known to be UTF-8, only the stray bytes are legacy.
		if size == 1 || !d.sawUTF8 {
			r, size = charmap.Windows1252.DecodeByte(chunk[0]), 1
		}
		out, chunk = utf8.AppendRune(out, r), chunk[size:]
	}
	return out
}

// mostlyUTF8 reports whether well-formed characters beyond ASCII outnumber
// stray bytes. In Windows-1252 text they are rare accidents.
func mostlyUTF8(chunk []byte) bool {
	balance := 0
	for _, r := range string(chunk) {
		if r == utf8.RuneError {
			balance--
		} else if r >= utf8.RuneSelf {
			balance++
		}
	}
	return balance > 0
}

// endLines turns CR LF and CR into LF, in place.
func (d *Reader) endLines(b []byte) []byte {
	out := b[:0]
	for len(b) > 0 {
		if d.afterCR && b[0] == '\n' {
			b = b[1:]
		}
		var line []byte
		line, b, d.afterCR = bytes.Cut(b, []byte{'\r'})
		out = append(out, line...)
		if d.afterCR {
			out = append(out, '\n')
		}
	}
	return out
}
