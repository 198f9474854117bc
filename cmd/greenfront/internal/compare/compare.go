package compare

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/greenfront/greenfront/internal/files/textio"
	"github.com/greenfront/greenfront/result"
)

// Options are those of [Files]. The zero value works.
type Options struct {
	// Reference is the reference point, in the objectives' own signs.
	Reference *[2]float64
	// Maximize gives the objectives' senses where no result file does.
	Maximize *[2]bool
}

// A Report is a comparison as its JSON file holds it. Ideal and Reference are
// in the objectives' own signs.
type Report struct {
	Version        int                 `json:"version"`
	Instance       string              `json:"instance,omitempty"`
	Objectives     [2]result.Objective `json:"objectives"`
	Ideal          [2]result.Number    `json:"ideal"`
	Reference      [2]result.Number    `json:"reference"`
	ReferenceGiven bool                `json:"reference_given"`
	JointPoints    int                 `json:"joint_points"`
	Notes          []string            `json:"notes,omitempty"`
	Fronts         []Entry             `json:"fronts"`
}

// An Entry is one file's part of a report.
type Entry struct {
	File   string `json:"file"`
	Method string `json:"method,omitempty"`
	Score
}

// Files compares result files and CSV fronts. Every error is the fault of a
// file or an option.
func Files(paths []string, o Options) (*Report, error) {
	sources := make([]*source, len(paths))
	for i, path := range paths {
		var err error
		sources[i], err = readSource(path)
		if err != nil {
			return nil, err
		}
	}
	r := &Report{Version: 1, ReferenceGiven: o.Reference != nil}
	if err := r.identify(sources, o.Maximize); err != nil {
		return nil, err
	}
	fronts := make([][]Point, len(sources))
	for i, s := range sources {
		fronts[i] = r.minimised(s)
	}
	matchPrinted(fronts)
	var reference *Point
	if o.Reference != nil {
		reference = new(r.flip(Point{X: o.Reference[0], Y: o.Reference[1]}))
	}
	scores := Measure(fronts, reference)
	r.Ideal, r.Reference, r.JointPoints = r.shown(scores.Ideal), r.shown(scores.Reference), scores.Joint
	if reference != nil && (reference.X <= scores.Ideal.X || reference.Y <= scores.Ideal.Y) {
		return nil, fmt.Errorf("the reference point must be worse in both objectives than the best values, %v and %v",
			r.Ideal[0], r.Ideal[1])
	}
	for i, s := range sources {
		r.add(s, scores.Fronts[i])
	}
	return r, nil
}

// identify settles the instance and the objectives, and aligns every source with them.
func (r *Report) identify(sources []*source, maximize *[2]bool) error {
	var first *source
	for _, s := range sources {
		switch {
		case s.result == nil:
		case first == nil:
			first = s
		case s.result.Instance.SHA256 != first.result.Instance.SHA256:
			return fmt.Errorf("%s and %s are results for different instances", first.describe(), s.describe())
		}
	}
	if first != nil && maximize != nil {
		return fmt.Errorf("--maximize is for CSV files alone: %s says which objectives are maximised",
			textio.Printable(first.path))
	}
	lead := slices.MaxFunc(sources, func(a, b *source) int { return a.authority() - b.authority() })
	for k, fallback := range []string{"first", "second"} {
		o := result.Objective{Name: cmp.Or(lead.names[k], fallback), Maximize: maximize != nil && maximize[k]}
		if lead.result != nil {
			o = lead.result.Measures(result.Point{})[k].Objective
		} else if first != nil {
			o.Name = objectiveOf(o.Name)
		}
		r.Objectives[k] = o
	}
	if first != nil {
		r.Instance = first.result.Instance.Name
	}
	for _, s := range sources {
		if err := s.align(r.Objectives, lead); err != nil {
			return err
		}
	}
	return nil
}

func (s *source) describe() string {
	return fmt.Sprintf("%s (%q, %.8s)",
		textio.Printable(s.path), s.result.Instance.Name, textio.Printable(s.result.Instance.SHA256))
}

// minimised returns the points with both objectives to be minimised.
func (r *Report) minimised(s *source) []Point {
	points := make([]Point, len(s.points))
	for i, p := range s.points {
		points[i] = r.flip(p)
	}
	return points
}

// flip negates the maximised objectives.
func (r *Report) flip(p Point) Point {
	if r.Objectives[0].Maximize {
		p.X = 0 - p.X // never −0
	}
	if r.Objectives[1].Maximize {
		p.Y = 0 - p.Y
	}
	return p
}

func (r *Report) shown(p Point) [2]result.Number {
	p = r.flip(p)
	return [2]result.Number{result.Number(p.X), result.Number(p.Y)}
}

func (r *Report) add(s *source, score Score) {
	entry := Entry{File: s.path, Score: score}
	note := func(text string, args ...any) { r.Notes = append(r.Notes, s.path+" "+fmt.Sprintf(text, args...)) }
	if s.result == nil {
		note("names no instance, so that is not checked.")
	} else {
		entry.Method = s.result.Method
		if s.result.Stopped != result.StoppedFinished {
			note("is from a run that stopped with %q.", s.result.Stopped)
		}
	}
	if dropped := len(s.points) - score.Points; dropped > 0 {
		note("has %d points; the dominated or repeated ones, %d, are left out.", len(s.points), dropped)
	}
	r.Fronts = append(r.Fronts, entry)
}
