package scalar_test

import (
	"context"
	"fmt"
	"log"
	"math"

	"github.com/greenfront/greenfront/milp"
	"github.com/greenfront/greenfront/scalar"
	"github.com/greenfront/greenfront/solver/highs"
)

// batches says how many batches of 2 units and of 5 to make.
type batches struct{ Small, Large int }

// An order asks for some units at least cost and waste. It is a [scalar.Problem],
// and its own [scalar.Encoding].
type order struct{ units int }

func (order) Axes() [2]scalar.Axis {
	return [2]scalar.Axis{{Name: "cost", Step: 1}, {Name: "waste", Step: 1}}
}

func (o order) Evaluate(b batches) (scalar.Point, error) {
	if min(b.Small, b.Large) < 0 || 2*b.Small+5*b.Large < o.units {
		return scalar.Point{}, fmt.Errorf("%+v does not fill the order", b)
	}
	return scalar.Point{float64(4*b.Small + 7*b.Large), float64(b.Small + 6*b.Large)}, nil
}

func (o order) Encode(scalar.Point) (scalar.Encoding[batches], error) { return o, nil }

func (order) Suggest(context.Context, [2]float64, scalar.Point) []scalar.Solution[batches] {
	return nil
}

func (o order) MILP() *milp.Model {
	var m milp.Model
	small := m.Integer("small", 0, float64(o.units))
	large := m.Integer("large", 0, float64(o.units))
	m.AtLeast("units", milp.Expr{}.Plus(2, small).Plus(5, large), float64(o.units))
	m.Minimize("cost", milp.Expr{}.Plus(4, small).Plus(7, large))
	m.Minimize("waste", milp.Expr{}.Plus(1, small).Plus(6, large))
	return &m
}

func (order) Values(b batches) ([]float64, error) {
	return []float64{float64(b.Small), float64(b.Large)}, nil
}

func (order) Decode(values []float64) (batches, error) {
	return batches{Small: int(math.Round(values[0])), Large: int(math.Round(values[1]))}, nil
}

func (order) Exclude([]float64, scalar.Point) (milp.Row, bool) { return milp.Row{}, false }

// A problem with solutions of its own type. Packages epsilon and smartpool take
// the same session. It needs HiGHS.
func ExampleProblem() {
	backend, err := highs.Open()
	if err != nil {
		log.Fatal(err)
	}
	session := scalar.NewSession[batches](order{units: 20}, backend, scalar.Settings{})
	for i, axis := range session.Axes() {
		query := scalar.Query[batches]{Caps: scalar.NoCaps()}
		if _, err := session.Lexicographic(context.Background(), i, query); err != nil {
			log.Fatal(err)
		}
		if best, found := session.Best(i, query.Caps); found {
			fmt.Printf("least %s: %+v at %v\n", axis.Name, best.Item, best.Point)
		}
	}
	// Output:
	// least cost: {Small:0 Large:4} at [28 24]
	// least waste: {Small:10 Large:0} at [40 10]
}
