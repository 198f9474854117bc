package problem

import (
	"fmt"
	"math/rand/v2"
)

// StandardModes returns the thesis's modes, fastest first, for a count of 1, 3
// or 5, and nil for any other.
func StandardModes(count int) []Mode {
	five := []Mode{{1.2, 1.5}, {1.1, 1.25}, {1, 1}, {0.9, 0.8}, {0.8, 0.6}}
	switch count {
	case 1:
		return five[2:3]
	case 3:
		return []Mode{five[0], five[2], five[4]}
	case 5:
		return five
	}
	return nil
}

// A Recipe describes a random instance in the manner of tables 5.1 and 6.2 of
// Cota (2018): processing times in 1..99, powers in 40..200 and setups in
// 1..MaxSetup, all whole and uniform.
type Recipe struct {
	Jobs, Machines int
	Modes          int // 1, 3 or 5
	MaxSetup       int // 0 for no setups
	Seed           uint64

	// Any of the fields below puts the instance on a clock, and leaves its times and
	// powers as they are. The clock is drawn round a reference schedule, which puts
	// each job, in order of release, where it ends first. So a schedule exists.

	// Step and Horizon are in minutes. With no Horizon, breaks and profiles cover
	// whole days that last at least twice as long as the jobs do without them.
	Step, Horizon float64
	// Releases lie in the first half of the time that the jobs take.
	Releases bool
	// Deadlines go to about a third of the jobs, after their reference ends.
	Deadlines bool
	// DueDates leave each job 40% to 90% of the time from its release to its
	// reference end, so some tardiness is certain. Weights are in 1..5.
	DueDates bool
	// Breaks last 15 to 60 minutes, and recur every eight hours, or more seldom if a
	// job needs that. Each machine's first is in the midst of the work.
	Breaks, Pausable bool
	Prices           PricePattern
	// Carbon gives hourly intensities that are lowest at noon.
	Carbon bool
}

// Name returns the name that [Generate] gives the instance.
func (r Recipe) Name() string {
	return fmt.Sprintf("green_%d_%d_%d_S%d_%d%s", r.Jobs, r.Machines, r.Modes, r.MaxSetup, r.Seed, r.clockSuffix())
}

// Generate draws an instance; the same recipe always gives the same one. It
// fails if a size is not positive, if the number of modes is not standard, or if
// the horizon is too short for the reference schedule or longer than ten years.
func Generate(r Recipe) (*Instance, error) {
	d := Data{Name: r.Name(), Modes: StandardModes(r.Modes)}
	switch {
	case r.Jobs < 1 || r.Machines < 1:
		return nil, fmt.Errorf("%d jobs and %d machines: at least one of each is needed", r.Jobs, r.Machines)
	case d.Modes == nil:
		return nil, fmt.Errorf("%d modes: the standard sets have 1, 3 or 5", r.Modes)
	case r.MaxSetup < 0:
		return nil, fmt.Errorf("the longest setup, %d, is negative", r.MaxSetup)
	}
	draw := r.stream(0)
	for range r.Machines {
		times := make([]float64, r.Jobs)
		for k := range times {
			times[k] = draw(1, 99)
		}
		d.Processing = append(d.Processing, times)
		d.Power = append(d.Power, draw(40, 200))
		if r.MaxSetup == 0 {
			continue
		}
		s := NewMatrix(r.Jobs)
		for j := range r.Jobs {
			for k := range r.Jobs {
				if j != k {
					s.Set(j, k, draw(1, r.MaxSetup))
				}
			}
		}
		d.Setup = append(d.Setup, s)
	}
	if r.clockSuffix() != "" {
		return r.onClock(d)
	}
	return New(d)
}

// stream returns a function that draws whole numbers from low to high. The sizes pick
// the stream, so that one seed gives a set unrelated instances. So does the feature
// that is drawn, so that asking for one does not shift the draws of another.
func (r Recipe) stream(f Features) func(low, high int) float64 {
	sizes := uint64(r.Jobs)<<44 ^ uint64(r.Machines)<<28 ^ uint64(r.Modes)<<24 ^ uint64(r.MaxSetup)
	rng := rand.NewPCG(r.Seed^uint64(f)<<32, sizes)
	return func(low, high int) float64 { return float64(low + int(rng.Uint64()%uint64(high-low+1))) }
}

// SmallSet returns the 80 recipes of the thesis's table 5.1.
func SmallSet(seed uint64) []Recipe {
	return recipes([]int{6, 8, 10, 12, 15}, []int{2, 3, 4, 5}, []int{9, 49, 99, 124}, seed)
}

// LargeSet returns the 30 recipes of the thesis's table 6.2.
func LargeSet(seed uint64) []Recipe {
	return recipes([]int{50, 100, 150, 200, 250}, []int{10, 20, 30}, []int{9, 124}, seed)
}

func recipes(jobs, machines, setups []int, seed uint64) []Recipe {
	var set []Recipe
	for _, n := range jobs {
		modes := 3
		if n >= 15 {
			modes = 5
		}
		for _, m := range machines {
			for _, s := range setups {
				set = append(set, Recipe{Jobs: n, Machines: m, Modes: modes, MaxSetup: s, Seed: seed})
			}
		}
	}
	return set
}
