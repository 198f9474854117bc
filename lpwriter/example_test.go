package lpwriter_test

import (
	"log"
	"os"

	"github.com/greenfront/greenfront/lpwriter"
	"github.com/greenfront/greenfront/milp"
)

func knapsack() *milp.Model {
	m := &milp.Model{Name: "knapsack", Comment: "What to pack."}
	tent, stove := m.Binary("tent"), m.Binary("gas stove")
	m.AtMost("load", milp.Expr{}.Plus(2.5, tent).Plus(1, stove), 3)
	m.Maximize("value", milp.Expr{}.Plus(5, tent).Plus(3, stove))
	return m
}

func ExampleWriteLP() {
	if err := lpwriter.WriteLP(os.Stdout, knapsack()); err != nil {
		log.Fatal(err)
	}
	// Output:
	// \ Problem name: knapsack
	// \ What to pack.
	// Maximize
	//  value: 5 tent + 3 gas_stove
	// Subject To
	//  load: 2.5 tent + gas_stove <= 3
	// Bounds
	//  0 <= tent <= 1
	//  0 <= gas_stove <= 1
	// Generals
	//  tent gas_stove
	// End
}

func ExampleWriteMPS() {
	if err := lpwriter.WriteMPS(os.Stdout, knapsack()); err != nil {
		log.Fatal(err)
	}
	// Output:
	// * What to pack.
	// * The model maximises; this file minimises the negated objective.
	// NAME knapsack FREE
	// ROWS
	//  N value
	//  L load
	// COLUMNS
	//  MARKER 'MARKER' 'INTORG'
	//  tent value -5
	//  tent load 2.5
	//  gas_stove value -3
	//  gas_stove load 1
	//  MARKER 'MARKER' 'INTEND'
	// RHS
	//  RHS load 3
	// BOUNDS
	//  UP BND tent 1
	//  UP BND gas_stove 1
	// ENDATA
}

func ExampleWriteStart() {
	if err := lpwriter.WriteStart(os.Stdout, knapsack(), []float64{0, 1}, lpwriter.Gurobi); err != nil {
		log.Fatal(err)
	}
	// Output:
	// # MIP start
	// tent 0
	// gas_stove 1
}
