package scalar

import (
	"context"
	"math"
	"math/big"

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

// within reports whether p lies in the box with that corner.
func (p Point) within(corner Point) bool { return p.Pareto().Covers(corner.Pareto()) }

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

	// exact holds the objectives less their offsets, where they are known as
	// fractions, and tolerated is true if only floating point says that Item is feasible.
	exact     [2]*big.Rat
	tolerated bool
}
