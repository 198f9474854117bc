package lpreader_test

import (
	"fmt"
	"log"
	"strings"

	"github.com/greenfront/greenfront/lpreader"
)

func ExampleRead() {
	m, err := lpreader.Read(strings.NewReader(`
Maximize multi-objectives
 value: Priority=2 Weight=1
  5 tent + 3 stove
 cost: Priority=1 Weight=-1
  90 tent + 40 stove
Subject To
 load: 2.5 tent + stove <= 3
Binary
 tent stove
End`))
	if err != nil {
		log.Fatal(err)
	}
	for _, o := range m.Objectives {
		fmt.Println(o.Name, o.Maximize, o.Value([]float64{1, 0}))
	}
	// Output:
	// value true 5
	// cost false 90
}

func ExampleReader() {
	r := lpreader.Reader{Warn: func(warning string) { fmt.Println(warning[:strings.IndexByte(warning, ';')]) }}
	if _, err := r.Read(strings.NewReader("Maximize\n 5 tent\nBinaries\n tnet\nEnd")); err != nil {
		log.Fatal(err)
	}
	// Output: line 4: "tnet": found only under Bounds, Binaries or Generals, and in no objective or row
}

func ExampleReadSolutions() {
	solutions, err := lpreader.ReadSolutions(strings.NewReader("# Objective value = 5\ntent 1\nstove 0\n"))
	if err != nil {
		log.Fatal(err)
	}
	s := solutions[0]
	fmt.Println(s.Solver, *s.Objective, s.Values)
	// Output: Gurobi 5 map[stove:0 tent:1]
}
