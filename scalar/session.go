package scalar

import (
	"context"
	"errors"
	"io"
	"slices"
	"sync"
	"time"

	"github.com/greenfront/greenfront/pareto"
	"github.com/greenfront/greenfront/solver"
)

// ErrUnbounded is returned when an objective can improve without end.
var ErrUnbounded = errors.New("an objective is unbounded")

// Settings control a session. The zero value makes one solve at a time, each
// from the best known solution and without a time limit.
type Settings struct {
	// Threads is how many solves the methods run side by side.
	Threads int
	// SolveLimit limits each MILP solve; 0 is none.
	SolveLimit time.Duration
	// Cold gives the solver nothing that is known: no start and no bound.
	Cold bool
	// NoHeuristics turns the solver's own heuristics off when a solution is known.
	NoHeuristics bool
	Seed         uint64
	// Log receives the solver's own log.
	Log io.Writer
}

// A Session is one problem, one solver, and all that is known so far. It is
// safe for concurrent use.
type Session[S any] struct {
	problem  Problem[S]
	solver   solver.Solver
	settings Settings
	axes     [2]Axis
	save     func() error

	mu         sync.Mutex
	known      pareto.Archive[float64, Solution[S]]
	ledger     ledger
	pools      map[string][]Solution[S] // by query, for checkpoints
	unfinished map[string]bool
	report     Report
}

// A Report tells how a session's solves went.
type Report struct {
	Solves int
	// CutShort counts the queries that a time limit ended when last asked.
	CutShort int
	// Faults counts the solver's claims that a solution refuted. After the
	// first, presolve is off.
	Faults int
	// Doubt says why some solve that ran to its end proved nothing.
	Doubt  string
	Starts []Start
	// FirstSolution is how long the first solve that had one took to hold a solution.
	FirstSolution *time.Duration
}

// A Start records the solution that one solve began from.
type Start struct {
	Weights     [2]float64
	Caps, Point Point
	Source      string
	// Accepted is the solver's own word that it took the start.
	Accepted bool
}

// NewSession returns a session that knows nothing yet.
func NewSession[S any](p Problem[S], s solver.Solver, settings Settings) *Session[S] {
	settings.Threads = max(1, settings.Threads)
	return &Session[S]{
		problem: p, solver: s, settings: settings, axes: p.Axes(),
		ledger: ledger{axes: p.Axes()}, pools: map[string][]Solution[S]{}, unfinished: map[string]bool{},
	}
}

// Axes returns the problem's axes.
func (s *Session[S]) Axes() [2]Axis { return s.axes }

// Threads returns how many solves may run side by side.
func (s *Session[S]) Threads() int { return s.settings.Threads }

// Share returns the time for each of a number of solves, if all are to end
// before the deadline of ctx. It is 0, no limit, without a deadline.
func (s *Session[S]) Share(ctx context.Context, solves int) time.Duration {
	deadline, ok := ctx.Deadline()
	if !ok {
		return 0
	}
	rounds := max(1, (solves+s.settings.Threads-1)/s.settings.Threads)
	return max(time.Millisecond, time.Until(deadline)/time.Duration(rounds))
}

// Offer evaluates item and adds it to what is known. It fails if item is no solution.
func (s *Session[S]) Offer(item S, source string) (Solution[S], error) {
	p, err := s.problem.Evaluate(item)
	if err != nil {
		return Solution[S]{}, err
	}
	found := Solution[S]{Point: p, Item: item, Source: source}
	s.mu.Lock()
	defer s.mu.Unlock()
	s.known.Add(p.Pareto(), found)
	if s.ledger.withdraw(p) {
		s.report.Faults++
	}
	return found, nil
}

// Known returns the nondominated solutions found, by rising first objective.
func (s *Session[S]) Known() []Solution[S] {
	s.mu.Lock()
	defer s.mu.Unlock()
	return s.known.Items()
}

// Best returns the known solution within caps that is least on the axis.
func (s *Session[S]) Best(axis int, caps Point) (Solution[S], bool) {
	s.mu.Lock()
	defer s.mu.Unlock()
	caps = s.ledger.shifted(caps, 1)
	e, ok := s.known.LeastX(caps[1])
	if axis == 1 {
		e, ok = s.known.LeastY(caps[0])
	}
	return e.Item, ok && e.Covers(caps.Pareto())
}

// Empty reports whether it is proven that no solution lies within box.
func (s *Session[S]) Empty(box Point) bool {
	s.mu.Lock()
	defer s.mu.Unlock()
	return s.ledger.empty(box)
}

// Optimal reports whether the query of [Session.Best] is settled: its answer
// is proven least, or it is proven to have none.
func (s *Session[S]) Optimal(axis int, caps Point) bool {
	if best, ok := s.Best(axis, caps); ok {
		caps[axis] = s.axes[axis].Below(best.Point[axis])
	}
	return s.Empty(caps)
}

// Bound returns a coordinate that no solution within caps beats on the axis,
// or -Inf.
func (s *Session[S]) Bound(axis int, caps Point) float64 {
	s.mu.Lock()
	defer s.mu.Unlock()
	return s.ledger.bound(axis, caps[1-axis])
}

// Nondominated reports whether it is proven that nothing dominates p.
func (s *Session[S]) Nondominated(p Point) bool {
	s.mu.Lock()
	defer s.mu.Unlock()
	return s.ledger.nondominated(p)
}

// Complete reports whether it is proven that the points, by rising first
// objective, are the whole front. It is never true with a continuous axis.
func (s *Session[S]) Complete(points []Point) bool {
	s.mu.Lock()
	defer s.mu.Unlock()
	return s.ledger.complete(points)
}

// Report returns how the solves have gone so far.
func (s *Session[S]) Report() Report {
	s.mu.Lock()
	defer s.mu.Unlock()
	r := s.report
	r.Starts, r.CutShort = slices.Clone(r.Starts), len(s.unfinished)
	return r
}

func (s *Session[S]) markCutShort(query string, cutShort bool) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if delete(s.unfinished, query); cutShort {
		s.unfinished[query] = true
	}
}

// record changes the report.
func (s *Session[S]) record(change func(*Report)) {
	s.mu.Lock()
	defer s.mu.Unlock()
	change(&s.report)
}

// claim notes that box is empty. If a known solution refutes that, it counts a
// fault instead, and reports false.
func (s *Session[S]) claim(box Point) bool {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.known.Covers(s.ledger.shifted(box, -2).Pareto()) {
		s.report.Faults++
		return false
	}
	s.ledger.claim(box)
	return true
}
