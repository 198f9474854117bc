package refdata

import (
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/greenfront/greenfront/result"
)

// A Model is an integer program of two objectives or more, with its published front in
// lexicographic order.
type Model struct {
	Name, Path string
	Front      [][]float64
}

// Models returns those of the folder multiobjective.
func Models(tb testing.TB) (models []Model) {
	for _, path := range glob(tb, "multiobjective", "*.lp") {
		stem := strings.TrimSuffix(path, ".lp")
		m := Model{Name: filepath.Base(stem), Path: path}
		for _, row := range table(tb, stem+".front.csv") {
			var point []float64
			for _, cell := range row {
				point = append(point, number(tb, cell))
			}
			m.Front = append(m.Front, point)
		}
		slices.SortFunc(m.Front, slices.Compare)
		models = append(models, m)
	}
	return models
}

// IsFrontOf reports whether a result is complete, and has just the published points.
func (m Model) IsFrontOf(res *result.Result) bool {
	return res.Complete && slices.EqualFunc(res.Points, m.Front, func(p result.Point, want []float64) bool {
		return slices.EqualFunc(p.Objectives, want, func(a result.Number, b float64) bool { return float64(a) == b })
	})
}
