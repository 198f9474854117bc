// Rewrite reads a model with lpreader and writes it with lpwriter, so that the
// checks in this folder can put both between two solvers.
package main

import (
	"log"
	"os"

	"github.com/greenfront/greenfront/lpreader"
	"github.com/greenfront/greenfront/lpwriter"
)

func main() {
	if len(os.Args) != 3 {
		log.Fatal("usage: rewrite IN OUT")
	}
	m, err := lpreader.ReadFile(os.Args[1])
	if err == nil {
		err = lpwriter.WriteFile(os.Args[2], m)
	}
	if err != nil {
		log.Fatal(err)
	}
}
