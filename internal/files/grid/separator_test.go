package grid

import (
	"strings"
	"testing"
)

func TestSeparatorOfAnyTable(t *testing.T) {
	for text, want := range map[string]byte{
		"":                                    ',',
		"1,5;2,5\n":                           ';',
		"a;b;notes\nx;1,5\ny;2,5;c\nz;3,5\n":  ';',
		"\ta\nr;s\t7\n":                       '\t',
		"−1|1,234.5\n":                        '|',
		"1,5|2,5\n":                           '|',
		"1,5\t\t2,5\n":                        '\t',
		"a,\tb\t\nc,\t1\t\n":                  ',',
		"job;a\nred, dark, matt;1\nb, c, d;2": ';',
		"job,a\nr;1,5\nb;2,6\n":               ',',
		"\"a;b\",c\n\"d;e\",1\n":              ',',
		"Run 1, seed 2\n1;2,5\n2;1,5\n":       ';',
		"Run 1; seed 2\n1|2\n":                '|',
		"A, b\nC, d\nname;best\nx;1,5\ny;2,5": ';',
		strings.Repeat("# a long preamble\n", sampleSize/10) + "1;2\n": ';',
	} {
		for _, o := range []Options{instance, front} {
			if got := o.separator([]byte(text)); got != want {
				t.Errorf("%.60q: got %q, want %q", text, got, want)
			}
		}
	}
}

func TestSeparatorByKindOfTable(t *testing.T) {
	for _, c := range []struct {
		text string
		o    Options
		want byte
	}{
		{"# a; b\n# c; d\n1,2\n", front, ','},
		{"Week 12; draft\njob,a\n# 1,5\n# 2,6\n", instance, ','},
		{"Run 1, seed 2\n1,5 200\n2,5 100\n", front, ' '},
		{"\ta,b\nc,d\t1.5\n", instance, '\t'},
		{"\tjob,a\n\tr,1\n", instance, ','},
		{"\t1,2\n", front, ','},
		{"job,a\n1,1 234\n2,2 345\n", instance, ','},
	} {
		if got := c.o.separator([]byte(c.text)); got != c.want {
			t.Errorf("%q: got %q, want %q", c.text, got, c.want)
		}
	}
}
