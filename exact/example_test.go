package exact_test

import (
	"context"
	"fmt"

	"github.com/greenfront/greenfront/exact"
	"github.com/greenfront/greenfront/problem"
)

func ExampleFront() {
	in, _ := problem.New(problem.Data{
		Processing: [][]float64{{30, 60}, {20, 30}},
		Power:      []float64{60, 180},
	})
	front, _ := exact.Front(context.Background(), in, exact.Settings{})
	for _, s := range front.Solutions {
		fmt.Println(in.TimeScale().Float(s.Makespan), "min,", in.EnergyScale().Float(s.Energy), "kWh")
	}
	fmt.Println("complete:", front.Complete)
	// Output:
	// 30 min, 120 kWh
	// 90 min, 90 kWh
	// complete: true
}

func ExampleSolve() {
	in, _ := problem.New(problem.Data{Processing: [][]float64{{30, 60, 25}, {20, 30, 40}}})
	best, _ := exact.Solve(context.Background(), in, problem.Goal{}, exact.Settings{})
	fmt.Println(best.Makespan, "proven:", best.Makespan == best.Bound)
	// Output: 50 proven: true
}

func ExampleScreen() {
	in, _ := problem.New(problem.Data{Processing: [][]float64{{30, 60, 25}, {20, 30, 40}}})
	goal := problem.Goal{MaxMakespan: in.Cap(problem.Makespan, 50)}
	mayShare := exact.Screen(context.Background(), in, goal, 0)
	fmt.Println("jobs 0 and 1 on machine 0:", mayShare(0, 0, 1))
	fmt.Println("jobs 0 and 1 on machine 1:", mayShare(1, 0, 1))
	// Output:
	// jobs 0 and 1 on machine 0: false
	// jobs 0 and 1 on machine 1: true
}
