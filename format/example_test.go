package format_test

import (
	"fmt"
	"log"
	"os"
	"strings"

	"github.com/greenfront/greenfront/format"
	"github.com/greenfront/greenfront/problem"
)

func ExampleReadInstanceFile() {
	in, _, err := format.ReadInstanceFile("../testdata/workshop.json")
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(in.Name(), in.Jobs(), in.Machines(), in.JobName(1))
	// Output: workshop 8 3 ivory
}

func ExampleWriteResult() {
	const text = `{"processing": [[20, 25]], "power": [60], "jobs": ["red", "blue"]}`
	in, _, err := format.ReadInstance(strings.NewReader(text), "paint")
	if err != nil {
		log.Fatal(err)
	}
	point, err := format.NewPoint(in, problem.Schedule{{{Job: 1}, {Job: 0}}})
	if err != nil {
		log.Fatal(err)
	}
	res := format.NewResult(in, "my-rule")
	res.Points = append(res.Points, point)
	if err := format.WriteResult(os.Stdout, res, format.CSV); err != nil {
		log.Fatal(err)
	}
	// Output:
	// makespan,energy,proven,schedule,complete,stopped,proof
	// 45.000000,45.000000,false,machine 1: blue > red,false,finished,
}

func ExampleWriteInstance() {
	in, err := problem.New(problem.Data{
		Processing: [][]float64{{20, 25}, {4, problem.Ineligible()}},
		Jobs:       []string{"red", "blue"},
	})
	if err != nil {
		log.Fatal(err)
	}
	if err := format.WriteInstance(os.Stdout, in, format.WriteOptions{Layout: format.LayoutCSV}); err != nil {
		log.Fatal(err)
	}
	// Output:
	// job,1,2
	// red,20,4
	// blue,25,x
}

func ExampleReadResultFile() {
	res, err := format.ReadResultFile("testdata/v1/result.json")
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(res.Stopped, len(res.Points), res.Points[0].Makespan)
	// Output: time-limit 3 109.833333
}

func ExampleReadOptions_ReadFile() {
	options := format.ReadOptions{Price: format.Download{Path: "../testdata/bakery-prices.csv"}}
	in, _, err := options.ReadFile("../testdata/bakery.json")
	if err != nil {
		log.Fatal(err)
	}
	price := in.Data().Price
	fmt.Println(price.Unit, price.From[:3], price.Value[:3])
	// Output: EUR [0 60 120] [0.11559 0.14016 0.14473]
}
