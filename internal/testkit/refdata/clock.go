package refdata

import (
	"cmp"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/greenfront/greenfront/format"
	"github.com/greenfront/greenfront/pareto"
	"github.com/greenfront/greenfront/problem"
)

// A ClockCase is an instance on a clock, with its front of two objectives.
type ClockCase struct {
	Case
	Objectives []problem.Objective
}

// ClockFronts returns each complete front of the generated instances on a clock,
// by rising size. A name ends with its objectives, as in NAME.makespan-cost.
func ClockFronts(tb testing.TB) []ClockCase {
	return clockCases(tb, "clock", ".json", format.ReadOptions{})
}

// KeyedCosts returns the keyed instances that have a front under their own tariff.
func KeyedCosts(tb testing.TB) []ClockCase {
	return clockCases(tb, "keyed", ".dat", format.ReadOptions{Tariff: true})
}

func clockCases(tb testing.TB, folder, ext string, o format.ReadOptions) (all []ClockCase) {
	for _, path := range glob(tb, folder, "*.*-*.csv") {
		stem := strings.TrimSuffix(path, ".csv")
		pair := filepath.Ext(stem)
		in, _, err := o.ReadFile(strings.TrimSuffix(stem, pair) + ext)
		must(tb, err)
		c := ClockCase{Case: Case{Name: filepath.Base(stem), Instance: in, Front: front(tb, path)}}
		for name := range strings.SplitSeq(pair[1:], "-") {
			objective, ok := problem.ParseObjective(name)
			if !ok {
				tb.Fatalf("%s: %q is no objective", path, name)
			}
			c.Objectives = append(c.Objectives, objective)
		}
		all = append(all, c)
	}
	slices.SortStableFunc(all, func(a, b ClockCase) int { return a.Instance.Jobs() - b.Instance.Jobs() })
	return all
}

// A Tariff is an instance of Gaggero, Paolucci and Ronco (2023), with its published
// front of makespan and cost.
type Tariff struct {
	Case
	Number int
}

// Large reports whether the instance is among numbers 61 to 90, of up to 500 jobs.
func (t Tariff) Large() bool { return t.Number > 60 }

// MayBeBeaten reports whether the published run seems to have met a time limit.
func (t Tariff) MayBeBeaten() bool { return t.Number == 79 || t.Number == 88 }

// Tariffs returns those instances, by number.
func Tariffs(tb testing.TB) (all []Tariff) {
	for _, c := range clockCases(tb, "tariffs", ".json", format.ReadOptions{}) {
		c.Name = strings.TrimSuffix(c.Name, ".makespan-cost")
		all = append(all, Tariff{c.Case, int(number(tb, strings.TrimPrefix(c.Name, "gaggero_")))})
	}
	slices.SortFunc(all, func(a, b Tariff) int { return cmp.Compare(a.Number, b.Number) })
	return all
}

// Tardiness returns OR-Library's weighted tardiness instances, by rising size.
func Tardiness(tb testing.TB) (all []Record) {
	folder := filepath.Join(Dir(tb), "tardiness")
	for _, row := range table(tb, filepath.Join(folder, "best-known.csv")) {
		all = append(all, Record{
			Name:      row[0],
			Load:      func() *problem.Instance { return load(tb, filepath.Join(folder, row[0]+".json")) },
			BestKnown: number(tb, row[1]),
		})
	}
	return all
}

// slack lets the last of a reference front's six decimals be rounded the other way.
const slack = 1.5e-6

// Compare counts the reference points that some point dominates, and those that none
// covers. If both are 0 and the fronts are of one length, they are the same.
func Compare(points, reference []pareto.Point[float64]) (beaten, missed int) {
	for _, r := range reference {
		covers := func(p pareto.Point[float64]) bool { return p.X < r.X+slack && p.Y < r.Y+slack }
		beats := func(p pareto.Point[float64]) bool { return covers(p) && (p.X < r.X-slack || p.Y < r.Y-slack) }
		switch {
		case slices.ContainsFunc(points, beats):
			beaten++
		case !slices.ContainsFunc(points, covers):
			missed++
		}
	}
	return beaten, missed
}
