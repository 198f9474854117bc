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

// The cheapest way to fill an order of 20 units with batches of 2 and of 5, with a
// waste of at most 20. It needs HiGHS.
func ExampleSession_Minimize() {
	var m milp.Model
	small := m.Integer("small", 0, 10)
	large := m.Integer("large", 0, 4)
	m.AtLeast("units", milp.Expr{}.Plus(2, small).Plus(5, large), 20)
	m.Minimize("cost", milp.Expr{}.Plus(4, small).Plus(7, large))
	m.Minimize("waste", milp.Expr{}.Plus(1, small).Plus(6, large))

	p, err := scalar.FromMILP(&m)
	if err != nil {
		log.Fatal(err)
	}
	backend, err := highs.Open()
	if err != nil {
		log.Fatal(err)
	}
	session := scalar.NewSession(p, backend, scalar.Settings{})

	// A Point counts the steps of each axis. Here a step is 1, and there is no offset.
	const cost, waste = 0, 1
	caps := scalar.Point{cost: math.Inf(1), waste: 20}
	query := scalar.Query[[]float64]{Weights: [2]float64{cost: 1}, Caps: caps}
	if _, err := session.Minimize(context.Background(), query); err != nil {
		log.Fatal(err)
	}
	if best, found := session.Best(cost, caps); found {
		fmt.Println("batches", best.Item, "cost", best.Point[cost], "proven:", session.Optimal(cost, caps))
	}
	// Output: batches [5 2] cost 34 proven: true
}
