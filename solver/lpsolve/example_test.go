package lpsolve_test

import (
	"context"
	"fmt"
	"log"

	"github.com/greenfront/greenfront/milp"
	"github.com/greenfront/greenfront/solver"
	"github.com/greenfront/greenfront/solver/lpsolve"
)

func Example() {
	var m milp.Model
	x, y := m.Integer("x", 0, 10), m.Integer("y", 0, 10)
	m.AtMost("weight", milp.Expr{}.Plus(3, x).Plus(5, y), 14)
	m.Maximize("value", milp.Expr{}.Plus(4, x).Plus(7, y))

	s, err := lpsolve.Open()
	if err != nil {
		log.Fatal(err)
	}
	r, err := s.Solve(context.Background(), &m, solver.Settings{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(r.Status, r.Objective) // optimal 19
}
