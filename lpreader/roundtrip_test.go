package lpreader_test

import (
	"bytes"
	"cmp"
	"fmt"
	"io"
	"math"
	"math/rand/v2"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/greenfront/greenfront/lpreader"
	"github.com/greenfront/greenfront/lpwriter"
	"github.com/greenfront/greenfront/milp"
)

var writers = map[string]func(io.Writer, *milp.Model) error{"lp": lpwriter.WriteLP, "mps": lpwriter.WriteMPS}

var awkwardNames = []string{
	"", "x", "x", "x1", "x_2", "end", "Free", "st", "RHS", "e1", "inflow", "7up", "<script>", "=1+1", `Peça 3, "A"`,
	"a\nEnd", "objective_constant", strings.Repeat("long", 30), strings.Repeat("long", 31),
}

func randomModel(seed uint64) *milp.Model {
	rng := rand.New(rand.NewPCG(seed, 6))
	number := func() float64 {
		return []float64{
			0, 1, -1, float64(rng.IntN(200) - 100), rng.NormFloat64(), rng.NormFloat64() * math.Pow10(rng.IntN(50)-34),
		}[rng.IntN(6)]
	}
	sides := func(round func(float64) float64) (float64, float64) {
		a, b := round(number()), round(number())
		lows := []float64{min(a, b), min(a, b), math.Inf(-1), max(a, b)}
		highs := []float64{max(a, b), math.Inf(1)}
		return lows[rng.IntN(4)], highs[rng.IntN(2)]
	}
	same := func(v float64) float64 { return v }
	m := &milp.Model{
		Name:    "random",
		Comment: strings.Repeat("é", rng.IntN(300)) + "\rEnd\nENDATA " + strings.Repeat("word ", rng.IntN(99)),
	}
	for range rng.IntN(25) {
		v, round := milp.Var{Name: awkwardNames[rng.IntN(len(awkwardNames))], Integer: rng.IntN(2) == 0}, same
		if v.Integer {
			round = math.Round
		}
		v.Lower, v.Upper = sides(round)
		m.Vars = append(m.Vars, v)
	}
	sum := func() (e milp.Expr) {
		for _, j := range rng.Perm(len(m.Vars))[:rng.IntN(len(m.Vars)+1)] {
			e = e.Plus(number(), j)
		}
		return e
	}
	for i := range rng.IntN(6) {
		r := milp.Row{Name: fmt.Sprint("r", i), Terms: sum()}
		r.Lower, r.Upper = sides(same)
		if math.IsInf(r.Lower, 0) && math.IsInf(r.Upper, 0) {
			r.Lower, r.Upper = 2, 1
		}
		m.Rows = append(m.Rows, r)
	}
	for i := range 1 + rng.IntN(2) {
		m.Objectives = append(m.Objectives,
			milp.Objective{Name: fmt.Sprint("goal", i), Terms: sum(), Constant: number(), Maximize: rng.IntN(2) == 0})
	}
	return m
}

// show spells a model exactly, but for the order of terms and the sign of zero.
func show(m *milp.Model) string {
	var b strings.Builder
	sum := func(e milp.Expr) {
		byVar := func(s, t milp.Term) int { return cmp.Compare(s.Var, t.Var) }
		for _, t := range slices.SortedFunc(slices.Values(e), byVar) {
			fmt.Fprintf(&b, " %v*%s", t.Coef, m.Vars[t.Var].Name)
		}
	}
	for _, o := range m.Objectives {
		fmt.Fprintf(&b, "%s %s: %v", map[bool]string{true: "max", false: "min"}[o.Maximize], o.Name, o.Constant+0)
		sum(o.Terms)
		b.WriteString("; ")
	}
	for _, r := range m.Rows {
		fmt.Fprintf(&b, "%s[%v,%v]:", r.Name, r.Lower+0, r.Upper+0)
		sum(r.Terms)
		b.WriteString("; ")
	}
	for _, v := range m.Vars {
		fmt.Fprintf(&b, "%s[%v,%v]%s ", v.Name, v.Lower+0, v.Upper+0, map[bool]string{true: "int"}[v.Integer])
	}
	return strings.TrimSpace(b.String())
}

func withFileNames(m *milp.Model) *milp.Model {
	c := *m
	c.Vars = slices.Clone(m.Vars)
	for j, name := range lpwriter.Names(m) {
		c.Vars[j].Name = name
	}
	return &c
}

func TestWriteThenReadGivesTheSameModel(t *testing.T) {
	for seed := range uint64(1000) {
		m := randomModel(seed)
		for format, write := range writers {
			var first, second bytes.Buffer
			if err := cmp.Or(write(&first, m), write(&second, m)); err != nil {
				t.Fatal(err)
			}
			text := first.String()
			if text != second.String() {
				t.Fatalf("seed %d, %s: two writes differ", seed, format)
			}
			for line := range strings.Lines(text) {
				if len(line) > 255 {
					t.Fatalf("seed %d, %s: a line of %d bytes", seed, format, len(line))
				}
			}
			got, err := lpreader.Read(&first)
			if err != nil {
				t.Fatalf("seed %d: %v\n%s", seed, err, text)
			}
			if want := withFileNames(m); show(got) != show(want) || got.Name != m.Name {
				t.Fatalf("seed %d:\n got %s\nwant %s\n%s", seed, show(got), show(want), text)
			}
		}
	}
}

func TestFilesByExtension(t *testing.T) {
	m := randomModel(3)
	for _, name := range []string{"m.lp", "m.MPS", "m.lp.gz", "m.mps.GZ"} {
		path := filepath.Join(t.TempDir(), name)
		if err := lpwriter.WriteFile(path, m); err != nil {
			t.Fatal(err)
		}
		got, err := lpreader.ReadFile(path)
		if err != nil || !lpreader.IsModelFile(path) || show(got) != show(withFileNames(m)) {
			t.Errorf("%s did not read back: %v", name, err)
		}
	}
}

func TestStartsReadBack(t *testing.T) {
	m := &milp.Model{}
	m.Minimize("cost", milp.Expr{}.Plus(2, m.Binary("a b")).Plus(1, m.Continuous("c", 0, 1)))
	m.Objectives[0].Constant = 3
	for _, format := range []lpwriter.StartFormat{lpwriter.Gurobi, lpwriter.CPLEX, lpwriter.HiGHS, lpwriter.CBC} {
		var b bytes.Buffer
		if err := lpwriter.WriteStart(&b, m, []float64{1, 0.1}, format); err != nil {
			t.Fatal(err)
		}
		got, err := lpreader.ReadSolutions(&b)
		if err != nil || !strings.EqualFold(got[0].Solver, string(format)) ||
			fmt.Sprint(got[0].Values) != "map[a_b:1 c:0.1 objective_constant:1]" {
			t.Errorf("%s: got %v, %v", format, got, err)
		}
	}
}
