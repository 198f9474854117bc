package exact

import (
	"slices"
	"testing"

	"github.com/greenfront/greenfront/internal/testkit"
	"github.com/greenfront/greenfront/problem"
)

func TestMachinesAreIdenticalOnlyIfAllTheirDataIs(t *testing.T) {
	same := testkit.Must(problem.MatrixOf([][]float64{{0, 1}, {2, 0}}))
	other := testkit.Must(problem.MatrixOf([][]float64{{0, 1}, {3, 0}}))
	// Machines 1 to 4 each differ from machine 0 in one thing, and 5 and 6 in none.
	in := testkit.Must(problem.New(problem.Data{
		Processing:   [][]float64{{4, 5}, {4, 6}, {4, 5}, {4, 5}, {4, 5}, {4, 5}, {4, 5}},
		Power:        []float64{60, 60, 70, 60, 60, 60, 60},
		Setup:        []*problem.Matrix{same, same, same, other, same, same, same},
		InitialSetup: [][]float64{{1, 1}, {1, 1}, {1, 1}, {1, 1}, {1, 2}, {1, 1}, {1, 1}},
	}))
	want := []int{noMachine, noMachine, noMachine, noMachine, noMachine, 0, 5}
	if got, _ := identicalMachines(in); !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}
