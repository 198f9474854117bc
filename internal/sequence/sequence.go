// Package sequence orders the jobs of one machine. Setups depend on that order
// alone, so it can be chosen apart from the modes.
package sequence

import (
	"math"
	"math/bits"
	"slices"

	"github.com/greenfront/greenfront/problem"
)

// Setup returns the setups of running the jobs in that order.
func Setup(in *problem.Instance, machine int, order []int) int64 {
	total, last := int64(0), problem.NoJob
	for _, k := range order {
		total, last = total+in.Setup(machine, last, k), k
	}
	return total
}

// Reorder lowers the setups of an order in place. Up to span jobs it finds the
// best order; beyond, no run of span consecutive jobs can be ordered better.
// Time and memory grow as 2^span.
func Reorder(in *problem.Instance, machine int, order []int, span int) {
	span = min(span, len(order))
	if span < 2 {
		return
	}
	table := make([]int64, span<<span)
	for improved := true; improved; {
		improved = false
		for from := 0; ; from = min(from+(span+1)/2, len(order)-span) {
			improved = reorderRun(in, machine, order, from, span, table) && span < len(order) || improved
			if from+span == len(order) {
				break
			}
		}
	}
}

// reorderRun is the dynamic program of Held and Karp on order[from:from+n],
// between the jobs around it. It reports whether it found a better order.
func reorderRun(in *problem.Instance, machine int, order []int, from, n int, table []int64) bool {
	jobs, before := slices.Clone(order[from:from+n]), problem.NoJob
	if from > 0 {
		before = order[from-1]
	}
	into, exit := make([]int64, n*n), make([]int64, n) // into[k·n+j] is from j to k; j = k is from before
	for k, job := range jobs {
		for j, prev := range jobs {
			if j == k {
				prev = before
			}
			into[k*n+j] = in.Setup(machine, prev, job)
		}
		if from+n < len(order) {
			exit[k] = in.Setup(machine, job, order[from+n])
		}
	}
	// ending returns the best path over set that goes on at the given costs.
	ending := func(set uint, next []int64) (best int64, last int) {
		best = math.MaxInt64
		for rest, row := set, table[int(set)*n:]; rest != 0; rest &= rest - 1 {
			if j := bits.TrailingZeros(rest); row[j]+next[j] < best {
				best, last = row[j]+next[j], j
			}
		}
		return best, last
	}
	all := uint(1)<<n - 1
	for set := uint(1); set <= all; set++ {
		for rest := set; rest != 0; rest &= rest - 1 {
			k := bits.TrailingZeros(rest)
			table[int(set)*n+k] = into[k*n+k]
			if others := set &^ (1 << k); others != 0 {
				table[int(set)*n+k], _ = ending(others, into[k*n:])
			}
		}
	}
	old := into[0] + exit[n-1]
	for k := 1; k < n; k++ {
		old += into[k*n+k-1]
	}
	if best, _ := ending(all, exit); best >= old {
		return false
	}
	for at, set, next := n-1, all, exit; at >= 0; at-- {
		_, k := ending(set, next)
		order[from+at], set, next = jobs[k], set&^(1<<k), into[k*n:]
	}
	return true
}

// Schedule returns the jobs in those orders, each in its mode.
func Schedule(orders [][]int, modes []int32) problem.Schedule {
	tasks, s := make([]problem.Task, 0, len(modes)), make(problem.Schedule, len(orders))
	for i, order := range orders {
		for _, k := range order {
			tasks = append(tasks, problem.Task{Job: k, Mode: int(modes[k])})
		}
		s[i], tasks = tasks[:len(tasks):len(tasks)], tasks[len(tasks):]
	}
	return s
}

// Orders returns each machine's jobs in a schedule.
func Orders(s problem.Schedule) [][]int {
	orders := make([][]int, len(s))
	for i, tasks := range s {
		for _, t := range tasks {
			orders[i] = append(orders[i], t.Job)
		}
	}
	return orders
}
