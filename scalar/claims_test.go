package scalar_test

import (
	"flag"
	"fmt"
	"math"
	"math/big"
	"slices"
	"testing"
	"time"

	"github.com/greenfront/greenfront/epsilon"
	"github.com/greenfront/greenfront/internal/testkit"
	"github.com/greenfront/greenfront/internal/testkit/solvertest"
	"github.com/greenfront/greenfront/milp"
	"github.com/greenfront/greenfront/scalar"
	"github.com/greenfront/greenfront/smartpool"
	"github.com/greenfront/greenfront/solver"
)

var (
	modelCount = flag.Int("models", 90,
		"random models for each solver; with -v, the shares that are complete are logged")
	firstSeed = flag.Uint64("first-seed", 0, "the seed of the first random model")
)

// A trial is one run on a random model, to be held against enumeration.
type trial struct {
	model   *milp.Model
	truth   testkit.Outcomes
	session *scalar.Session[[]float64]
	front   []scalar.Solution[[]float64]
}

// hasSegments reports whether the front may be more than a finite set of points.
func (r *trial) hasSegments() bool {
	axes := r.session.Axes()
	return !axes[0].Finite() && !axes[1].Finite()
}

// run finds the complete front or, for some seeds, a sample of it.
func (r *trial) run(t *testing.T, seed uint64) (whole bool, err error) {
	switch {
	case seed%10 == 8:
		r.front, err = smartpool.Front(t.Context(), r.session, smartpool.Settings[[]float64]{Weights: 5})
	case seed%10 == 9 || r.hasSegments():
		r.front, err = epsilon.Front(t.Context(), r.session, epsilon.Settings{Points: 5})
	default:
		r.front, err = epsilon.Front(t.Context(), r.session, epsilon.Settings{Points: epsilon.All})
		whole = true
	}
	return whole, err
}

func (r *trial) points() (points []scalar.Point) {
	for _, s := range r.front {
		points = append(points, s.Point)
	}
	return points
}

// near returns the objectives of p, each moved by a multiple of the precision
// that a claim has on its axis, and by the extra.
func (r *trial) near(p scalar.Point, times, extra [2]float64) (pair testkit.Pair) {
	for a, axis := range r.session.Axes() {
		if math.IsInf(p[a], 1) {
			pair[a] = new(big.Rat).SetFloat64(1e300)
			continue
		}
		precision := 2e-16*math.Abs(p[a]) + 1e-40
		switch {
		case axis.Step > 0:
			precision = axis.Step / 2
		case !axis.Discrete && r.session.Report().BySolver:
			precision = p[a] - axis.Below(p[a])
			if times[a] < 0 {
				precision *= 2
			} else {
				precision /= 10
			}
		}
		value := new(big.Rat).SetFloat64(p[a])
		if axis.Step > 0 {
			value.Mul(value, new(big.Rat).SetFloat64(axis.Step))
		}
		offset, _ := new(big.Rat).SetString(fmt.Sprint(axis.Offset))
		value.Add(value, offset)
		pair[a] = value.Add(value, new(big.Rat).SetFloat64(times[a]*precision+extra[a]))
	}
	return pair
}

// falseClaim returns what the session claims that enumeration refutes, if anything.
func (r *trial) falseClaim() string {
	var none [2]float64
	if r.session.Empty(scalar.NoCaps()) && len(r.truth) > 0 {
		return "it is called infeasible"
	}
	// On a segment, any slack in one objective buys an improvement in the other.
	slack := 1.0
	if r.hasSegments() {
		slack = -1
	}
	for _, p := range r.points() {
		if !r.session.Nondominated(p) {
			continue
		}
		if !r.truth.Reaches(r.near(p, [2]float64{1, 1}, none)) {
			return fmt.Sprintf("%v is called proven, but no solution has it", p)
		}
		sides := [][2]float64{{-1, slack}, {slack, -1}}
		for a, axis := range r.session.Axes() {
			if !axis.Finite() && r.session.Report().BySolver {
				sides[1-a][a] = -1e-3
			}
		}
		if r.truth.Reaches(r.near(p, sides[0], none)) || r.truth.Reaches(r.near(p, sides[1], none)) {
			return fmt.Sprintf("%v is called proven, but is dominated", p)
		}
	}
	if want := len(r.truth.Front()); r.session.Complete(r.points()) && len(r.front) != want {
		return fmt.Sprintf("%d points are called complete, but there are %d", len(r.front), want)
	}
	if resolution, ok := r.session.Resolution(r.points()); ok {
		above := math.Inf(1)
		for _, p := range append(r.points(), scalar.NoCaps()) {
			gap := r.near(scalar.Point{p[0], above}, [2]float64{-1, -1}, [2]float64{-resolution[0], -resolution[1]})
			if r.truth.Reaches(gap) {
				return fmt.Sprintf("it is called complete to %v, but a solution lies before %v", resolution, p)
			}
			above = p[1]
		}
	}
	return ""
}

// Without the exact search, small models meet what large ones do.
func TestNoFalseClaimOnRandomModels(t *testing.T) {
	for _, name := range []string{"highs", "cbc", "lpsolve"} {
		for _, prover := range []string{"exact", "solver"} {
			t.Run(prover+"/"+name, func(t *testing.T) {
				t.Parallel()
				count := *modelCount
				if prover == "solver" {
					count /= 2
				}
				for _, size := range testkit.Sizes() {
					checkSize(t, solvertest.Require(t, name), size, prover == "exact", count/len(testkit.Sizes()))
				}
			})
		}
	}
}

func checkSize(t *testing.T, backend solver.Solver, size testkit.Size, exact bool, count int) {
	var wholes, complete, toResolution, allFound int
	for seed := *firstSeed; seed < *firstSeed+uint64(count); seed++ {
		r := trial{model: testkit.Program(seed, size)}
		r.truth = testkit.Enumerate(r.model)
		settings := scalar.Settings{Threads: 1 + int(seed%2), NoHeuristics: true, SolveLimit: 20 * time.Second}
		r.session = scalar.NewSession(testkit.Must(scalar.FromMILP(r.model)), backend, settings)
		if !exact {
			r.session.SkipExactSearch()
		}
		whole, err := r.run(t, seed)
		if claim := r.falseClaim(); claim != "" {
			t.Errorf("%s: %s; found %v, %+v", r.model.Name, claim, r.points(), r.session.Axes())
		}
		if !whole {
			continue
		}
		wholes++
		if len(r.front) == len(r.truth.Front()) {
			allFound++
		}
		axes := r.session.Axes()
		finite := !slices.ContainsFunc(axes[:], func(a scalar.Axis) bool { return !a.Finite() })
		_, resolved := r.session.Resolution(r.points())
		switch report := r.session.Report(); {
		case r.session.Complete(r.points()):
			complete++
		case size.Easy && exact, size.Easy && finite && backend.Name() != "lpsolve":
			t.Errorf("%s is not complete: %v, %q, %q", r.model.Name, err, report.Doubt, report.Imprecise)
		case resolved:
			toResolution++
		}
	}
	t.Logf("%-20s of %d whole fronts: %d complete, %d more to a resolution; every point found in %d",
		size.Name, wholes, complete, toResolution, allFound)
}
