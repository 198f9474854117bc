package report

import (
	"cmp"
	"fmt"
	"image/color"
	"math"
	"strings"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// A frame places minutes and heights on the canvas.
type frame struct {
	*draw.Canvas
	x, y  func(float64) vg.Length
	small text.Style
}

// Plot implements [plot.Plotter].
func (g gantt) Plot(c draw.Canvas, p *plot.Plot) {
	f := frame{Canvas: &c, small: p.Legend.TextStyle}
	f.x, f.y = p.Transforms(&c)
	f.small.Font.Size, f.small.YAlign = 7, draw.YCenter
	if g.clock.HasClock() {
		rule := draw.LineStyle{Color: color.Gray{Y: 220}, Width: 0.4}
		for _, tick := range p.X.Tick.Marker.Ticks(p.X.Min, p.X.Max) {
			c.StrokeLine2(rule, f.x(tick.Value), c.Min.Y, f.x(tick.Value), c.Max.Y)
		}
	}
	for at := range g.timeline.Curves {
		g.plotCurve(f, at)
	}
	for i := range g.point.Schedule {
		g.plotRow(f, i)
	}
}

func (g gantt) plotRow(f frame, machine int) {
	f.small.XAlign = draw.XCenter
	for _, m := range g.marks(machine) {
		box := vg.Rectangle{
			Min: vg.Point{X: f.x(float64(m.from)), Y: f.y(float64(-machine) - 0.5)},
			Max: vg.Point{X: f.x(float64(m.to)), Y: f.y(float64(-machine) + 0.5)},
		}
		m.paint(f.Canvas, box)
		if m.job > 0 {
			g.plotName(f, g.name(m.job), box)
		}
	}
}

// plotName writes a job's in its bar: whole if it fits, and else without the shared start, upright or cut.
func (g gantt) plotName(f frame, name string, bar vg.Rectangle) {
	style, room := f.small, bar.Size().X-1
	if style.Width(name) > room {
		name = strings.TrimPrefix(name, g.sharedStart)
	}
	if height := 0.72 * bar.Size().Y; style.Width(name) > room && style.Width(name) <= height && room >= 5 {
		style.Rotation, room = math.Pi/2, height
	}
	f.FillText(style, bar.Min.Add(bar.Max).Scale(0.5).Add(vg.Point{Y: 1}), shorten(name, style, room))
}

// plotCurve shades the area between a profile and 0, and gives its extent on the right.
func (g gantt) plotCurve(f frame, at int) {
	c := g.timeline.Curves[at]
	bottom, top := g.band(at)
	low, high := c.extent()
	point := func(minute, value float64) vg.Point {
		return vg.Point{X: f.x(minute), Y: f.y(bottom + (top-bottom)*(value-low)/cmp.Or(high-low, 1))}
	}
	var line []vg.Point
	for k, level := range c.Levels {
		until := g.timeline.End
		if k+1 < len(c.Levels) {
			until = c.Levels[k+1][0]
		}
		line = append(line, point(level[0], level[1]), point(until, level[1]))
	}
	zero := []vg.Point{point(g.timeline.End, 0), point(0, 0)}
	f.FillPolygon(parseColour(c.Fill), append(line, zero...))
	f.StrokeLines(draw.LineStyle{Color: color.Gray{Y: 130}, Width: 0.4}, zero)
	f.StrokeLines(draw.LineStyle{Color: parseColour(c.Colour), Width: 0.7}, line)
	f.small.XAlign = draw.XLeft
	for _, value := range []float64{low, high} {
		f.FillText(f.small, point(g.timeline.End, value).Add(vg.Point{X: 3}), fmt.Sprintf("%.4g", value))
	}
}
