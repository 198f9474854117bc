// Package pdf draws gonum plots as PDF with Unicode text. The canvas of gonum's
// vgpdf holds only the 256 characters of Windows-1252, and reads UTF-8 as those.
package pdf

import (
	"bytes"
	"errors"
	"image"
	"image/color"
	"io"
	"math"

	"codeberg.org/go-pdf/fpdf"
	"gonum.org/v1/plot/vg"
)

// A Canvas is one page, and a [vg.CanvasWriterTo]. It draws what the figures
// use: lines, arcs and text, in opaque colours. Anything else makes WriteTo fail.
type Canvas struct {
	doc           *fpdf.Fpdf
	width, height vg.Length
	embedded      map[string]bool // by the name of the font
}

// New returns an empty page.
func New(width, height vg.Length) *Canvas {
	size := fpdf.SizeType{Wd: width.Points(), Ht: height.Points()}
	doc := fpdf.NewCustom(&fpdf.InitType{UnitStr: "pt", Size: size})
	doc.AddPage()
	return &Canvas{doc: doc, width: width, height: height, embedded: map[string]bool{}}
}

// at converts a point: gonum measures from the bottom of the page, and fpdf from the top.
func (c *Canvas) at(p vg.Point) (x, y float64) { return p.X.Points(), (c.height - p.Y).Points() }

func degrees(radians float64) float64 { return radians * 180 / math.Pi }

// Size returns the size of the page.
func (c *Canvas) Size() (width, height vg.Length) { return c.width, c.height }

// SetLineWidth sets the width of strokes; at 0 they are not drawn.
func (c *Canvas) SetLineWidth(w vg.Length) { c.doc.SetLineWidth(w.Points()) }

// Push saves the graphics state.
func (c *Canvas) Push() { c.doc.TransformBegin() }

// Pop restores the state that Push saved.
func (c *Canvas) Pop() { c.doc.TransformEnd() }

// Translate moves the origin.
func (c *Canvas) Translate(p vg.Point) { c.doc.TransformTranslate(p.X.Points(), -p.Y.Points()) }

// Rotate turns the axes about the origin.
func (c *Canvas) Rotate(radians float64) {
	c.doc.TransformRotate(degrees(radians), 0, c.height.Points())
}

// Scale is not supported.
func (c *Canvas) Scale(_, _ float64) { c.refuse("scaling") }

// DrawImage is not supported.
func (c *Canvas) DrawImage(vg.Rectangle, image.Image) { c.refuse("images") }

func (c *Canvas) refuse(what string) {
	c.doc.SetError(errors.New("the PDF canvas does not support " + what))
}

// Fill fills a path.
func (c *Canvas) Fill(path vg.Path) { c.trace(path, "F") }

// Stroke draws a path.
func (c *Canvas) Stroke(path vg.Path) {
	if c.doc.GetLineWidth() > 0 {
		c.trace(path, "D")
	}
}

// SetLineDash sets the dashes of strokes; none means a solid line.
func (c *Canvas) SetLineDash(pattern []vg.Length, offset vg.Length) {
	var dashes []float64
	for _, d := range pattern {
		dashes = append(dashes, d.Points())
	}
	c.doc.SetDashPattern(dashes, offset.Points())
}

// SetColor sets the colour of strokes, fills and text; nil means black.
func (c *Canvas) SetColor(colour color.Color) {
	if colour == nil {
		colour = color.Black
	}
	r, g, b, _ := colour.RGBA()
	for _, set := range []func(r, g, b int){c.doc.SetDrawColor, c.doc.SetFillColor, c.doc.SetTextColor} {
		set(int(r>>8), int(g>>8), int(b>>8))
	}
}

func (c *Canvas) trace(path vg.Path, style string) {
	for _, part := range path {
		switch part.Type {
		case vg.MoveComp:
			c.doc.MoveTo(c.at(part.Pos))
		case vg.LineComp:
			c.doc.LineTo(c.at(part.Pos))
		case vg.ArcComp:
			x, y := c.at(part.Pos)
			radius := part.Radius.Points()
			c.doc.ArcTo(x, y, radius, radius, 0, degrees(part.Start), degrees(part.Start+part.Angle))
		case vg.CloseComp:
			c.doc.ClosePath()
		default:
			c.refuse("curves")
		}
	}
	c.doc.DrawPath(style)
}

// WriteTo writes the file, or returns the first error in drawing it.
func (c *Canvas) WriteTo(w io.Writer) (int64, error) {
	var b bytes.Buffer
	if err := c.doc.Output(&b); err != nil {
		return 0, err
	}
	return b.WriteTo(w)
}
