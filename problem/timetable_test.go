package problem_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/greenfront/greenfront/problem"
)

func TestSetupComesDirectlyBeforeAJobThatWaits(t *testing.T) {
	setup, _ := problem.MatrixOf([][]float64{{0, 5, 0}, {0, 0, 2}, {0, 0, 0}})
	in := mustNew(t, problem.Data{
		Processing: [][]float64{{10, 20, 30}}, InitialSetup: [][]float64{{1, 0, 0}},
		Setup: []*problem.Matrix{setup}, Power: []float64{60},
	})
	s := problem.Schedule{{{Job: 0}, {Job: 1, NotBefore: 40}, {Job: 2, NotBefore: 50}}}
	table, err := in.Timetable(s)
	if err != nil {
		t.Fatal(err)
	}
	var got []int64
	for _, slot := range table[0] {
		got = append(got, slot.SetupStart, slot.Start, slot.End)
	}
	if want := []int64{0, 1, 11, 35, 40, 60, 60, 62, 92}; !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
	if v, _ := in.Evaluate(s); v != table.Value() || v != (problem.Value{Makespan: 92, Energy: 60}) {
		t.Errorf("the schedule has %v, and its timetable %v", v, table.Value())
	}
	s[0][1].NotBefore = -1
	if _, err := in.Timetable(s); err == nil || !strings.Contains(err.Error(), "job 2 waits") {
		t.Errorf("a negative time gave %v", err)
	}
}

func TestDefaultsThatAreSpelledOutUseNoFeature(t *testing.T) {
	diagonal := problem.NewMatrix(2)
	diagonal.Set(1, 1, 9)
	d := problem.Data{
		Processing: [][]float64{{1, 2}}, Setup: []*problem.Matrix{diagonal},
		InitialSetup: [][]float64{{0, 0}}, Modes: problem.StandardModes(1),
	}
	if got := mustNew(t, d).Features(); got != 0 {
		t.Errorf("got %v", got)
	}
}
