package epsilon_test

import (
	"context"
	"fmt"
	"log"

	"github.com/greenfront/greenfront/epsilon"
	"github.com/greenfront/greenfront/milp"
	"github.com/greenfront/greenfront/scalar"
	"github.com/greenfront/greenfront/solver/highs"
)

// Every best way to fill an order of 20 units with batches of 2 and of 5. It needs HiGHS.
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
	front, err := epsilon.Front(context.Background(), session, epsilon.Settings{Points: epsilon.All})
	if err != nil {
		log.Fatal(err)
	}

	axes := session.Axes()
	var points []scalar.Point
	for _, s := range front {
		fmt.Println("batches", s.Item, "cost", axes[0].Value(s.Point[0]), "waste", axes[1].Value(s.Point[1]))
		points = append(points, s.Point)
	}
	fmt.Println("complete:", session.Complete(points))
	// Output:
	// batches [0 4] cost 28 waste 24
	// batches [3 3] cost 33 waste 21
	// batches [5 2] cost 34 waste 17
	// batches [8 1] cost 39 waste 14
	// batches [10 0] cost 40 waste 10
	// complete: true
}
