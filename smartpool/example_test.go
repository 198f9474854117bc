package smartpool_test

import (
	"context"
	"fmt"
	"log"

	"github.com/greenfront/greenfront/milp"
	"github.com/greenfront/greenfront/scalar"
	"github.com/greenfront/greenfront/smartpool"
	"github.com/greenfront/greenfront/solver/highs"
)

// Fill an order of 20 units with batches of 2 and of 5. The ends of the front are
// proven; which points lie between them depends on what the solver meets. It needs HiGHS.
func ExampleFront() {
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
	front, err := smartpool.Front(context.Background(), session, smartpool.Settings[[]float64]{Weights: 5})
	if err != nil {
		log.Fatal(err)
	}

	cheapest := front[0]
	cleanest := front[len(front)-1]
	fmt.Println("least cost:", cheapest.Item, "proven:", session.Nondominated(cheapest.Point))
	fmt.Println("least waste:", cleanest.Item, "proven:", session.Nondominated(cleanest.Point))
	// Output:
	// least cost: [0 4] proven: true
	// least waste: [10 0] proven: true
}
