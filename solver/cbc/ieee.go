package cbc

import (
	"bytes"
	"io"
	"math"
	"strconv"

	"github.com/greenfront/greenfront/milp"
	"github.com/greenfront/greenfront/solver/internal/program"
)

// writeModel writes m in CBC's own variant of free MPS, in which each number is
// spelt by its 64 bits. CBC's reader of decimals does not round correctly: it
// takes 0.3 as 3 × 0.1, and loses the last digits of integers near 2⁵³.
func writeModel(w io.Writer, m *milp.Model) error {
	return program.WriteModel(&ieeeWriter{w: w}, m)
}

// An ieeeWriter respells the numbers of a free MPS file in which no name looks
// like a number.
type ieeeWriter struct {
	w            io.Writer
	partial, out []byte
}

func (e *ieeeWriter) Write(b []byte) (int, error) {
	e.partial = append(e.partial, b...)
	end := bytes.LastIndexByte(e.partial, '\n') + 1
	e.out = e.out[:0]
	for line := range bytes.Lines(e.partial[:end]) {
		e.out = appendLine(e.out, line)
	}
	e.partial = append(e.partial[:0], e.partial[end:]...)
	if _, err := e.w.Write(e.out); err != nil {
		return 0, err
	}
	return len(b), nil
}

func appendLine(out, line []byte) []byte {
	if bytes.HasPrefix(line, []byte("NAME")) {
		return append(out, "NAME model FREEIEEE\n"...)
	}
	if line[0] != ' ' { // a section's heading, or a comment
		return append(out, line...)
	}
	for field := range bytes.FieldsSeq(line) {
		out = appendField(append(out, ' '), field)
	}
	return append(out, '\n')
}

func appendField(out, field []byte) []byte {
	if first := field[0]; first == '-' || '0' <= first && first <= '9' {
		if v, err := strconv.ParseFloat(string(field), 64); err == nil {
			return appendBits(out, v)
		}
	}
	return append(out, field...)
}

// appendBits spells v as CoinMpsIO reads it: four words of 16 bits, the highest
// first, each as three digits in base 64, the lowest first.
func appendBits(out []byte, v float64) []byte {
	const digits = "0123456789abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ*+"
	for shift := 48; shift >= 0; shift -= 16 {
		word := uint16(math.Float64bits(v) >> shift)
		out = append(out, digits[word%64], digits[word/64%64], digits[word/64/64])
	}
	return out
}
