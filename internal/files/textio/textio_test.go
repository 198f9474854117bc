package textio

import (
	"bytes"
	"compress/gzip"
	"errors"
	"io"
	"strings"
	"testing"
	"testing/iotest"
	"unicode/utf8"
)

func decode(file string) (text string, legacy bool, err error) {
	r, err := NewReader(iotest.HalfReader(strings.NewReader(file)))
	if err != nil {
		return "", false, err
	}
	b, err := io.ReadAll(r)
	return string(b), r.Legacy(), err
}

func gzipped(tb testing.TB, text string) string {
	var b bytes.Buffer
	w := gzip.NewWriter(&b)
	if _, err := io.WriteString(w, text); err != nil || w.Close() != nil {
		tb.Fatal(err)
	}
	return b.String()
}

func TestDecoding(t *testing.T) {
	for _, c := range []struct {
		file, want string
		legacy     bool
	}{
		{"", "", false},
		{"ç\r\nb\rc\n\r\n", "ç\nb\nc\n\n", false},
		{"\ufeff\ufeffç", "ç", false},
		{"\xff\xfe\xe7\x00\r\x00\n\x00", "ç\n", false},
		{"\xfe\xff\x65\xe5", "日", false},
		{"a\x00\xe7\x00", "aç", false},
		{"\x00a\x00\xe7", "aç", false},
		{"\xff\xfe\x00\x00\xe7\x00\x00\x00", "ç", false},
		{"Pe\xe7a \x80 \xc9\x94", "Peça € É”", true},
		{"Peça grün \xe9", "Peça grün é", true},
		{gzipped(t, "\xff\xfea\x00"), "a", false},
	} {
		if got, legacy, err := decode(c.file); got != c.want || legacy != c.legacy || err != nil {
			t.Errorf("%q: got %q, legacy %v, %v", c.file, got, legacy, err)
		}
	}
}

func TestChunkEdges(t *testing.T) {
	for shift := range 8 {
		pad := strings.Repeat("a", bufferSize-shift)
		if got, legacy, err := decode(pad + "😀\r\nç"); got != pad+"😀\nç" || legacy || err != nil {
			t.Errorf("shift %d: got %q, legacy %v, %v", shift, strings.TrimLeft(got, "a"), legacy, err)
		}
	}
}

func TestFailures(t *testing.T) {
	packed := gzipped(t, "some text")
	for size := 2; size < len(packed); size++ {
		if _, _, err := decode(packed[:size]); err == nil || errors.Is(err, io.ErrUnexpectedEOF) {
			t.Errorf("cut to %d bytes: %v", size, err)
		}
	}
	if _, _, err := decode("some text and a \x00"); !errors.Is(err, errBinary) {
		t.Error(err)
	}
	r, err := Unpack(strings.NewReader(strings.Repeat(gzipped(t, strings.Repeat("0", 1<<20)), 1000)))
	if err != nil {
		t.Fatal(err)
	}
	if n, err := io.Copy(io.Discard, r); !errors.Is(err, ErrExpands) || n > 2*freeBytes {
		t.Errorf("read %d bytes: %v", n, err)
	}
}

func TestPackStaysWithinTheBound(t *testing.T) {
	var packed bytes.Buffer
	const size = freeBytes * 3 / 2
	w := Pack(&packed)
	if _, err := w.Write(make([]byte, size)); err != nil || w.Close() != nil {
		t.Fatal(err)
	}
	r, err := Unpack(&packed)
	if err != nil {
		t.Fatal(err)
	}
	if n, err := io.Copy(io.Discard, r); n != size || err != nil {
		t.Errorf("read %d bytes: %v", n, err)
	}
}

func TestNames(t *testing.T) {
	got := strings.Join([]string{Stem("a/b.1.TXT.GZ"), Ext("b.1.CSV.gz"), Printable("ç\x1b[0m\n\u009b\u202e\\")}, " ")
	if want := `b.1 .csv ç\x1b[0m\n\u009b\u202e\`; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

func FuzzReader(f *testing.F) {
	f.Add("\xff\xfea\x00\r\x00")
	f.Add("Pe\xe7a\r\n")
	f.Add(gzipped(f, "ç"))
	f.Fuzz(func(t *testing.T, file string) {
		if text, _, _ := decode(file); !utf8.ValidString(text) || strings.ContainsAny(text, "\r\x00") {
			t.Errorf("got %q", text)
		}
	})
}
