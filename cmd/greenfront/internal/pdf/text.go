package pdf

import (
	"bytes"
	"fmt"
	"math"
	"strings"

	"golang.org/x/image/font/sfnt"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/vg"
)

// Drawable returns text with each letter that the font lacks spelt as its code
// point, such as [U+6A5F]. A user's text must pass through it before a plot is
// laid out, so that the plot measures what will be drawn.
func Drawable(f font.Font, text string) string {
	face := font.DefaultCache.Lookup(f, f.Size).Face
	var drawn strings.Builder
	for _, r := range text {
		// fpdf writes a character in 16 bits.
		if glyph, err := face.GlyphIndex(&sfnt.Buffer{}, r); err == nil && glyph != 0 && r <= math.MaxUint16 {
			drawn.WriteRune(r)
		} else {
			fmt.Fprintf(&drawn, "[%U]", r)
		}
	}
	return drawn.String()
}

// FillString draws text from p, in the face with which the plot measured it.
func (c *Canvas) FillString(face font.Face, p vg.Point, text string) {
	name := face.Name()
	if !c.embedded[name] {
		var file bytes.Buffer
		if _, err := face.Face.WriteSourceTo(nil, &file); err != nil {
			c.doc.SetError(fmt.Errorf("embedding the font %s: %w", name, err))
			return
		}
		c.doc.AddUTF8FontFromBytes(name, "", file.Bytes())
		c.embedded[name] = true
	}
	c.doc.SetFont(name, "", face.Font.Size.Points())
	x, y := c.at(p)
	c.doc.Text(x, y, text)
}
