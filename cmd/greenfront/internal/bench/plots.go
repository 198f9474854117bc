package bench

import (
	"errors"
	"fmt"
	"image/color"
	"io"
	"math"
	"path/filepath"
	"slices"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/plotutil"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
	"gonum.org/v1/plot/vg/vgsvg"

	"github.com/greenfront/greenfront/cmd/greenfront/internal/pdf"
	"github.com/greenfront/greenfront/internal/files/textio"
)

const timeToTargetName = "time-to-target"

// figureKinds are the file formats of every plot.
var figureKinds = []string{"svg", "pdf"}

// A figure is a plot in one file format, on which its labels depend.
type figure struct {
	name, kind string
	plot       *plot.Plot
	height     vg.Length
}

func (m measure) figureName() string { return "box-" + m.key }

func (s *summary) addFigures() error {
	for _, kind := range figureKinds {
		for _, m := range measures {
			if all := s.seriesOf(m.key); m.tested && len(all) > 0 {
				if err := s.addBoxPlot(m, all, kind); err != nil {
					return err
				}
			}
		}
		if err := s.addTimeToTarget(kind); err != nil {
			return err
		}
	}
	return nil
}

// plotLabel returns a user's text as a figure of that kind can draw it.
func plotLabel(text, kind string) string {
	text = textio.Printable(text)
	if kind == "pdf" {
		text = pdf.Drawable(plot.DefaultFont, text)
	}
	return fmt.Sprintf("%.40s", text)
}

// addBoxPlot lays the boxes on their sides, which leaves room for long labels.
func (s *summary) addBoxPlot(m measure, all []series, kind string) error {
	p := plot.New()
	p.X.Label.Text = m.title + ", one value for each instance"
	labels := make([]string, len(all))
	for i, r := range all {
		row := len(all) - 1 - i
		box, err := plotter.NewBoxPlot(16, float64(row), plotter.Values(r.means(s.instances)))
		if err != nil {
			return err
		}
		box.Horizontal = true
		box.FillColor = color.Gray{Y: 225}
		labels[row] = plotLabel(r.label, kind)
		p.Add(box)
	}
	p.NominalY(labels...)
	p.Y.Min, p.Y.Max = -0.5, float64(len(all))-0.5
	margin := 0.04 * (p.X.Max - p.X.Min)
	p.X.Min, p.X.Max = p.X.Min-margin, p.X.Max+margin
	s.figures = append(s.figures, figure{m.figureName(), kind, p, vg.Length(60 + 32*len(all))})
	return nil
}

// addTimeToTarget plots the share of each method's runs that had reached the
// target by each time. Runs that never did keep a curve below 1.
func (s *summary) addTimeToTarget(kind string) error {
	p := plot.New()
	p.X.Label.Text = "Seconds"
	p.Y.Label.Text = fmt.Sprintf("Share of runs with a deviation of at most %g%%", s.plan.Target)
	end, curves := 0.0, 0
	for _, x := range s.samples {
		if !math.IsNaN(x.toTarget) {
			end = max(end, x.values["seconds"])
		}
	}
	toTarget := func(x *sample) (float64, bool) { return x.toTarget, !math.IsNaN(x.toTarget) }
	for i := range s.plan.Methods {
		m := &s.plan.Methods[i]
		times := s.pick(m, toTarget).all(s.instances)
		if len(times) == 0 {
			continue
		}
		line, err := plotter.NewLine(distribution(times, end))
		if err != nil {
			return err
		}
		line.StepStyle = plotter.PostStep
		line.Width = 1.5
		line.Color = plotutil.DarkColors[curves%len(plotutil.DarkColors)]
		line.Dashes = plotutil.Dashes(curves)
		p.Add(line)
		p.Legend.Add(plotLabel(m.Label, kind), line)
		curves++
	}
	if curves > 0 {
		// The legend gets a band of its own above the curves.
		p.Legend.Top = true
		p.Y.Min, p.Y.Max = -0.02, 1.05+0.07*float64(curves)
		p.Y.Tick.Marker = plot.ConstantTicks{
			{Value: 0, Label: "0"}, {Value: 0.25}, {Value: 0.5, Label: "0.5"}, {Value: 0.75}, {Value: 1, Label: "1"},
		}
		s.figures = append(s.figures, figure{timeToTargetName, kind, p, vg.Length(270 + 14*curves)})
	}
	return nil
}

// distribution returns the corners of the times' empirical distribution up to end.
func distribution(times []float64, end float64) plotter.XYs {
	corners := plotter.XYs{{}}
	for i, t := range slices.Sorted(slices.Values(times)) {
		if !math.IsInf(t, 0) {
			corners = append(corners, plotter.XY{X: t, Y: float64(i+1) / float64(len(times))})
		}
	}
	last := corners[len(corners)-1]
	return append(corners, plotter.XY{X: max(end, last.X), Y: last.Y})
}

// saveFigures also removes the plots of an earlier plan that this one lacks.
func (s *summary) saveFigures() (err error) {
	names := []string{timeToTargetName}
	for _, m := range measures {
		if m.tested {
			names = append(names, m.figureName())
		}
	}
	for _, name := range names {
		for _, kind := range figureKinds {
			at := slices.IndexFunc(s.figures, func(f figure) bool { return f.name == name && f.kind == kind })
			if path := filepath.Join(summaryFolder, name+"."+kind); at < 0 {
				s.remove(path)
			} else {
				err = errors.Join(err, s.fill(path, s.figures[at].write))
			}
		}
	}
	return err
}

func (f figure) write(w io.Writer) error {
	const width, margin = 15 * vg.Centimeter, 6
	var canvas vg.CanvasWriterTo = vgsvg.New(width, f.height)
	if f.kind == "pdf" {
		canvas = pdf.New(width, f.height)
	}
	f.plot.Draw(draw.Crop(draw.New(canvas), margin, -margin, margin, -margin))
	_, err := canvas.WriteTo(w)
	return err
}
