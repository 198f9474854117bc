package report

import (
	"errors"
	"fmt"
	"image/color"
	"slices"
	"strconv"
	"strings"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"

	"github.com/greenfront/greenfront/internal/files/spell"
	"github.com/greenfront/greenfront/internal/files/textio"
	"github.com/greenfront/greenfront/result"
)

// Gantt returns the schedule of the first result's point n, counted from 1.
func (r *Report) Gantt(kind string, n int) (*Figure, error) {
	s := r.sources[0]
	switch {
	case n < 1 || n > len(s.Points):
		return nil, fmt.Errorf("there is no point %d: the points are 1 to %d", n, len(s.Points))
	case len(s.Points[n-1].Schedule) == 0 || s.Schedules() == nil:
		return nil, errors.New("the point has no schedule to draw; " +
			"an .html report lists the variables of a general MILP")
	}
	point := s.Points[n-1]
	chart := gantt{point: point, clock: &r.instance.Clock, swatches: r.modes(), timeline: r.timeline(point.Makespan)}
	if families, familyOf := r.families(); len(chart.swatches) == 1 && families != nil {
		chart.swatches, chart.familyOf = families, familyOf
	}
	f := chart.newFigure(kind)
	chart.name = func(job int) string { return f.label(nameOr(r.instance.Jobs, job-1, "")) }
	chart.sharedStart = f.label(r.sharedStart())
	f.plot.Title.Text = f.label(valuesText(s.Schedules().Measures(point)))
	chart.setRows(f, r.instance.Machines)
	chart.setTimeAxis(f)
	chart.setKey(f)
	f.plot.Add(chart)
	return f, nil
}

func valuesText(measures []result.Measure) string {
	var values []string
	for _, m := range measures {
		if !m.Absent {
			values = append(values, m.Name+" "+spell.Value(m))
		}
	}
	return textio.Capitalised(strings.Join(values, ", "))
}

// A gantt is the chart of one point. Machine i is at the height −i, and the curves
// are above machine 0.
type gantt struct {
	point    result.Point
	clock    *result.Clock
	timeline timeline
	// swatches are the modes. With one mode they are any families, and familyOf is by job.
	swatches    []swatch
	familyOf    []int
	name        func(job int) string
	sharedStart string
}

func (g gantt) fill(t result.Task) color.Color {
	if g.familyOf != nil {
		return parseColour(g.swatches[g.familyOf[t.Job-1]].Colour)
	}
	return parseColour(g.swatches[t.Mode-1].Colour)
}

// curveHeight is that of a profile with the gap below it, in points.
const curveHeight = 46

// rowHeight is about that of a machine, in points.
func (g gantt) rowHeight() float64 { return max(13, min(30, 170/float64(len(g.point.Schedule)))) }

// band returns the heights between which a curve lies.
func (g gantt) band(curve int) (bottom, top float64) {
	rows := curveHeight / g.rowHeight()
	top = 0.5 + rows*float64(len(g.timeline.Curves)-curve)
	return top - 0.78*rows, top
}

// newFigure makes a chart on a clock wider, and that of many jobs wider again.
func (g gantt) newFigure(kind string) *Figure {
	width := vg.Length(480)
	if g.clock.HasClock() {
		width = vg.Length(min(max(600, 4*len(slices.Concat(g.point.Schedule...))), 1000))
	}
	rows := g.rowHeight() * float64(len(g.point.Schedule))
	return newFigure(kind, width, vg.Length(76+rows+curveHeight*float64(len(g.timeline.Curves))))
}

// setRows names the machines and the curves.
func (g gantt) setRows(f *Figure, machines []string) {
	y := &f.plot.Y
	fit := func(name string) string { return shorten(f.label(name), y.Tick.Label, 110) }
	var names plot.ConstantTicks
	for i := range g.point.Schedule {
		names = append(names, plot.Tick{Value: float64(-i), Label: fit(nameOr(machines, i, "machine "))})
	}
	y.Min, y.Max = 0.5-float64(len(g.point.Schedule)), 0.5
	for at, c := range g.timeline.Curves {
		bottom, top := g.band(at)
		names = append(names, plot.Tick{Value: (bottom + top) / 2, Label: c.Name + "\n" + fit(c.Unit)})
		y.Max = max(y.Max, top)
	}
	y.Tick.Marker = names
	y.Tick.Length, y.Width = 0, 0
}

func (g gantt) setTimeAxis(f *Figure) {
	x := &f.plot.X
	x.Label.Text = f.label(g.timeline.Title)
	x.Min, x.Max = 0, g.timeline.End
	if len(g.timeline.Zones) > 0 || x.Max >= day {
		x.Tick.Marker = plot.ConstantTicks(g.timeline.ticks(float64(f.width-100) / 46))
	}
}

// mostSwatches is the limit for a key, past which colours cannot be told apart.
const mostSwatches = 30

// setKey lists the colours, and the other marks that the chart has.
func (g gantt) setKey(f *Figure) {
	for _, s := range g.swatches[:min(len(g.swatches), mostSwatches)] {
		f.key.add(f.label(s.Label), mark{kind: jobMark, fill: parseColour(s.Colour)})
	}
	used := map[markKind]bool{}
	for i := range g.point.Schedule {
		for _, m := range g.marks(i) {
			used[m.kind] = true
		}
	}
	for kind, name := range markNames {
		if name != "" && used[markKind(kind)] {
			f.key.add(name, mark{kind: markKind(kind), fill: parseColour(g.swatches[0].Colour)})
		}
	}
	if g.sharedStart != "" {
		f.key.add("short labels leave out "+g.sharedStart, nil)
	}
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
