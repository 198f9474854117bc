package greenfront

import (
	"cmp"
	"fmt"

	"github.com/greenfront/greenfront/internal/bound"
	"github.com/greenfront/greenfront/internal/memory"
	"github.com/greenfront/greenfront/model"
	"github.com/greenfront/greenfront/pareto"
	"github.com/greenfront/greenfront/problem"
)

// The memory of a solve, fitted to the peaks of HiGHS in its first seconds. A
// long search for integer solutions takes more.
const (
	solverBytes  = 24 << 20 // the library, and its smallest solve
	nonzeroBytes = 300      // the model, its copy and the solver's own
	columnBytes  = 1500     // of an LP for a lower bound
)

// modelMemory returns an error if solving a MILP of that size would not fit in
// memory. The methods other than [MILP] solve one on each thread.
func (s *scheduling) modelMemory(size model.Size) error {
	solves := int64(s.Threads)
	if s.Method == MILP {
		solves = 1
	}
	if err := memory.ForSolver().Check(solverBytes + solves*nonzeroBytes*size.Nonzeros); err != nil {
		return fmt.Errorf("solving the %s model, %d at a time, needs %w", s.Formulation, solves, err)
	}
	return nil
}

// lpMemory returns an error if a lower bound's LP of that many columns would not
// fit in memory. It has no more than a column for each arc and mode.
func (s *scheduling) lpMemory(columns int) error {
	columns = min(columns, s.in.Jobs()*s.in.Machines()*(s.in.Jobs()+s.in.Modes()))
	return memory.ForSolver().Check(solverBytes + columnBytes*int64(columns))
}

// fitBoundEffort lowers the effort for the lower bound until it fits in memory,
// and reports false if none does.
func (s *scheduling) fitBoundEffort(wanted int) (effort int, fits bool) {
	room := memory.Available(bound.Bytes(s.in, wanted))
	if err := room.Check(bound.Bytes(s.in, 0)); err != nil {
		s.note("The lower bound is left out: it needs %v.", err)
		return 0, false
	}
	effort = wanted
	for bound.Bytes(s.in, effort) > room.Bytes {
		effort /= 2
	}
	if effort < wanted {
		s.note("The lower bound is weaker than it could be, as %v.", room)
	}
	return effort, true
}

// fitThesisThreads lowers the threads of one of the thesis's heuristics until
// they fit in memory. Each holds three schedules with room for every job on every
// machine and, for a front, an archive of two million numbers, which become
// tasks at the end. MOEA/D has a population as well.
func (s *scheduling) fitThesisThreads() error {
	n, m := int64(s.in.Jobs()), int64(s.in.Machines())
	thread, shared := 3*8*n*m, int64(0)
	if s.isFront {
		archive := min(2_000_000, 20_000*(n+m)) // few jobs make few points
		thread += 4 * archive
		shared = 16 * archive
	}
	if s.Method == MOEAD {
		thread += 4 * (n + m) * int64(min(max(0, cmp.Or(s.Thesis.Subproblems, 50)), 10_000))
	}
	room := memory.Available(shared + int64(s.Threads)*thread)
	if err := room.Check(shared + thread); err != nil {
		return tooLarge("%s needs %v", s.Method, err)
	}
	if threads := (room.Bytes - shared) / thread; threads < int64(s.Threads) {
		s.note("It ran on %d of %d threads, as %v.", threads, s.Threads, room)
		s.Threads = int(threads)
	}
	return nil
}

// fitFront thins a front evenly if its schedules would not fit in memory once
// they are laid out in time. It keeps both ends.
func (s *scheduling) fitFront() {
	pointBytes := int64(48*s.in.Jobs() + 48*s.in.Machines() + 400)
	room := memory.Available(int64(len(s.found)) * pointBytes)
	most := max(2, int(room.Bytes/pointBytes))
	if !s.isFront || len(s.found) <= most {
		return
	}
	var front pareto.Archive[int64, problem.Solution]
	for _, found := range s.found {
		front.Add(pareto.Point[int64]{X: found.Makespan, Y: found.Energy}, found)
	}
	kept := front.Entries()
	if len(kept) > most {
		kept = front.Thinned(2 / float64(max(1, most-2)))
		s.note("The result holds %d of the %d points found, as %v.", len(kept), front.Len(), room)
	}
	s.found = make([]problem.Solution, len(kept))
	for i, e := range kept {
		s.found[i] = e.Item
	}
}
