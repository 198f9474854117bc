package moalns_test

import (
	"context"
	"fmt"

	"github.com/greenfront/greenfront/heuristics/moalns"
	"github.com/greenfront/greenfront/problem"
)

func ExampleFront() {
	in, _ := problem.New(problem.Data{Processing: [][]float64{{30, 30}, {30, 30}}, Power: []float64{60, 120}})
	front, _ := moalns.Front(context.Background(), in, moalns.Settings{Iterations: 100})
	for _, s := range front {
		fmt.Println(in.TimeScale().Float(s.Makespan), "min,", in.EnergyScale().Float(s.Energy), "kWh")
	}
	// Output:
	// 30 min, 90 kWh
	// 60 min, 60 kWh
}
