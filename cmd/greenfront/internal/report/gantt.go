package report

import (
	"errors"
	"fmt"
	"image/color"
	"strconv"
	"strings"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/greenfront/greenfront/internal/files/textio"
	"github.com/greenfront/greenfront/result"
)

// Gantt returns the schedule of the first result's point n, counted from 1.
func (r *Report) Gantt(kind string, n int) (*Figure, error) {
	points := r.sources[0].Points
	switch {
	case n < 1 || n > len(points):
		return nil, fmt.Errorf("there is no point %d: the points are 1 to %d", n, len(points))
	case len(points[n-1].Schedule) == 0:
		return nil, errors.New("the point has no schedule to draw; " +
			"an .html report lists the variables of a general MILP")
	}
	point, modes := points[n-1], r.modes()
	machines := len(point.Schedule)
	f := newFigure(kind, 480, vg.Length(max(100+30*min(machines, 5), 80+13*machines, 100+12*min(len(modes), 30))))
	p := f.plot
	var values []string
	for _, m := range r.sources[0].Measures(point) {
		if !m.Absent {
			values = append(values, fmt.Sprintf("%s %.6g %s", m.Name, float64(m.Value), m.Unit))
		}
	}
	p.Title.Text = textio.Capitalised(strings.Join(values, ", "))
	var names plot.ConstantTicks
	for i := range machines {
		name := f.label(nameOr(r.instance.Machines, i, "machine "))
		names = append(names, plot.Tick{Value: float64(-i), Label: shorten(name, p.Y.Tick.Label, 110)})
	}
	p.Y.Tick.Marker, p.Y.Tick.Length, p.Y.Width, p.Y.Min, p.Y.Max = names, 0, 0, 0.5-float64(machines), 0.5
	// The right quarter is for the legend.
	p.X.Label.Text, p.X.Min, p.X.Max = "Time (min)", 0, max(1.33*float64(point.Makespan), 1e-3)
	jobName := func(job int) string { return f.label(nameOr(r.instance.Jobs, job-1, "")) }
	chart := gantt{point: point, modes: modes, name: jobName}
	for _, mode := range modes {
		p.Legend.Add(mode.Label, swatch{parseColour(mode.Colour)})
	}
	p.Legend.Add("setup", swatch{})
	p.Add(chart)
	return f, nil
}

func nameOr(names []string, i int, prefix string) string {
	if i < len(names) {
		return names[i]
	}
	return prefix + strconv.Itoa(i+1)
}

// shorten cuts a name to fit, or returns nothing if too little would be left.
func shorten(name string, style text.Style, width vg.Length) string {
	if style.Width(name) <= width {
		return name
	}
	letters := []rune(name)
	for n := min(len(letters)-1, 100); n >= 3; n-- {
		if cut := string(letters[:n]) + "…"; style.Width(cut) <= width {
			return cut
		}
	}
	return ""
}

type gantt struct {
	point result.Point
	modes []legendMode
	name  func(job int) string
}

// Plot implements [plot.Plotter].
func (g gantt) Plot(c draw.Canvas, p *plot.Plot) {
	x, y := p.Transforms(&c)
	style := p.Legend.TextStyle
	style.XAlign, style.YAlign, style.Font.Size = draw.XCenter, draw.YCenter, 7
	for i, tasks := range g.point.Schedule {
		bar := func(from, to result.Number) vg.Rectangle {
			return vg.Rectangle{
				Min: vg.Point{X: x(float64(from)), Y: y(float64(-i) - 0.38)},
				Max: vg.Point{X: x(float64(to)), Y: y(float64(-i) + 0.38)},
			}
		}
		for _, t := range tasks {
			if t.Start > t.SetupStart {
				swatch{}.paint(&c, bar(t.SetupStart, t.Start))
			}
			box := bar(t.Start, t.End)
			swatch{parseColour(g.modes[t.Mode-1].Colour)}.paint(&c, box)
			c.FillText(style, box.Min.Add(box.Max).Scale(0.5), shorten(g.name(t.Job), style, box.Size().X-1))
		}
	}
}

// A swatch is a box in a colour, or hatched if it has none.
type swatch struct{ fill color.Color }

// Thumbnail implements [plot.Thumbnailer].
func (s swatch) Thumbnail(c *draw.Canvas) { s.paint(c, c.Rectangle) }

func (s swatch) paint(c *draw.Canvas, box vg.Rectangle) {
	c.SetLineStyle(draw.LineStyle{Color: color.Gray{Y: 70}, Width: 0.4})
	outline := box.Path()
	if s.fill != nil {
		c.SetColor(s.fill)
		c.Fill(outline)
		c.SetColor(color.Gray{Y: 70})
	}
	size := box.Size()
	for offset := -size.Y; s.fill == nil && offset < size.X; offset += 3.5 {
		low, high := max(0, -offset), min(size.Y, size.X-offset)
		outline.Move(box.Min.Add(vg.Point{X: offset + low, Y: low}))
		outline.Line(box.Min.Add(vg.Point{X: offset + high, Y: high}))
	}
	c.Stroke(outline)
}
