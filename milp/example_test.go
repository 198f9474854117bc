package milp_test

import (
	"fmt"
	"log"

	"github.com/greenfront/greenfront/milp"
)

// Fill an order of 20 units with batches of 2 and of 5:
//
//	minimise    4·small + 7·large  (cost)
//	minimise      small + 6·large  (waste)
//	subject to  2·small + 5·large ≥ 20
func ExampleModel() {
	var m milp.Model
	small := m.Integer("small", 0, 10)
	large := m.Integer("large", 0, 4)
	m.AtLeast("units", milp.Expr{}.Plus(2, small).Plus(5, large), 20)
	m.Minimize("cost", milp.Expr{}.Plus(4, small).Plus(7, large))
	m.Minimize("waste", milp.Expr{}.Plus(1, small).Plus(6, large))
	if err := m.Validate(); err != nil {
		log.Fatal(err)
	}

	values := []float64{5, 2} // in the order in which the variables were added
	for _, o := range m.Objectives {
		fmt.Println(o.Name, o.Value(values))
	}
	// Output:
	// cost 34
	// waste 17
}

func ExampleModel_Check() {
	var m milp.Model
	x := m.Integer("x", 0, 10)
	m.AtMost("weight", milp.Expr{}.Plus(3, x), 14)

	for _, value := range []float64{4, 4.5, 5} {
		fmt.Println(m.Check([]float64{value}, 1e-9))
	}
	// Output:
	// <nil>
	// variable x is 4.5, not a whole number
	// row weight is 15, outside -Inf to 14
}
