// Package testkit gives tests awkward small instances, and their true fronts
// by enumeration.
package testkit

import (
	"fmt"
	"math/rand/v2"
	"slices"

	"github.com/greenfront/greenfront/pareto"
	"github.com/greenfront/greenfront/problem"
)

// Instance returns a random instance with energy and at most the given sizes.
// Across seeds it covers one machine, more machines than jobs, zero times,
// decimals, no setups, first-job setups, ineligible pairs, and modes that are
// dominated, repeated or not convex.
func Instance(seed uint64, maxJobs, maxMachines int) *problem.Instance {
	in, err := problem.New(Data(seed, maxJobs, maxMachines))
	if err != nil {
		panic(err) // Data is valid by construction
	}
	return in
}

// Data returns the data of [Instance].
func Data(seed uint64, maxJobs, maxMachines int) problem.Data {
	rng := rand.New(rand.NewPCG(seed, 1))
	n, m := 1+max(rng.IntN(maxJobs), rng.IntN(maxJobs)), 1+rng.IntN(maxMachines)
	zeros := []float64{0, 0, 0.2, 0.7}[rng.IntN(4)]
	parts := []int{1, 1, 1, 4, 10}[rng.IntN(5)]
	number := func(most int) float64 {
		if rng.Float64() < zeros {
			return 0
		}
		return float64(1+rng.IntN(most*parts)) / float64(parts)
	}
	table := func(rows, most int) [][]float64 {
		t := make([][]float64, rows)
		for i := range t {
			for range n {
				t[i] = append(t[i], number(most))
			}
		}
		return t
	}
	d := problem.Data{Name: fmt.Sprint("random", seed), Processing: table(m, 40), Modes: modes(rng)}
	if most := []int{0, 5, 20, 60, 60}[rng.IntN(5)]; most > 0 {
		for range m {
			s, _ := problem.MatrixOf(table(n, most)) // square by construction
			d.Setup = append(d.Setup, s)
		}
	}
	if rng.IntN(2) == 0 {
		d.InitialSetup = table(m, 20)
	}
	for range m {
		d.Power = append(d.Power, float64(40+rng.IntN(161)))
	}
	if rng.IntN(3) == 0 {
		for k := range n {
			keep := rng.IntN(m)
			for i := range m {
				if i != keep && rng.IntN(3) == 0 {
					d.Processing[i][k] = problem.Ineligible()
				}
			}
		}
	}
	return d
}

func modes(rng *rand.Rand) []problem.Mode {
	switch rng.IntN(4) {
	case 0:
		return nil
	case 1:
		return problem.StandardModes(3)
	}
	odd := make([]problem.Mode, 2+rng.IntN(2))
	for l := range odd {
		odd[l] = problem.Mode{Speed: []float64{0.5, 0.8, 1, 1.25, 2}[rng.IntN(5)], Power: float64(1+rng.IntN(8)) / 4}
	}
	return odd
}

// Front returns the true front by rising makespan. It tries every order and
// every choice of modes of every set of jobs on each machine, and then every
// assignment, so it suits about seven jobs.
func Front(in *problem.Instance) []problem.Value {
	type point = pareto.Point[int64]
	sets := 1 << in.Jobs()
	reach := make([][]point, sets) // by the set of jobs on the machines so far
	reach[0] = []point{{}}
	for i := range in.Machines() {
		own := machineFronts(in, i)
		next := make([][]point, sets)
		for a := range sets {
			for b := range sets {
				if a&b != 0 {
					continue
				}
				for _, p := range reach[a] {
					for _, q := range own[b] {
						next[a|b] = append(next[a|b], point{X: max(p.X, q.X), Y: p.Y + q.Y})
					}
				}
				next[a|b] = pareto.Filter(next[a|b])
			}
		}
		reach = next
	}
	var front []problem.Value
	for _, p := range reach[sets-1] {
		front = append(front, problem.Value{Makespan: p.X, Energy: p.Y})
	}
	return front
}

func machineFronts(in *problem.Instance, machine int) [][]pareto.Point[int64] {
	archives := make([]pareto.Archive[int64, struct{}], 1<<in.Jobs())
	var extend func(set, last int, p pareto.Point[int64])
	extend = func(set, last int, p pareto.Point[int64]) {
		archives[set].Add(p, struct{}{})
		for k := range in.Jobs() {
			if set>>k&1 == 1 || !in.Eligible(machine, k) {
				continue
			}
			for l := range in.Modes() {
				extend(set|1<<k, k, pareto.Point[int64]{
					X: p.X + in.Setup(machine, last, k) + in.Duration(machine, k, l),
					Y: p.Y + in.Energy(machine, k, l),
				})
			}
		}
	}
	extend(0, problem.NoJob, pareto.Point[int64]{})
	fronts := make([][]pareto.Point[int64], len(archives))
	for set := range archives {
		for _, e := range archives[set].Entries() {
			fronts[set] = append(fronts[set], e.Point)
		}
	}
	return fronts
}

// Optimum returns the best value on a front for the goal, if any is within its caps.
func Optimum(front []problem.Value, g problem.Goal) (problem.Value, bool) {
	within := slices.DeleteFunc(slices.Clone(front), func(v problem.Value) bool { return !g.Admits(v) })
	if len(within) == 0 {
		return problem.Value{}, false
	}
	if g.Minimize == problem.Energy {
		return within[len(within)-1], true
	}
	return within[0], true
}

// Goal returns a random goal whose caps lie on or just below points of the front.
func Goal(rng *rand.Rand, front []problem.Value) problem.Goal {
	g := problem.Goal{Minimize: problem.Objective(rng.IntN(2))}
	if rng.IntN(2) == 0 {
		g.MaxMakespan = problem.AtMost(front[rng.IntN(len(front))].Makespan - rng.Int64N(2))
	}
	if rng.IntN(2) == 0 {
		g.MaxEnergy = problem.AtMost(front[rng.IntN(len(front))].Energy - rng.Int64N(2))
	}
	return g
}
