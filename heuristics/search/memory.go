package search

import (
	"fmt"

	"github.com/greenfront/greenfront/internal/memory"
	"github.com/greenfront/greenfront/internal/sequence"
	"github.com/greenfront/greenfront/problem"
)

const (
	// minSteps and minPoints are the coarsest staircase and front that the search
	// works with.
	minSteps, minPoints = 16, 16
	// fixedBytes is what a thread needs whatever the instance.
	fixedBytes = 1 << 20
)

// A footprint gives the most bytes that each part of the search takes.
type footprint struct {
	jobs, machines, threads int64
	hasSetups               bool
}

// kernels counts, for each job and machine, a thread's two slots and its option,
// and what they share: the option of the aim while that grows, and a row's address.
func (f footprint) kernels() int64 {
	const slotBytes, optionBytes = 12, 48
	if f.threads == 0 {
		return 0
	}
	pairs := (f.jobs + 1) * f.machines
	return f.threads*(fixedBytes+pairs*(2*slotBytes+optionBytes)) + pairs*(2*optionBytes+8)
}

// row is one row of setups.
func (f footprint) row() int64 {
	if !f.hasSetups {
		return 0
	}
	return 4*(f.jobs+1) + 24
}

// allRows is a row for each job and machine.
func (f footprint) allRows() int64 { return (f.jobs + 1) * f.machines * f.row() }

// heldRows is the rows of each thread's schedule, which it cannot let go.
func (f footprint) heldRows() int64 { return f.threads * (f.jobs + f.machines) * f.row() }

// step is one more step for each job in a thread's last and next staircase.
func (f footprint) step() int64 { return max(1, f.threads) * 2 * 24 * f.jobs }

// point is one point's modes and orders in each thread, and its schedule.
func (f footprint) point() int64 {
	return max(1, f.threads)*(12*f.jobs+24*f.machines+100) + 16*f.jobs + 24*f.machines
}

// rows is the least for rows of setups: those held and a quarter more, or all.
func (f footprint) rows() int64 { return min(f.allRows(), f.heldRows()*5/4) }

func (f footprint) least() int64 {
	return f.kernels() + f.rows() + minSteps*f.step() + minPoints*f.point()
}

// fitMemory sizes the run by what the process may still allocate, and returns
// the number of threads that anneal, which may be 0. Of what the least footprint
// leaves, rows of setups may take a third, staircases a third of the rest, and
// points all that remains. Fewer rows cost only time; the other changes alter the
// result, and are reported.
func (r *run) fitMemory() (threads int) {
	wanted := int64(max(1, r.settings.Threads))
	f := footprint{
		jobs:      int64(r.in.Jobs()),
		machines:  int64(r.in.Machines()),
		threads:   wanted,
		hasSetups: r.setups.zeros == nil,
	}
	r.free = memory.Available(f.least() + f.allRows() + 1<<30)
	needed := f.least()
	for f.threads > 0 && f.least() > r.free.Bytes {
		needed = f.least()
		f.threads--
	}
	if f.threads == 0 {
		r.shrunk("The search has only greedy schedules, without the %s for annealing", memory.Size(needed))
	} else if f.threads < wanted {
		r.shrunk("The search ran on %d of %d threads", f.threads, wanted)
	}
	spare := max(0, r.free.Bytes-f.least())

	moreRows := min(f.allRows()-f.rows(), spare/3)
	if f.rows()+moreRows < f.allRows() {
		r.setups.maxRows = max(1, (f.rows()+moreRows-f.heldRows())/f.row())
	}
	spare -= moreRows

	if steps := minSteps + spare/3/f.step(); steps < int64(r.front.MaxChoices) {
		r.front.MaxChoices = int(steps)
		if r.in.Modes() > 1 {
			r.shrunk("The search chose among fewer combinations of modes")
		}
	}
	spare -= int64(r.front.MaxChoices-minSteps) * f.step()

	r.front.MaxPoints = int(min(minPoints+spare/f.point(), 1<<30))
	return int(f.threads)
}

// expandEnds is the search without annealing: it adds the staircases of the
// fastest schedule at hand, and of the one of least energy.
func (r *run) expandEnds() {
	for _, objective := range []problem.Objective{problem.Makespan, problem.Energy} {
		end, _ := r.front.Solution(problem.Goal{Minimize: objective})
		r.front.Expand(sequence.Orders(end.Schedule), r.goal)
	}
	r.report()
}

// partMemory bounds the exact engine's tables for one thread's part. The front
// has few points by then, so this comes out of their share.
func (r *run) partMemory() int64 {
	return max(1, min(splitMemory, r.free.Bytes/4/int64(len(r.kernels))))
}

// shrunk tells the caller what was given up for lack of memory.
func (r *run) shrunk(format string, args ...any) {
	if r.settings.Shrunk != nil {
		r.settings.Shrunk(fmt.Sprintf("%s, as %v.", fmt.Sprintf(format, args...), r.free))
	}
}
