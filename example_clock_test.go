package greenfront_test

import (
	"context"
	"fmt"
	"log"

	"github.com/greenfront/greenfront"
	"github.com/greenfront/greenfront/problem"
)

// One oven has two jobs of an hour, and the price falls after two hours. With due
// dates and a price, the front is tardiness against cost.
func ExampleFront_clock() {
	in, err := problem.New(problem.Data{
		Processing: [][]float64{{60, 60}},
		Power:      []float64{50},
		Step:       60,
		Horizon:    360,
		Due:        []float64{60, 180},
		Price:      &problem.Profile{Unit: "EUR", From: []float64{0, 120}, Value: []float64{0.30, 0.10}},
	})
	if err != nil {
		log.Fatal(err)
	}
	res, err := greenfront.Front(context.Background(), in, greenfront.Options{})
	if err != nil {
		log.Fatal(err)
	}
	for _, p := range res.Points {
		fmt.Printf("%.0f min late, %.2f EUR\n", p.Of(problem.Tardiness), p.Of(problem.Cost))
	}
	// Output:
	// 0 min late, 20.00 EUR
	// 180 min late, 10.00 EUR
}
