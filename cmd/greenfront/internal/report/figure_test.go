package report_test

import (
	"bytes"
	"encoding/xml"
	"image/png"
	"os/exec"
	"slices"
	"testing"

	"github.com/greenfront/greenfront/cmd/greenfront/internal/report"
	"github.com/greenfront/greenfront/internal/testkit"
)

func TestNamesStayTextInFigures(t *testing.T) {
	in, six := awkward(t)
	draw := func(kind string, undrawn int) *bytes.Buffer {
		var b bytes.Buffer
		f := testkit.Must(testkit.Must(report.New(six)).Gantt(kind, 1))
		if err := f.Write(&b); err != nil || len(f.Undrawn) != undrawn {
			t.Fatalf("%s: %v, without %q", kind, err, f.Undrawn)
		}
		return &b
	}
	var svg struct {
		Texts []string `xml:"g>text"`
	}
	err := xml.NewDecoder(draw("svg", 0)).Decode(&svg)
	if err != nil || !slices.Contains(svg.Texts, in.MachineName(0)) || !slices.Contains(svg.Texts, in.MachineName(1)) {
		t.Errorf("the SVG says %q (%v)", svg.Texts, err)
	}
	if size, err := png.DecodeConfig(draw("png", 1)); err != nil || size.Width != 2000 {
		t.Errorf("the PNG is %+v (%v)", size, err)
	}
	read := exec.CommandContext(t.Context(), "pdftotext", "-", "-")
	read.Stdin = draw("pdf", 1)
	if read.Err != nil {
		t.Skip(read.Err)
	}
	contains(t, string(testkit.Must(read.Output())), "Łódź <script>", "Peça [U+6A5F]")
}
