// Package refdata gives conformance checks and benchmarks the reference data in
// the folder that $DATA names. Every function fails the test if data is missing.
package refdata

import (
	"archive/tar"
	"bytes"
	"cmp"
	"encoding/csv"
	"errors"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/greenfront/greenfront/format"
	"github.com/greenfront/greenfront/internal/files/textio"
	"github.com/greenfront/greenfront/pareto"
	"github.com/greenfront/greenfront/problem"
)

// A Case is an instance with its complete front, in minutes and kWh rounded to
// six decimals.
type Case struct {
	Name     string
	Instance *problem.Instance
	Front    []pareto.Point[float64]
}

// A Record is a makespan instance with its published values, which are 0 where
// there is none. BestKnown is the optimum of a small instance.
type Record struct {
	Name                                string
	Load                                func() *problem.Instance
	Reference2011, BestKnown, Annealing float64
}

// Dir returns the data folder.
func Dir(tb testing.TB) string {
	tb.Helper()
	dir := os.Getenv("DATA")
	if dir == "" {
		tb.Fatal("set DATA to the absolute path of the reference data")
	}
	return dir
}

// Fronts returns the generated instances, by rising size.
func Fronts(tb testing.TB) []Case { return cases(tb, "fronts", ".json") }

// Keyed returns the keyed instances that have a front, by rising size.
func Keyed(tb testing.TB) []Case { return cases(tb, "keyed", ".dat") }

func cases(tb testing.TB, folder, ext string) []Case {
	var all []Case
	for _, path := range glob(tb, folder, "*.front.csv") {
		base := strings.TrimSuffix(path, ".front.csv")
		all = append(all, Case{Name: filepath.Base(base), Instance: load(tb, base+ext), Front: front(tb, path)})
	}
	slices.SortStableFunc(all, func(a, b Case) int {
		return cmp.Or(a.Instance.Jobs()-b.Instance.Jobs(), a.Instance.Machines()-b.Instance.Machines())
	})
	return all
}

func front(tb testing.TB, path string) (points []pareto.Point[float64]) {
	for _, row := range table(tb, path) {
		points = append(points, pareto.Point[float64]{X: number(tb, row[0]), Y: number(tb, row[1])})
	}
	return points
}

// A Knapsack is a bi-objective model's file, with its published front.
type Knapsack struct {
	Name, Path string
	Front      []pareto.Point[float64]
}

// Knapsacks returns the general models.
func Knapsacks(tb testing.TB) (all []Knapsack) {
	for _, path := range glob(tb, "biobjective", "*.lp") {
		all = append(all, Knapsack{textio.Stem(path), path, front(tb, strings.TrimSuffix(path, ".lp")+".front.csv")})
	}
	return all
}

// Small returns the 640 small instances of Vallada and Ruiz, by name.
func Small(tb testing.TB) []Record {
	packed, err := os.ReadFile(filepath.Join(Dir(tb), "vallada-ruiz", "small.tar.gz"))
	must(tb, err)
	unpacked, err := textio.Unpack(bytes.NewReader(packed))
	must(tb, err)
	var all []Record
	for archive, known := tar.NewReader(unpacked), published(tb); ; {
		entry, err := archive.Next()
		if errors.Is(err, io.EOF) {
			slices.SortFunc(all, func(a, b Record) int { return strings.Compare(a.Name, b.Name) })
			return all
		}
		must(tb, err)
		if entry.Typeflag != tar.TypeReg {
			continue
		}
		text, err := io.ReadAll(archive)
		must(tb, err)
		name := textio.Stem(entry.Name)
		r := known[name]
		r.Name = name
		r.Load = func() *problem.Instance {
			in, _, err := format.ReadInstance(bytes.NewReader(text), name)
			must(tb, err)
			return in
		}
		all = append(all, r)
	}
}

// Large returns the large instances of Vallada and Ruiz, by name.
func Large(tb testing.TB) []Record { return records(tb, glob(tb, "vallada-ruiz/large", "*.txt.gz")) }

// Proofs returns the instances of Vallada and Ruiz that have 100 and 50 jobs, by name.
func Proofs(tb testing.TB) []Record { return records(tb, glob(tb, "vallada-ruiz/proofs", "*.txt.gz")) }

// Alike returns the instances with identical or uniform machines, by name.
func Alike(tb testing.TB) []Record { return records(tb, glob(tb, "alike", "*.json")) }

// Rabadi returns the instances of Rabadi, Moraga and Al-Salem, by name.
func Rabadi(tb testing.TB) []Record { return records(tb, glob(tb, "rabadi", "*.dat")) }

func records(tb testing.TB, paths []string) []Record {
	var all []Record
	known := published(tb)
	for _, path := range paths {
		r := known[textio.Stem(path)]
		r.Name = textio.Stem(path)
		r.Load = func() *problem.Instance { return load(tb, path) }
		all = append(all, r)
	}
	return all
}

func published(tb testing.TB) map[string]Record {
	known := map[string]Record{}
	for _, row := range table(tb, filepath.Join(Dir(tb), "vallada-ruiz", "best-known.csv")) {
		known[row[0]] = Record{
			Reference2011: number(tb, row[3]),
			BestKnown:     number(tb, row[4]),
			Annealing:     number(tb, row[6]),
		}
	}
	return known
}

// Share returns the hypervolume of points as a share of the reference front's,
// both up to the worst corner of that front's box. If the reference has no area
// there, it is the share of its points that are covered.
func Share(points, reference []pareto.Point[float64]) float64 {
	_, worst := pareto.Box(reference)
	whole := pareto.Hypervolume(reference, worst)
	if whole == 0 {
		return pareto.Coverage(points, reference)
	}
	return pareto.Hypervolume(points, worst) / whole
}

func glob(tb testing.TB, folder, pattern string) []string {
	paths, err := filepath.Glob(filepath.Join(Dir(tb), folder, pattern))
	must(tb, err)
	if len(paths) == 0 {
		tb.Fatalf("%s has no %s/%s", Dir(tb), folder, pattern)
	}
	return paths
}

func load(tb testing.TB, path string) *problem.Instance {
	in, _, err := format.ReadInstanceFile(path)
	must(tb, err)
	return in
}

// table returns the rows of a CSV file below its header.
func table(tb testing.TB, path string) [][]string {
	text, err := os.ReadFile(path)
	must(tb, err)
	rows, err := csv.NewReader(bytes.NewReader(text)).ReadAll()
	must(tb, err)
	return rows[1:]
}

func number(tb testing.TB, text string) float64 {
	v, err := strconv.ParseFloat(cmp.Or(text, "0"), 64)
	must(tb, err)
	return v
}

func must(tb testing.TB, err error) {
	if err != nil {
		tb.Helper()
		tb.Fatal(err)
	}
}
