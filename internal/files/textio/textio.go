// Package textio reads text as people save it. It is the one place that opens
// gzip, bounds expansion, and decodes byte-order marks, UTF-16, Windows-1252
// and line ends, so that every reader sees a stream of UTF-8 with "\n".
package textio

import (
	"bufio"
	"bytes"
	"compress/gzip"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"
)

const (
	bufferSize = 64 << 10
	// An archive may hold freeBytes, and maxRatio bytes more for each of its own.
	freeBytes = 32 << 20
	maxRatio  = 200
)

// ErrExpands is the error for an archive that holds more than [MaxUnpacked].
var ErrExpands = fmt.Errorf("the archive expands to more than %d times its size, which is the limit", maxRatio)

// MaxUnpacked returns the most that an archive of the given size may hold.
func MaxUnpacked(packed int64) int64 { return freeBytes + maxRatio*packed }

// A File is an open text file.
type File struct {
	*Reader
	io.Closer
}

// Open opens a text file, plain or gzipped. Its errors name the path; those of
// later reads do not.
func Open(path string) (*File, error) {
	f, err := os.Open(path)
	if err != nil {
		return nil, Describe(path, err)
	}
	r, err := NewReader(f)
	if err != nil {
		return nil, Describe(path, errors.Join(Cause(err), f.Close()))
	}
	return &File{r, f}, nil
}

// Describe puts the path before err, unless that is nil.
func Describe(path string, err error) error {
	if err == nil {
		return nil
	}
	return fmt.Errorf("%s: %w", Printable(path), Cause(err))
}

// Cause strips the operation and path from an error of the file system.
func Cause(err error) error {
	if pathErr, ok := err.(*fs.PathError); ok { //nolint:errorlint // A wrapped one has context to keep.
		return pathErr.Err
	}
	return err
}

// Unpack returns r's bytes, decompressed if they are gzip. A read fails with
// [ErrExpands] as soon as they pass [MaxUnpacked].
func Unpack(r io.Reader) (*bufio.Reader, error) {
	src := bufio.NewReaderSize(r, bufferSize)
	head, err := src.Peek(2)
	if err != nil && !errors.Is(err, io.EOF) {
		return nil, err
	}
	if !bytes.Equal(head, []byte{0x1f, 0x8b}) {
		return src, nil
	}
	packed := &counter{r: src}
	zr, err := gzip.NewReader(packed)
	if err != nil {
		return nil, damaged(err)
	}
	return bufio.NewReaderSize(&bounded{packed: packed, unpacked: counter{r: zr}}, bufferSize), nil
}

type counter struct {
	r io.Reader
	n int64
}

func (c *counter) Read(p []byte) (int, error) {
	n, err := c.r.Read(p)
	c.n += int64(n)
	return n, err
}

type bounded struct {
	packed   *counter
	unpacked counter
}

func (b *bounded) Read(p []byte) (int, error) {
	n, err := b.unpacked.Read(p)
	switch {
	case b.unpacked.n > MaxUnpacked(b.packed.n):
		return 0, fmt.Errorf("%w; unpack it first if it is sound", ErrExpands)
	case err != nil && !errors.Is(err, io.EOF):
		return n, damaged(err)
	}
	return n, err
}

// damaged hides the cause from errors.Is, so that no reader takes it for a plain end.
func damaged(err error) error {
	return errors.New("the gzip data is damaged or cut short: " + err.Error())
}

// Ext returns the path's extension in lower case, not counting ".gz".
func Ext(path string) string {
	return filepath.Ext(strings.TrimSuffix(strings.ToLower(path), ".gz"))
}

// Stem returns the file's name without its folder, ".gz" and extension.
func Stem(path string) string {
	name := filepath.Base(path)
	if ext := filepath.Ext(name); strings.EqualFold(ext, ".gz") {
		name = strings.TrimSuffix(name, ext)
	}
	return strings.TrimSuffix(name, filepath.Ext(name))
}

// Printable spells out the characters that would control a terminal or reorder
// its text, as \x1b or \n, and leaves the rest.
func Printable(s string) string {
	var b strings.Builder
	for _, r := range s {
		if unicode.In(r, unicode.Cc, unicode.Bidi_Control, unicode.Zl, unicode.Zp) {
			b.WriteString(strings.Trim(strconv.QuoteRuneToASCII(r), "'"))
		} else {
			b.WriteRune(r)
		}
	}
	return b.String()
}

// Quote makes a file's text safe and short enough for a message.
func Quote(text string) string { return strconv.Quote(Clip(text)) }

// Clip cuts text to a length that suits a message.
func Clip(text string) string {
	const most = 60
	if utf8.RuneCountInString(text) <= most {
		return text
	}
	return fmt.Sprintf("%.*s…", most, text)
}
