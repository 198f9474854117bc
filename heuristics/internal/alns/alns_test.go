package alns

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/greenfront/greenfront/internal/testkit"
	"github.com/greenfront/greenfront/problem"
)

func newSearch(t *testing.T, in *problem.Instance, seed uint64) *Search {
	p := Defaults()
	p.RemovalShare = float64(seed%5) / 4
	return Run(t.Context(), in, p, 0, seed, 1, func(int, *Search) {})[0]
}

func TestOperatorsKeepSchedulesValidAndCostsExact(t *testing.T) {
	for seed := range uint64(120) {
		in := testkit.Instance(seed, 12, 4)
		s := newSearch(t, in, seed)
		s.Objective = Objective{Weights: [2]float64{1, float64(seed % 2)}, TimeOnly: seed%2 == 0}
		check := func() {
			found := s.Solution()
			testkit.Values(t, in, found)
			for i, tasks := range found.Schedule {
				if load, _ := in.Load(i, tasks); load != s.load[i] {
					t.Fatalf("seed %d: machine %d has load %d, not %d", seed, i, load, s.load[i])
				}
			}
		}
		s.Construct(true)
		check()
		for pair := range operators * operators {
			s.perturb(pair/operators, pair%operators)
			check()
			for kind := range speed + 1 {
				s.sortMachines()
				was := s.Value()
				s.scan(kind)
				check()
				if s.Objective.Score(s.Value()) > s.Objective.Score(was) {
					t.Fatalf("seed %d: neighbourhood %d went from %v to %v", seed, kind, was, s.Value())
				}
			}
		}
	}
}

func TestClosedMachinesHideNoMove(t *testing.T) {
	for seed := range uint64(200) {
		s := newSearch(t, testkit.Instance(seed, 20, 6), seed)
		s.Objective = Objective{TimeOnly: true}
		s.Construct(false)
		s.Descend()
		s.Unpack(s.Pack(nil))
		for kind := range speed {
			moved := s.scan(kind)
			if moved {
				t.Fatalf("seed %d: neighbourhood %d still had a move", seed, kind)
			}
		}
	}
}

func TestAutomatonFollowsTheEquations(t *testing.T) {
	a := automaton{learned: [operators]float64{0.5, 0.1, 0.1, 0.1, 0.1, 0.1}}
	expect := func(want ...float64) {
		if !slices.EqualFunc(a.learned[:], want, func(x, y float64) bool { return math.Abs(x-y) < 1e-12 }) {
			t.Fatalf("got %v, want %v", a.learned, want)
		}
	}
	a.reward(1, 0.2)
	expect(0.4, 0.28, 0.08, 0.08, 0.08, 0.08)
	a.penalize(0, 0.02)
	expect(0.392, 0.2784, 0.0824, 0.0824, 0.0824, 0.0824)
}

func assign(n int, costs []float64) float64 {
	table := make([]option, len(costs))
	for x, c := range costs {
		table[x].cost = c
	}
	h := newMatcher(n)
	rows, ok := h.match(table)
	if !ok {
		return math.Inf(1)
	}
	total := 0.0
	for c, r := range rows {
		total += costs[r*n+c]
	}
	return total
}

func TestHungarian(t *testing.T) {
	figure := []float64{
		20, 21, 21, 15, 10,
		18, 17, 10, 16, 18,
		19, 22, 16, 19, 20,
		12, 14, 21, 11, 17,
		24, 19, 20, 12, 23,
	}
	if got := assign(5, figure); got != 65 {
		t.Errorf("figure 3.1: got %v, want 65", got)
	}
	rng := rand.New(rand.NewPCG(1, 1))
	for range 500 {
		n := 1 + rng.IntN(6)
		costs := make([]float64, n*n)
		for x := range costs {
			costs[x] = float64(rng.IntN(30) - 5)
			ineligible := rng.IntN(4) == 0
			if ineligible {
				costs[x] = math.Inf(1)
			}
		}
		var brute func(r, used int) float64
		brute = func(r, used int) float64 {
			if r == n {
				return 0
			}
			best := math.Inf(1)
			for c := range n {
				if used>>c&1 == 0 {
					best = min(best, costs[r*n+c]+brute(r+1, used|1<<c))
				}
			}
			return best
		}
		if got, want := assign(n, costs), brute(0, 0); got != want {
			t.Fatalf("%v: got %v, want %v", costs, got, want)
		}
	}
}

func TestIterationsAllocateNothing(t *testing.T) {
	s := newSearch(t, testkit.Generated(12, 3, 3, 49), 1)
	s.Objective = Objective{Weights: [2]float64{1, 1}}
	s.Construct(true)
	s.Best.Copy(s.State)
	s.Restart()
	for _, iterate := range []func(){s.Iterate, s.IteratePareto} {
		for range 2000 {
			iterate()
		}
		n := testing.AllocsPerRun(500, iterate)
		if n != 0 {
			t.Errorf("%v allocations an iteration", n)
		}
		s.Adapt(true)
		s.StartPareto()
	}
}
