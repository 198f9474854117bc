package report

import (
	"errors"
	"image/color"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
	"gonum.org/v1/plot/vg/vgimg"
	"gonum.org/v1/plot/vg/vgsvg"

	"github.com/greenfront/greenfront/cmd/greenfront/internal/pdf"
	"github.com/greenfront/greenfront/internal/files/textio"
	"github.com/greenfront/greenfront/pareto"
	"github.com/greenfront/greenfront/result"
)

// A Figure is a chart in one file format.
type Figure struct {
	// Undrawn lists the names with letters that the font of PDF and PNG lacks.
	// Each such letter is drawn as its code point.
	Undrawn []string

	plot          *plot.Plot
	kind          string
	width, height vg.Length
	// key is a legend beside the plot, in a margin of keyWidth.
	key      plot.Legend
	keyWidth vg.Length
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
	p.Legend.Top, p.Legend.Padding, p.Legend.ThumbnailWidth, p.Title.Padding = true, 3, 14, 6
	p.Legend.YPosition = draw.PosCenter
	p.X.Label.Padding, p.Y.Label.Padding = 3, 3
	p.X.Tick.Length, p.Y.Tick.Length = 4, 4
	key := p.Legend
	key.Top, key.Left = false, true
	return &Figure{plot: p, kind: kind, width: width, height: height, key: key}
}

// addKey adds an entry to the legend beside the plot.
func (f *Figure) addKey(name string, thumbnail plot.Thumbnailer) {
	f.key.Add(name, thumbnail)
	f.keyWidth = max(f.keyWidth, f.key.TextStyle.Width(name)+f.key.ThumbnailWidth+keyGap+4)
}

// keyGap lies between a plot and the legend beside it.
const keyGap = 8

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
	switch f.kind {
	case "svg":
		canvas = vgsvg.New(f.width, f.height)
	case "png":
		canvas = vgimg.PngCanvas{Canvas: vgimg.NewWith(vgimg.UseWH(f.width, f.height), vgimg.UseDPI(300))}
	default:
		canvas = pdf.New(f.width, f.height)
	}
	c := draw.New(canvas)
	c.SetColor(color.White)
	c.Fill(c.Path())
	inner := draw.Crop(c, 6, -10, 6, -6)
	f.plot.Draw(draw.Crop(inner, 0, -f.keyWidth, 0, 0))
	f.key.Draw(draw.Crop(inner, inner.Size().X-f.keyWidth+keyGap, 0, 44, 0))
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

// Front returns the overlaid results and lower bounds; kind is svg, pdf or png.
func (r *Report) Front(kind string) (*Figure, error) {
	if r.lead.Measures(result.Point{})[1].Absent {
		return nil, errors.New("the instance has no energy, so there is no front; --point 1 draws the schedule")
	}
	f := newFigure(kind, 360, 250)
	p, axes, colours := f.plot, r.axes(), seriesColours()
	p.X.Label.Text, p.Y.Label.Text = f.label(axes[0]), f.label(axes[1])
	grid := plotter.NewGrid()
	grid.Vertical.Color, grid.Horizontal.Color = color.Gray{Y: 228}, color.Gray{Y: 228}
	p.Add(grid)
	if o := r.lead.Measures(result.Point{}); r.lead.General() {
		// No point lies in the corner where both objectives are best.
		p.Legend.Left, p.Legend.Top = !o[0].Maximize, o[1].Maximize
	}
	shapes := []draw.GlyphDrawer{draw.CircleGlyph{}, draw.SquareGlyph{}, draw.TriangleGlyph{}, draw.CrossGlyph{}}
	for i, s := range r.sources {
		name := s.status()
		if len(r.sources) > 1 {
			name = s.Label + ": " + name
		}
		style := draw.GlyphStyle{Color: parseColour(colours[i%len(colours)]), Shape: shapes[i%len(shapes)], Radius: 2.8}
		f.addSeries(s, r.coordinates(s), f.label(name), style)
	}
	for _, axis := range []*plot.Axis{&p.X, &p.Y} {
		margin := 0.03 * (axis.Max - axis.Min)
		axis.Min, axis.Max, axis.Padding = axis.Min-margin, axis.Max+margin, 0
	}
	return f, nil
}

func (f *Figure) addSeries(s Source, points []pareto.Point[float64], name string, style draw.GlyphStyle) {
	marks := &plotter.Scatter{GlyphStyle: style}
	f.plot.Legend.Add(name, &plotter.Scatter{GlyphStyle: style})
	if len(s.Points) > 40 {
		marks.Radius = 1.5
	}
	for _, p := range points {
		marks.XYs = append(marks.XYs, plotter.XY(p))
	}
	f.plot.Add(marks)
	dashed := draw.LineStyle{Color: style.Color, Width: 0.8, Dashes: []vg.Length{3, 2}}
	line := &plotter.Line{StepStyle: plotter.PostStep, LineStyle: dashed}
	for _, corner := range s.bound() {
		line.XYs = append(line.XYs, plotter.XY{X: corner[0], Y: corner[1]})
	}
	if len(line.XYs) > 0 {
		last := line.XYs[len(line.XYs)-1]
		line.XYs = append(line.XYs, plotter.XY{X: max(last.X, f.plot.X.Max), Y: last.Y})
		f.plot.Add(line)
		f.plot.Legend.Add("lower bound", line)
	}
}
