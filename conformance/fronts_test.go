//go:build conformance

package conformance

import (
	"math"
	"os"
	"slices"
	"testing"

	"github.com/greenfront/greenfront"
	"github.com/greenfront/greenfront/internal/testkit"
	"github.com/greenfront/greenfront/internal/testkit/refdata"
	"github.com/greenfront/greenfront/internal/testkit/solvertest"
	"github.com/greenfront/greenfront/lpreader"
	"github.com/greenfront/greenfront/pareto"
	"github.com/greenfront/greenfront/result"
)

// sample returns every step-th item, or all of them if ALL is set.
func sample[T any](items []T, step int) []T {
	if os.Getenv("ALL") != "" {
		return items
	}
	var some []T
	for i := 0; i < len(items); i += step {
		some = append(some, items[i])
	}
	return some
}

func withJobs(cases []refdata.Case, jobs ...int) []refdata.Case {
	return slices.DeleteFunc(cases, func(c refdata.Case) bool { return !slices.Contains(jobs, c.Instance.Jobs()) })
}

// same allows for the last of six decimals to be rounded the other way.
func same(p, q pareto.Point[float64]) bool {
	return math.Abs(p.X-q.X) < 1.5e-6 && math.Abs(p.Y-q.Y) < 1.5e-6
}

func checkComplete(t *testing.T, res *result.Result, err error, want []pareto.Point[float64]) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
	if !res.Complete || !slices.EqualFunc(res.Coordinates(), want, same) {
		t.Errorf("got %d points, complete %v, stopped %s %s; want %d",
			len(res.Points), res.Complete, res.Stopped, res.Reason, len(want))
	}
	for _, note := range res.Notes {
		t.Log(note)
	}
}

func TestExactFronts(t *testing.T) {
	for _, c := range slices.Concat(refdata.Fronts(t), refdata.Keyed(t)) {
		t.Run(c.Name, func(t *testing.T) {
			res, err := greenfront.Front(t.Context(), c.Instance, greenfront.Options{})
			checkComplete(t, res, err, c.Front)
		})
	}
}

func TestAllPointsByEpsilonConstraint(t *testing.T) {
	cases := slices.Concat(withJobs(refdata.Fronts(t), 6), withJobs(refdata.Keyed(t), 6, 8))
	for name, cases := range map[string][]refdata.Case{"highs": cases, "cbc": sample(cases, 4)} {
		for _, c := range cases {
			t.Run(name+"/"+c.Name, func(t *testing.T) {
				res, err := greenfront.Front(t.Context(), c.Instance, greenfront.Options{
					Method: greenfront.Epsilon, Points: greenfront.AllPoints, Backend: solvertest.Require(t, name),
				})
				checkComplete(t, res, err, c.Front)
			})
		}
	}
}

func TestProvenPointsLieOnTheFront(t *testing.T) {
	for _, name := range []string{"highs", "cbc"} {
		for i, c := range sample(withJobs(refdata.Fronts(t), 6, 8, 10), 7) {
			t.Run(name+"/"+c.Name, func(t *testing.T) {
				res := testkit.Must(greenfront.Front(t.Context(), c.Instance, greenfront.Options{
					Method:    greenfront.Epsilon,
					Backend:   solvertest.Require(t, name),
					ColdStart: i%2 == 1 && c.Instance.Jobs() < 10,
				}))
				for at, p := range res.Coordinates() {
					proven := res.Points[at].Proven
					onFront := slices.ContainsFunc(c.Front, func(q pareto.Point[float64]) bool { return same(p, q) })
					if !proven || !onFront {
						t.Errorf("%v, proven %v, is not a proven point of the reference front", p, proven)
					}
				}
			})
		}
	}
}

func TestNoFrontPointBeatsTheLowerBoundCurve(t *testing.T) {
	for _, c := range slices.Concat(refdata.Fronts(t), refdata.Keyed(t)) {
		o := greenfront.Options{Method: greenfront.Search, Iterations: 100}
		res := testkit.Must(greenfront.Front(t.Context(), c.Instance, o))
		var corners []pareto.Point[float64]
		for _, corner := range res.LowerBoundCurve {
			corners = append(corners, pareto.Point[float64]{
				X: float64(corner.Makespan) - 1.5e-6,
				Y: float64(corner.Energy) - 1.5e-6,
			})
		}
		if share := pareto.Coverage(corners, c.Front); share != 1 {
			t.Errorf("%s: the curve is below only %v of the front", c.Name, share)
		}
	}
}

func TestPublishedKnapsackFronts(t *testing.T) {
	for _, k := range refdata.Knapsacks(t) {
		t.Run(k.Name, func(t *testing.T) {
			m := testkit.Must(lpreader.ReadFile(k.Path))
			res, err := greenfront.FrontMILP(t.Context(), m, greenfront.Options{Points: greenfront.AllPoints})
			checkComplete(t, res, err, k.Front)
		})
	}
}

// The sample leaves out the fronts of more than 300 points.
func TestPublishedFrontsOfSeveralObjectives(t *testing.T) {
	for _, m := range refdata.Models(t) {
		if len(m.Front) > 300 && os.Getenv("ALL") == "" {
			continue
		}
		t.Run(m.Name, func(t *testing.T) {
			o := greenfront.Options{Points: greenfront.AllPoints}
			res := testkit.Must(greenfront.FrontMILP(t.Context(), testkit.Must(lpreader.ReadFile(m.Path)), o))
			if !m.IsFrontOf(res) {
				t.Errorf("got %d points, complete %v; want %d", len(res.Points), res.Complete, len(m.Front))
			}
		})
	}
}
