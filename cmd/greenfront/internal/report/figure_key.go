package report

import (
	"gonum.org/v1/plot"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// A key is a legend in lines below a plot, so that it takes nothing from the axes. The
// library's own is one column within them.
type key struct {
	style   text.Style
	width   vg.Length
	entries []keyEntry
	// The last of so many lines is filled up to used.
	lines int
	used  vg.Length
}

type keyEntry struct {
	name      string
	thumbnail plot.Thumbnailer // or nil
	line      int
	left      vg.Length
}

// These are in points.
const (
	keyLine      = 12
	keyThumbnail = 14
	keyIndent    = keyThumbnail + 3
	keyGap       = 10
)

func (k *key) add(name string, thumbnail plot.Thumbnailer) {
	name = shorten(name, k.style, k.width-keyIndent)
	width := keyIndent + k.style.Width(name)
	if k.lines == 0 || k.used+width > k.width {
		k.lines++
		k.used = 0
	}
	k.entries = append(k.entries, keyEntry{name, thumbnail, k.lines, k.used})
	k.used += width + keyGap
}

func (k *key) height() vg.Length { return vg.Length(k.lines*keyLine + 4) }

// draw fills the bottom of a canvas.
func (k *key) draw(c draw.Canvas) {
	for _, e := range k.entries {
		box := c
		box.Min = c.Min.Add(vg.Point{X: e.left, Y: vg.Length((k.lines - e.line) * keyLine)})
		box.Max = box.Min.Add(vg.Point{X: keyThumbnail, Y: keyLine - 2})
		if e.thumbnail != nil {
			e.thumbnail.Thumbnail(&box)
		}
		c.FillText(k.style, box.Min.Add(vg.Point{X: keyIndent, Y: keyLine/2 - 1}), e.name)
	}
}
