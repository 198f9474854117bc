// Package report shows result files as an offline web page or as figures.
package report

import (
	"errors"
	"fmt"
	"slices"

	"github.com/greenfront/greenfront/internal/files/textio"
	"github.com/greenfront/greenfront/problem"
	"github.com/greenfront/greenfront/result"
)

// A Source is a result, and the label that tells it from the others.
type Source struct {
	Label string
	*result.Result

	projection string // says so if the front was of other objectives
}

// A Report is one or more results of the same instance.
type Report struct {
	sources []Source
	// lead is the one whose objectives are shown.
	lead Source
	// instance has the names, modes and clock of the first results that give them.
	instance result.InstanceRef
}

// New shows all the results in the objectives of the first front. It fails if they
// are of different instances, lack one of those objectives, or have no point at all.
func New(sources ...Source) (*Report, error) {
	if !slices.ContainsFunc(sources, func(s Source) bool { return len(s.Points) > 0 }) {
		return nil, errors.New("there is no point to show: no run found a solution")
	}
	first := sources[0]
	r := &Report{lead: leader(sources), instance: first.Instance}
	for _, s := range sources[1:] {
		if s.Instance.SHA256 != first.Instance.SHA256 || len(s.Objectives) != len(first.Objectives) ||
			s.Instance.SHA256 == "" && s.Instance.Name != first.Instance.Name {
			return nil, fmt.Errorf("%s and %s are results of different instances; make a report of each",
				textio.Printable(first.Label), textio.Printable(s.Label))
		}
		r.instance.Jobs = orElse(r.instance.Jobs, s.Instance.Jobs)
		r.instance.Machines = orElse(r.instance.Machines, s.Instance.Machines)
		r.instance.Modes = orElse(r.instance.Modes, s.Instance.Modes)
		if !r.instance.HasClock() {
			r.instance.Clock = s.Instance.Clock
		}
	}
	for _, s := range sources {
		projected, err := s.project(r.lead)
		if err != nil {
			return nil, err
		}
		r.sources = append(r.sources, projected)
	}
	return r, nil
}

func orElse[T any](a, b []T) []T {
	if len(a) > 0 {
		return a
	}
	return b
}

// axes returns the titles of the objectives: each with its unit, or else its sense.
func (r *Report) axes() (titles [2]string) {
	for a, m := range r.lead.Measures(result.Point{})[:2] {
		switch {
		case m.Unit != "":
			titles[a] = fmt.Sprintf("%s (%s)", textio.Capitalised(m.Name), m.Unit)
		case !r.lead.General():
			titles[a] = textio.Capitalised(m.Name)
		case m.Maximize:
			titles[a] = m.Name + " (maximised)"
		default:
			titles[a] = m.Name + " (minimised)"
		}
	}
	return titles
}

// status says which method ran, and claims no more than the result does.
func (s Source) status() string {
	text := "partial front"
	switch {
	case len(s.Points) == 0:
		text = "no solution found"
	case s.Objective != "" && s.Points[0].Proven:
		text = "proven least " + s.Objective
	case s.Objective != "":
		text = "best " + s.Objective + " found"
	case s.projection != "":
		text = s.projection
	case s.Complete:
		text = "complete front"
	}
	if s.Objective == "" && s.projection == "" && len(s.Points) > 1 {
		text += fmt.Sprintf(", %d points", len(s.Points))
	}
	for _, o := range problem.Objectives() {
		limit := "max-" + o.String()
		if value := s.Run.Options[limit]; value != "" {
			text += " with " + limit + " " + value
		}
	}
	if s.Stopped != result.StoppedFinished {
		text += " (" + s.Stopped + ")"
	}
	return s.Method + ", " + text
}

// bound returns the corners of the lower-bound curve. The bound of a
// single-objective run is left out: it holds only within that run's caps.
func (s Source) bound() (corners [][2]float64) {
	pair := s.Pair()
	for _, c := range s.LowerBoundCurve {
		corners = append(corners, [2]float64{float64(c.Of(pair[0])), float64(c.Of(pair[1]))})
	}
	return corners
}

// seriesColours is the colour-blind-safe set of Okabe and Ito, without yellow.
func seriesColours() []string {
	return []string{"#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#000000"}
}

// A legendMode is how a mode is drawn and named.
type legendMode struct {
	Label  string `json:"label"`
	Colour string `json:"colour"`
}

// modes runs from orange for the fastest to blue for the slowest. Every shade
// is light enough for black text.
func (r *Report) modes() []legendMode {
	known := r.instance.Modes
	count := len(known)
	for _, s := range r.sources {
		for _, p := range s.Points {
			for _, tasks := range p.Schedule {
				for _, t := range tasks {
					count = max(count, t.Mode)
				}
			}
		}
	}
	modes := make([]legendMode, count)
	for l := range modes {
		rank := l
		modes[l].Label = fmt.Sprintf("mode %d", l+1)
		if len(known) == count {
			modes[l].Label += fmt.Sprintf(" (speed %g)", known[l].Speed)
			rank = 0
			for k, other := range known {
				if other.Speed > known[l].Speed || other.Speed == known[l].Speed && k < l {
					rank++
				}
			}
		}
		modes[l].Colour = shade(float64(count-1-rank) / float64(max(1, count-1)))
	}
	return modes
}

// shade blends blue at 0, through cream, into orange at 1.
func shade(share float64) string {
	middle, end, t := [3]float64{250, 238, 190}, [3]float64{90, 160, 215}, 1-2*share
	if t < 0 {
		end, t = [3]float64{235, 125, 50}, -t
	}
	text := "#"
	for i, v := range middle {
		text += fmt.Sprintf("%02x", int(v+t*(end[i]-v)))
	}
	return text
}
