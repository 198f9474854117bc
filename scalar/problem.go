// Package scalar solves one objective of a bi-objective MILP at a time, under
// caps, and keeps account of what has been proven. Packages epsilon and
// smartpool are built on it.
//
// Nothing a solver says is taken as it stands. Each solution is rounded,
// decoded and evaluated again. Each bound becomes a claim that some box of
// objective values is empty, and a claim is withdrawn if a solution ever turns
// up inside it. "Proven" and "complete" are then read off the claims alone.
package scalar

import (
	"context"
	"math"

	"github.com/greenfront/greenfront/milp"
	"github.com/greenfront/greenfront/pareto"
)

// A Point holds both objectives, minimised, each counted as its [Axis] says.
type Point [2]float64

// NoCaps returns the point that caps neither objective.
func NoCaps() Point { return Point{math.Inf(1), math.Inf(1)} }

// Pareto returns p for use with package pareto.
func (p Point) Pareto() pareto.Point[float64] { return pareto.Point[float64]{X: p[0], Y: p[1]} }

func (p Point) with(axis int, v float64) Point {
	p[axis] = v
	return p
}

// An Axis says which values an objective can take.
type Axis struct {
	Name string
	// If Step is positive, every value of the objective is Offset plus a whole
	// number of steps, and a [Point] holds that number. If it is 0 the objective
	// is continuous, a Point holds its value, and proofs hold to one part in 10⁵.
	Step, Offset float64
}

// continuousTolerance is the relative difference that counts on a continuous axis.
const continuousTolerance = 1e-5

// Value returns the objective's value for a coordinate of a [Point].
func (a Axis) Value(coordinate float64) float64 { return a.Offset + coordinate*a.size() }

// Below returns the greatest coordinate that counts as better than v.
func (a Axis) Below(v float64) float64 { return v - a.unit(v) }

func (a Axis) size() float64 {
	if a.Step > 0 {
		return a.Step
	}
	return 1
}

// unit is the least difference that counts near coordinate v.
func (a Axis) unit(v float64) float64 {
	if a.Step > 0 || math.IsInf(v, 0) {
		return 1
	}
	return continuousTolerance * max(1, math.Abs(v))
}

// noise is how far past a cap a solver may leave a coordinate near v.
func (a Axis) noise(v float64) float64 {
	if a.Step > 0 {
		return 0
	}
	return a.unit(v) / 10
}

// A Problem has solutions of type S, which a checkpoint stores as JSON. Its
// methods must be safe for concurrent use. [FromMILP] makes one of any model.
type Problem[S any] interface {
	Axes() [2]Axis
	// Evaluate returns the exact objectives, or why s is no solution.
	Evaluate(s S) (Point, error)
	// Encode returns a MILP that holds at least every solution within box.
	Encode(box Point) (Encoding[S], error)
	// Suggest returns good solutions for the query, if it has a way to find any.
	Suggest(ctx context.Context, weights [2]float64, caps Point) []Solution[S]
}

// An Encoding links a problem's solutions to the values of a MILP.
type Encoding[S any] interface {
	// MILP has the objectives of the axes, both minimised. It may leave out the
	// second if no query uses it.
	MILP() *milp.Model
	// Values returns the start that stands for s.
	Values(s S) ([]float64, error)
	// Decode rounds a solver's values to a solution.
	Decode(values []float64) (S, error)
	// Exclude returns, if it can, a row that cuts off values which do not round
	// to a solution within box, and keeps every solution that is.
	Exclude(values []float64, box Point) (milp.Row, bool)
}

// A Solution is an item with its exact objectives.
type Solution[S any] struct {
	Point Point
	Item  S
	// Source says what found it.
	Source string
}
