// Package frontier holds what is exact once jobs are assigned to machines: the
// best order on a machine, which decides its setups, and the staircase of its
// choices of modes, which trade time against energy.
package frontier

import (
	"sort"

	"github.com/greenfront/greenfront/problem"
)

// A Choice is one nondominated choice of modes. Time leaves out setups.
type Choice struct {
	Time, Energy int64
	parent, mode int32
}

// A Frontier is the nondominated steps of some jobs on a machine, by rising time.
// It is immutable.
type Frontier struct {
	Choices []Choice
	// Size counts the steps of this stair and of those that it was built on.
	Size int
	job  int
	prev *Frontier
}

// Empty returns the stair of no jobs.
func Empty() *Frontier { return &Frontier{Choices: []Choice{{}}} }

// A Builder extends stairs, and reuses its scratch space. The zero Builder is ready.
type Builder struct {
	a, b []Choice
}

// Add returns the stair of s's jobs and one more. With a grain above 1 it
// keeps only both ends and the cheapest step in each stretch of that many ticks.
func (b *Builder) Add(s *Frontier, in *problem.Instance, machine, job int, grain int64) *Frontier {
	b.a = b.a[:0]
	for l := range in.Modes() {
		shift := Choice{Time: in.Duration(machine, job, l), Energy: in.Energy(machine, job, l), mode: int32(l)}
		b.a, b.b = merge(b.b[:0], b.a, s.Choices, shift), b.a
	}
	if grain > 1 {
		b.a = thin(b.a, grain)
	}
	return &Frontier{Choices: append([]Choice(nil), b.a...), Size: s.Size + len(b.a), job: job, prev: s}
}

// merge appends the nondominated steps among a, and base moved by shift.
func merge(out, a, base []Choice, shift Choice) []Choice {
	least := int64(1<<63 - 1)
	i := 0
	for j := range base {
		next := Choice{base[j].Time + shift.Time, base[j].Energy + shift.Energy, int32(j), shift.mode}
		for ; i < len(a) && (a[i].Time < next.Time || a[i].Time == next.Time && a[i].Energy <= next.Energy); i++ {
			if a[i].Energy < least {
				out, least = append(out, a[i]), a[i].Energy
			}
		}
		if next.Energy < least {
			out, least = append(out, next), next.Energy
		}
	}
	for _, step := range a[i:] {
		if step.Energy < least {
			out, least = append(out, step), step.Energy
		}
	}
	return out
}

func thin(steps []Choice, grain int64) []Choice {
	kept := steps[:1]
	edge := steps[0].Time
	for _, step := range steps[1:] {
		if step.Time <= edge {
			kept[len(kept)-1] = step
			continue
		}
		kept, edge = append(kept, step), step.Time+grain-1
	}
	return kept
}

// Within returns the index of the cheapest step of at most that time, or -1.
func (s *Frontier) Within(time int64) int {
	return sort.Search(len(s.Choices), func(i int) bool { return s.Choices[i].Time > time }) - 1
}

// setModes writes each job's mode in the step to modes[job].
func (s *Frontier) setModes(step int, modes []int32) {
	for ; s.prev != nil; s = s.prev {
		modes[s.job], step = s.Choices[step].mode, int(s.Choices[step].parent)
	}
}
