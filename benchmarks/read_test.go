package benchmarks

import (
	"fmt"
	"path/filepath"
	"testing"

	"github.com/greenfront/greenfront/format"
	"github.com/greenfront/greenfront/problem"
)

// BenchmarkRead reads 250 jobs × 30 machines, ten times as many setups, and a
// plant of 1,000 × 50. Equal ns/setup across sizes is linear scaling, and B/op
// bounds the memory.
func BenchmarkRead(b *testing.B) {
	layouts := []format.Layout{format.LayoutJSON, format.LayoutValladaRuiz, format.LayoutFolder, format.LayoutXLSX}
	for _, size := range [][2]int{{6, 2}, {250, 30}, {791, 30}, {1000, 50}} {
		for _, layout := range layouts {
			if n, m := size[0], size[1]; layout != format.LayoutXLSX || n <= 250 {
				b.Run(fmt.Sprintf("%dx%d/%s", n, m, layout), func(b *testing.B) { readGenerated(b, n, m, layout) })
			}
		}
	}
}

func readGenerated(b *testing.B, n, m int, layout format.Layout) {
	path := filepath.Join(b.TempDir(), "instance")
	in, err := problem.Generate(problem.Recipe{Jobs: n, Machines: m, Modes: 5, MaxSetup: 124, Seed: 1})
	if err == nil {
		err = format.WriteInstanceFile(path, in, format.WriteOptions{Layout: layout, Lossy: true})
	}
	if err != nil {
		b.Fatal(err)
	}
	last := in.Data().Setup[m-1].At(n-1, 0)
	b.ReportAllocs()
	for b.Loop() {
		in, _, err = format.ReadInstanceFile(path)
		if err != nil || in.Data().Setup[m-1].At(n-1, 0) != last {
			b.Fatalf("misread: %v", err)
		}
	}
	b.ReportMetric(b.Elapsed().Seconds()/float64(b.N), "s/read")
	b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(b.N*n*n*m), "ns/setup")
}
