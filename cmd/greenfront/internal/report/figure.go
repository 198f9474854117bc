package report

import (
	"image/color"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
	"gonum.org/v1/plot/vg/vgimg"
	"gonum.org/v1/plot/vg/vgsvg"

	"github.com/greenfront/greenfront/cmd/greenfront/internal/pdf"
	"github.com/greenfront/greenfront/internal/files/textio"
)

// A Figure is a chart in one file format.
type Figure struct {
	// Undrawn lists the names with letters that the font of PDF and PNG lacks.
	// Each such letter is drawn as its code point.
	Undrawn []string

	plot          *plot.Plot
	kind          string
	width, height vg.Length
	key           key
}

func sans(size vg.Length) font.Font {
	return font.Font{Typeface: "Liberation", Variant: "Sans", Size: size}
}

func newFigure(kind string, width, height vg.Length) *Figure {
	p := plot.New()
	for _, style := range []*text.Style{&p.Title.TextStyle, &p.X.Label.TextStyle, &p.Y.Label.TextStyle} {
		style.Font = sans(10)
	}
	for _, style := range []*text.Style{&p.Legend.TextStyle, &p.X.Tick.Label, &p.Y.Tick.Label} {
		style.Font = sans(8)
	}
	p.X.Tick.Marker, p.Y.Tick.Marker = plot.TickerFunc(roundTicks), plot.TickerFunc(roundTicks)
	p.Title.Padding, p.X.Label.Padding, p.Y.Label.Padding = 6, 3, 3
	p.X.Tick.Length, p.Y.Tick.Length = 4, 4
	style := p.Legend.TextStyle
	style.YAlign = draw.YCenter
	return &Figure{plot: p, kind: kind, width: width, height: height, key: key{style: style, width: width - 16}}
}

// roundTicks returns up to nine multiples of 1, 2 or 5 times a power of ten.
func roundTicks(low, high float64) (ticks []plot.Tick) {
	least := (high - low) / 8
	power := math.Pow(10, math.Floor(math.Log10(least)))
	step := 10 * power
	for _, k := range []float64{5, 2, 1} {
		if k*power >= least {
			step = k * power
		}
	}
	for i := range 9 {
		if v := (math.Ceil(low/step) + float64(i)) * step; v <= high {
			decimals := max(0, -int(math.Floor(math.Log10(step)+1e-9)))
			ticks = append(ticks, plot.Tick{Value: v, Label: strconv.FormatFloat(v+0, 'f', decimals, 64)})
		}
	}
	return ticks
}

// label returns a user's text as the figure can draw it.
func (f *Figure) label(name string) string {
	name = textio.Printable(name)
	if f.kind == "svg" {
		return name
	}
	drawn := pdf.Drawable(sans(8), name)
	if drawn != name && !slices.Contains(f.Undrawn, name) {
		f.Undrawn = append(f.Undrawn, name)
	}
	return drawn
}

// Write writes the figure, on white.
func (f *Figure) Write(w io.Writer) error {
	var canvas vg.CanvasWriterTo
	height := f.height + f.key.height()
	switch f.kind {
	case "svg":
		canvas = vgsvg.New(f.width, height)
	case "png":
		canvas = vgimg.PngCanvas{Canvas: vgimg.NewWith(vgimg.UseWH(f.width, height), vgimg.UseDPI(300))}
	default:
		canvas = pdf.New(f.width, height)
	}
	c := draw.New(canvas)
	c.SetColor(color.White)
	c.Fill(c.Path())
	inner := draw.Crop(c, 6, -10, 6, -6)
	f.plot.Draw(draw.Crop(inner, 0, 0, f.key.height(), 0))
	f.key.draw(inner)
	if f.kind == "svg" {
		return writeSVG(w, canvas)
	}
	_, err := canvas.WriteTo(w)
	return err
}

// writeSVG adds fonts of the same widths, for viewers without Liberation Sans.
func writeSVG(w io.Writer, canvas io.WriterTo) error {
	var b strings.Builder
	if _, err := canvas.WriteTo(&b); err != nil {
		return err
	}
	const family = `"font-family:Liberation Sans`
	_, err := strings.NewReplacer(family, family+",Arial,Helvetica,sans-serif").WriteString(w, b.String())
	return err
}

func parseColour(hex string) color.Color {
	v, _ := strconv.ParseUint(hex[1:], 16, 24) // the colours are this package's own
	return color.RGBA{R: uint8(v >> 16 & 255), G: uint8(v >> 8 & 255), B: uint8(v & 255), A: 255}
}
