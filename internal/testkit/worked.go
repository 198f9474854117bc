package testkit

import "github.com/greenfront/greenfront/problem"

// Worked returns the example of tables 2.1 and 2.2 of Cota (2018), whose
// optimum is 93.
func Worked() *problem.Instance {
	d := problem.Data{Processing: [][]float64{{20, 25, 28, 17, 43, 9, 58}, {4, 21, 14, 32, 38, 23, 52}}}
	for _, rows := range [][][]float64{
		{
			{2, 1, 8, 1, 3, 9, 6},
			{4, 7, 6, 3, 7, 8, 4},
			{7, 3, 4, 2, 3, 5, 3},
			{3, 8, 3, 5, 5, 2, 2},
			{8, 3, 7, 9, 6, 5, 7},
			{8, 8, 1, 2, 2, 1, 9},
			{1, 4, 5, 2, 3, 5, 1},
		},
		{
			{3, 4, 6, 5, 9, 3, 2},
			{1, 2, 6, 2, 7, 7, 5},
			{2, 6, 4, 6, 8, 1, 4},
			{5, 7, 8, 3, 2, 5, 6},
			{7, 9, 5, 7, 6, 4, 8},
			{9, 3, 5, 4, 9, 8, 3},
			{3, 2, 6, 1, 5, 6, 7},
		},
	} {
		var first []float64
		for k, row := range rows {
			first = append(first, row[k])
		}
		d.Setup = append(d.Setup, Must(problem.MatrixOf(rows)))
		d.InitialSetup = append(d.InitialSetup, first)
	}
	return Must(problem.New(d))
}

// Generated returns an instance in the manner of the thesis.
func Generated(jobs, machines, modes, maxSetup int) *problem.Instance {
	recipe := problem.Recipe{Jobs: jobs, Machines: machines, Modes: modes, MaxSetup: maxSetup, Seed: 1}
	return Must(problem.Generate(recipe))
}

// Must returns v, and panics on an error that the test's own set-up rules out.
func Must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}
