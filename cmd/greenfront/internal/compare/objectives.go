package compare

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/greenfront/greenfront/internal/files/table"
	"github.com/greenfront/greenfront/internal/files/textio"
	"github.com/greenfront/greenfront/internal/files/unit"
	"github.com/greenfront/greenfront/problem"
	"github.com/greenfront/greenfront/result"
)

// objectiveOf returns the name of the objective that a heading stands for, or "".
func objectiveOf(heading string) string {
	return cmp.Or(objectiveByName(heading), objectiveByUnit(heading))
}

// objectiveByName tries the cost first, since "energy cost" is one.
func objectiveByName(heading string) string {
	name, _, _ := strings.Cut(heading, "(") // a unit may be any text
	key := table.Key(strings.ReplaceAll(name, "₂", "2"))
	if key == "" {
		key = table.Key(heading)
	}
	has := func(words ...string) bool {
		return slices.ContainsFunc(words, func(word string) bool { return strings.Contains(key, word) })
	}
	begins := func(words ...string) bool {
		return slices.ContainsFunc(words, func(word string) bool { return strings.HasPrefix(key, word) })
	}
	switch {
	case has("cost"):
		return problem.Cost.String()
	case has("tardiness") || begins("twt"):
		return problem.Tardiness.String()
	case has("carbon", "co2"):
		return problem.Carbon.String()
	case begins("makespan", "cmax"):
		return problem.Makespan.String()
	case begins("energ", "tec"):
		return problem.Energy.String()
	}
	return ""
}

// objectiveByUnit is for a heading such as "kWh" or "time (min)". It returns "" for any other.
func objectiveByUnit(heading string) string {
	rest, u, _ := unit.InHeading(heading)
	switch {
	case heading == "second": // beside "first"
	case u.Kind == unit.Time && slices.Contains([]string{"", "time", "duration"}, table.Key(rest)):
		return problem.Makespan.String()
	case energyUnit.MatchString(heading):
		return problem.Energy.String()
	}
	return ""
}

var energyUnit = regexp.MustCompile(`(?i)(?:^|[ (\[_])([km]?)wh[)\]]?$`)

// scaleOf returns the size of a heading's unit in that of its objective, as 60 for "makespan (h)".
func scaleOf(heading string) float64 {
	_, u, _ := unit.InHeading(heading)
	m := energyUnit.FindStringSubmatch(heading)
	switch objective := objectiveOf(heading); {
	case u.Kind == unit.Time && (objective == problem.Makespan.String() || objective == problem.Tardiness.String()):
		return u.Convert(1)
	case m != nil && objective == problem.Energy.String():
		return map[string]float64{"": 0.001, "k": 1, "m": 1000}[strings.ToLower(m[1])]
	}
	return 1
}

// authority ranks a source's claim to name the comparison's objectives. A front
// comes before a single schedule or a wide table, which fit several pairs.
func (s *source) authority() int {
	switch {
	case s.result != nil && (s.result.Objective == "" || s.result.General()):
		return 4
	case s.result == nil && !s.wide && objectiveOf(s.names[0]) != "" && objectiveOf(s.names[1]) != "":
		return 3
	case s.result != nil:
		return 2
	case s.names != [2]string{}:
		return 1
	}
	return 0
}

// align puts the source's points in the comparison's objectives, which lead named.
func (s *source) align(objectives [2]result.Objective, lead *source) error {
	want := [2]string{objectives[0].Name, objectives[1].Name}
	general := lead.result != nil && lead.result.General()
	if s.result != nil && s.result.Objective != "" && !general {
		return s.project(want)
	}
	if s.wide {
		if err := s.choose(want); err != nil {
			return textio.Describe(s.path, err)
		}
	}
	x, y := s.names[0], s.names[1]
	if likeness(y, want[0])+likeness(x, want[1]) > likeness(x, want[0])+likeness(y, want[1]) {
		x, y = y, x
		for at, p := range s.points {
			s.points[at] = Point{X: p.Y, Y: p.X}
		}
	}
	for k, name := range []string{x, y} {
		if !general && objectiveOf(name) != "" && objectiveOf(want[k]) != "" && likeness(name, want[k]) == 0 {
			return s.errMismatch(want, lead)
		}
	}
	for at := 0; at < len(s.points) && !general; at++ {
		s.points[at].X *= scaleOf(x) / scaleOf(want[0])
		s.points[at].Y *= scaleOf(y) / scaleOf(want[1])
	}
	return nil
}

// likeness is 1 for headings of the same objective, and more for equal ones: both
// objectives of a general MILP may be costs.
func likeness(a, b string) int {
	switch {
	case table.Key(a) == table.Key(b):
		return 3
	case objectiveOf(a) != "" && objectiveOf(a) == objectiveOf(b):
		return 1
	}
	return 0
}

// project takes the comparison's objectives from the schedule of a single objective.
func (s *source) project(want [2]string) error {
	for at, p := range s.result.Points {
		var values [2]float64
		for k, name := range want {
			m, ok := s.result.Measure(p, objectiveOf(name))
			if !ok || m.Absent {
				return fmt.Errorf("%s: its instance has no %s, so it holds no front",
					textio.Printable(s.path), objectiveOf(name))
			}
			values[k] = float64(m.Value)
		}
		s.points[at] = Point{X: values[0], Y: values[1]}
	}
	return nil
}

func (s *source) errMismatch(want [2]string, lead *source) error {
	return fmt.Errorf("%s is a front of %q and %q, but %s is one of %q and %q; compare fronts of the same objectives",
		textio.Printable(s.path), s.names[0], s.names[1], textio.Printable(lead.path), want[0], want[1])
}
