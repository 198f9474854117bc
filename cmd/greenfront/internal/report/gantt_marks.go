package report

import (
	"image/color"
	"slices"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/greenfront/greenfront/result"
)

// A markKind is what a stretch of a machine's row stands for.
type markKind int

const (
	jobMark markKind = iota
	setupMark
	waitMark
	breakMark
	pauseMark
	lateMark
)

// markNames are those in the key. Jobs are there by their colours.
var markNames = [...]string{
	setupMark: "setup", waitMark: "waiting", breakMark: "unavailable", pauseMark: "paused", lateMark: "late",
}

// A mark is a stretch of a machine's row.
type mark struct {
	kind     markKind
	from, to result.Number
	fill     color.Color // of the task
	job      int         // whose name it bears, or 0
}

// marks returns a machine's, each to be painted over those before it.
// assets/gantt.js follows the same rules.
func (g gantt) marks(machine int) (marks []mark) {
	end := result.Number(g.timeline.End)
	if machine < len(g.clock.Unavailable) {
		for _, b := range g.clock.Unavailable[machine] {
			if from := result.Number(b[0]); from < end {
				marks = append(marks, mark{kind: breakMark, from: from, to: min(result.Number(b[1]), end)})
			}
		}
	}
	free := result.Number(0)
	for _, t := range g.point.Schedule[machine] {
		marks = append(marks, g.taskMarks(machine, free, t)...)
		free = t.End
	}
	return marks
}

// taskMarks returns those of a task on a machine that was free from some time. The
// longest part of its job bears the name.
func (g gantt) taskMarks(machine int, free result.Number, t result.Task) (marks []mark) {
	fill := g.fill(t)
	add := func(kind markKind, parts ...[2]result.Number) {
		for _, part := range parts {
			marks = append(marks, mark{kind: kind, from: part[0], to: part[1], fill: fill})
		}
	}
	add(waitMark, g.clock.Working(machine, free, t.SetupStart)...)
	block := [2]result.Number{t.SetupStart, t.End}
	unbroken := slices.Contains(g.clock.Working(machine, t.SetupStart, t.End), block)
	if t.SetupStart < t.End && !unbroken {
		add(pauseMark, block)
	}
	add(setupMark, g.clock.Working(machine, t.SetupStart, t.Start)...)
	work := g.clock.Working(machine, t.Start, t.End)
	if len(work) == 0 {
		work = [][2]result.Number{{t.Start, t.End}}
	}
	longest := 0
	for at, part := range work {
		if part[1]-part[0] > work[longest][1]-work[longest][0] {
			longest = at
		}
	}
	add(jobMark, work...)
	marks[len(marks)-len(work)+longest].job = t.Job
	if g.clock.Lateness(t) > 0 {
		add(lateMark, [2]result.Number{t.Start, t.End})
	}
	return marks
}

// Thumbnail implements [plot.Thumbnailer].
func (m mark) Thumbnail(c *draw.Canvas) {
	row := c.Rectangle
	if m.kind == lateMark {
		mark{kind: jobMark, fill: color.White}.paint(c, row)
	}
	m.paint(c, row)
}

// paint draws the mark in a box that is as high as its row.
func (m mark) paint(c *draw.Canvas, row vg.Rectangle) {
	between := func(bottom, top vg.Length) vg.Rectangle {
		box := row
		box.Min.Y, box.Max.Y = row.Min.Y+bottom*row.Size().Y, row.Min.Y+top*row.Size().Y
		return box
	}
	bar := between(0.16, 0.88)
	switch m.kind {
	case jobMark:
		fillBox(c, bar, m.fill)
		strokeThin(c, bar.Path())
	case setupMark:
		fillBox(c, bar, color.White)
		strokeThin(c, hatched(bar))
	case waitMark:
		middle := between(0.52, 0.52)
		dotted := draw.LineStyle{Color: color.Gray{Y: 110}, Width: 0.6, Dashes: []vg.Length{0.8, 1.6}}
		c.StrokeLines(dotted, []vg.Point{middle.Min, middle.Max})
	case breakMark:
		fillBox(c, row, color.Gray{Y: 208})
	case pauseMark:
		fillBox(c, between(0.44, 0.6), m.fill)
		strokeThin(c, between(0.44, 0.6).Path())
	case lateMark:
		strip := between(0.02, 0.18)
		strip.Max.X = max(strip.Max.X, strip.Min.X+1)
		fillBox(c, strip, color.RGBA{R: 0xc0, B: 0x20, A: 0xff})
	}
}

func fillBox(c *draw.Canvas, box vg.Rectangle, fill color.Color) {
	c.SetColor(fill)
	c.Fill(box.Path())
}

func strokeThin(c *draw.Canvas, path vg.Path) {
	c.SetLineStyle(draw.LineStyle{Color: color.Gray{Y: 70}, Width: 0.4})
	c.Stroke(path)
}

// hatched returns the outline of a box, and diagonal lines across it.
func hatched(box vg.Rectangle) vg.Path {
	path, size := box.Path(), box.Size()
	for offset := -size.Y; offset < size.X; offset += 3.5 {
		low, high := max(0, -offset), min(size.Y, size.X-offset)
		path.Move(box.Min.Add(vg.Point{X: offset + low, Y: low}))
		path.Line(box.Min.Add(vg.Point{X: offset + high, Y: high}))
	}
	return path
}
