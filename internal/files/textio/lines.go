package textio

import (
	"bufio"
	"errors"
	"fmt"
	"io"
)

// MaxLine is the most bytes that [Lines] takes in one line.
const MaxLine = 4 << 20

// Lines counts the lines that it scans, and bounds their length.
type Lines struct {
	scanner *bufio.Scanner
	limit   int
	// Number is that of the line last read, from 1.
	Number int
}

// NewLines scans r.
func NewLines(r io.Reader) *Lines { return NewLinesUpTo(r, MaxLine) }

// NewLinesUpTo is [NewLines] with another limit than [MaxLine].
func NewLinesUpTo(r io.Reader, limit int) *Lines {
	s := bufio.NewScanner(r)
	s.Buffer(make([]byte, bufferSize), limit)
	return &Lines{scanner: s, limit: limit}
}

// Next returns the next line, which is valid until the next call.
func (l *Lines) Next() (line []byte, ok bool) {
	if !l.scanner.Scan() || l.scanner.Err() != nil {
		return nil, false
	}
	l.Number++
	return l.scanner.Bytes(), true
}

// Err returns why Next failed, or nil at the end of the input.
func (l *Lines) Err() error {
	if errors.Is(l.scanner.Err(), bufio.ErrTooLong) {
		return fmt.Errorf("line %d is longer than the limit of %d bytes", l.Number+1, l.limit)
	}
	return l.scanner.Err()
}
