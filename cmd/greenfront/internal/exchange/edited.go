package exchange

import (
	"fmt"
	"io"
	"math"
	"regexp"
	"slices"

	"github.com/greenfront/greenfront/internal/files/textio"
	"github.com/greenfront/greenfront/model"
	"github.com/greenfront/greenfront/problem"
	"github.com/greenfront/greenfront/result"
)

// This file turns the result of an exported model, which its user may have edited, back into schedules.

var exportedFor = regexp.MustCompile(`Written by greenfront for the instance with SHA-256 ([0-9a-f]{64})`)

// CheckExportedFor fails if the header of a model's file names another instance. One with no such
// header passes, as a solver that writes the file again drops it.
func CheckExportedFor(in *problem.Instance, path string) error {
	const headerBytes = 1 << 14
	f, err := textio.Open(path)
	if err != nil {
		return err
	}
	defer f.Close()
	head, _ := io.ReadAll(io.LimitReader(f, headerBytes)) // the model's reader reports any fault
	if m := exportedFor.FindSubmatch(head); m != nil {
		if err := sameInstance(in, string(m[1])); err != nil {
			return fmt.Errorf("%s: %w; give the instance and the flags of the clock that export had",
				textio.Printable(path), err)
		}
	}
	return nil
}

// WithSchedules returns the result of a model of the instance with each point's schedule. If the
// model's objectives are still the instance's, it is a result of schedules like any other. If not,
// its points have both. It fails if a point is no schedule.
func WithSchedules(res *result.Result, in *problem.Instance) (*result.Result, error) {
	own, fresh := *res, result.New(in, res.Method)
	own.Instance, own.Notes = fresh.Instance, slices.Concat(res.Notes, fresh.Notes)
	own.Model = &result.ModelRef{Name: res.Instance.Name, SHA256: res.Instance.SHA256}
	own.Version, own.Points = result.LatestVersion, []result.Point{}
	for at, p := range res.Points {
		s, err := model.ScheduleFromNames(in, p.Values)
		var laid result.Point
		if err == nil {
			laid, err = result.NewPoint(in, s)
		}
		if err != nil {
			return nil, fmt.Errorf("point %d is no schedule of the instance: %w", at+1, err)
		}
		laid.Objectives, laid.Values, laid.Proven = p.Objectives, p.Values, p.Proven
		own.Points = append(own.Points, laid)
	}
	objectives := instanceObjectives(&own, in)
	switch {
	case own.Objective != "" && len(objectives) == len(own.Objectives):
		own.Objective = objectives[0].String()
	case len(objectives) == 2 && len(own.Objectives) == 2 && isFrontIn(own.Points, problem.Pair(objectives)):
		own.SetPair(problem.Pair(objectives))
	default:
		own.Notes = append(own.Notes, "The objectives are the model's own. "+
			"Each point also has its schedule, with the instance's objectives recomputed from that.")
		return &own, nil
	}
	own.Objectives = nil
	for at := range own.Points {
		own.Points[at].Objectives, own.Points[at].Values = nil, nil
	}
	return &own, nil
}

// instanceObjectives returns those of the result's objectives that are the instance's, by name and
// by their value at every point.
func instanceObjectives(res *result.Result, in *problem.Instance) (objectives []problem.Objective) {
	variables := map[string]problem.Objective{"Cmax": problem.Makespan, "TEC": problem.Energy}
	for a, own := range res.Objectives {
		o, named := problem.ParseObjective(own.Name)
		if !named {
			o, named = variables[own.Name]
		}
		differs := func(p result.Point) bool {
			return math.Abs(float64(p.Objectives[a]-p.Of(o))) > 2*printError(p.Of(o))+1e-9*math.Abs(float64(p.Of(o)))
		}
		if named && in.Defines(o) && !own.Maximize && !slices.ContainsFunc(res.Points, differs) {
			objectives = append(objectives, o)
		}
	}
	return objectives
}

// isFrontIn is false where a solver's round-off alone has told two points apart.
func isFrontIn(points []result.Point, pair problem.Pair) bool {
	for at := 1; at < len(points); at++ {
		if p, q := points[at-1], points[at]; q.Of(pair[0]) <= p.Of(pair[0]) || q.Of(pair[1]) >= p.Of(pair[1]) {
			return false
		}
	}
	return pair[0] != pair[1]
}
