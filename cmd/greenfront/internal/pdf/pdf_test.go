package pdf_test

import (
	"bytes"
	"io"
	"os/exec"
	"strings"
	"testing"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg/draw"

	"github.com/greenfront/greenfront/cmd/greenfront/internal/pdf"
	"github.com/greenfront/greenfront/internal/testkit"
)

func TestLabelsReadBack(t *testing.T) {
	if _, err := exec.LookPath("pdftotext"); err != nil {
		t.Skip(err)
	}
	labels := []string{"Ενέργεια (kWh)", "Время работы", "Zażółć gęślą jaźń"}
	p := plot.New()
	p.Title.Text, p.X.Label.Text, p.Y.Label.Text = labels[0], labels[1], labels[2]
	p.Title.TextStyle.Font.Variant = "Sans"
	canvas := pdf.New(300, 200)
	p.Draw(draw.New(canvas))
	var file bytes.Buffer
	testkit.Must(canvas.WriteTo(&file))

	read := exec.CommandContext(t.Context(), "pdftotext", "-", "-")
	read.Stdin = &file
	text := string(testkit.Must(read.Output()))
	for _, label := range labels {
		if !strings.Contains(text, label) {
			t.Errorf("%q lacks %s", text, label)
		}
	}
}

func TestDrawableSpellsWhatTheFontLacks(t *testing.T) {
	if got := pdf.Drawable(plot.DefaultFont, "εЖł 機🙂"); got != "εЖł [U+6A5F][U+1F642]" {
		t.Error(got)
	}
}

func TestWhatCannotBeDrawnIsAnError(t *testing.T) {
	canvas := pdf.New(300, 200)
	canvas.Scale(2, 2)
	if _, err := canvas.WriteTo(io.Discard); err == nil || !strings.Contains(err.Error(), "does not support scaling") {
		t.Errorf("got %v", err)
	}
}
