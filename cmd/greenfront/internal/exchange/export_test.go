package exchange

import (
	"testing"

	"github.com/greenfront/greenfront/model"
	"github.com/greenfront/greenfront/problem"
)

func TestSizeLimit(t *testing.T) {
	for jobs, fits := range map[int]bool{100: true, 300: false} {
		in, err := problem.Generate(problem.Recipe{Jobs: jobs, Machines: 10, Modes: 5})
		if err != nil {
			t.Fatal(err)
		}
		if err := CheckSize(in, model.Settings{Formulation: model.Thesis}); (err == nil) != fits {
			t.Errorf("%d jobs: got %v", jobs, err)
		}
	}
}
