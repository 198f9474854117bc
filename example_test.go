package greenfront_test

import (
	"context"
	"fmt"
	"log"

	"github.com/greenfront/greenfront"
	"github.com/greenfront/greenfront/format"
	"github.com/greenfront/greenfront/milp"
	"github.com/greenfront/greenfront/problem"
)

func ExampleFront() {
	in, _, err := format.ReadInstanceFile("testdata/workshop.json")
	if err != nil {
		log.Fatal(err)
	}
	res, err := greenfront.Front(context.Background(), in, greenfront.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fastest := res.Points[0]
	fmt.Println(len(res.Points), "points, complete:", res.Complete)
	fmt.Println("fastest:", fastest.Makespan, "min,", fastest.Energy, "kWh")
	// Output:
	// 77 points, complete: true
	// fastest: 81.833333 min, 524.916667 kWh
}

func ExampleSolve() {
	in, err := problem.New(problem.Data{
		Processing: [][]float64{{30, 60}, {20, 30}},
		Power:      []float64{60, 180},
	})
	if err != nil {
		log.Fatal(err)
	}
	res, err := greenfront.Solve(context.Background(), in, greenfront.Options{
		Objective: problem.Energy, MaxMakespan: new(60.0),
	})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(res.Points[0].Energy, "kWh, proven:", res.Points[0].Proven)
	// Output: 120.000000 kWh, proven: true
}

// The complete front of a knapsack with two kinds of profit. It needs a solver.
func ExampleFrontMILP() {
	var m milp.Model
	var weight, money, joy milp.Expr
	for i, item := range [][3]float64{{4, 9, 2}, {3, 2, 8}, {5, 7, 6}, {2, 4, 3}} {
		x := m.Binary(fmt.Sprint("take", i+1))
		weight, money, joy = weight.Plus(item[0], x), money.Plus(item[1], x), joy.Plus(item[2], x)
	}
	m.AtMost("capacity", weight, 9)
	m.Maximize("money", money)
	m.Maximize("joy", joy)
	res, err := greenfront.FrontMILP(context.Background(), &m, greenfront.Options{Points: greenfront.AllPoints})
	if err != nil {
		log.Fatal(err)
	}
	for _, p := range res.Points {
		fmt.Printf("money %.0f, joy %.0f: %v\n", p.Objectives[0], p.Objectives[1], p.Values)
	}
	// Output:
	// money 9, joy 14: map[take2:1 take3:1]
	// money 15, joy 13: map[take1:1 take2:1 take4:1]
	// money 16, joy 8: map[take1:1 take3:1]
}

func ExampleSubproblems() {
	in, _, err := format.ReadInstanceFile("testdata/workshop.json")
	if err != nil {
		log.Fatal(err)
	}
	subproblems, err := greenfront.Subproblems(context.Background(), in, greenfront.Options{Points: 3})
	if err != nil {
		log.Fatal(err)
	}
	for _, s := range subproblems {
		fmt.Println(s.Name, in.EnergyScale().Format(s.Goal.MaxEnergy.Limit()))
	}
	// Output:
	// epsilon_1 524.916667
	// epsilon_2 388.458333
	// epsilon_3 252.000000
}
