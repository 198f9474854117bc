package greenfront

import (
	"context"
	"time"

	"github.com/greenfront/greenfront/exact"
	"github.com/greenfront/greenfront/problem"
)

// auditLimit is the most time for checking a solver's claims.
const auditLimit = time.Second

// auditor returns a function that holds a session's claims against the exact
// engine, where that takes a moment. Solvers do now and then call a wrong
// answer optimal, and if nothing better is known, nothing else would show it.
//
// A schedule joins the session only if it refutes a claim, which is then
// withdrawn; the function reports whether any did.
func (s *scheduling) auditor(ctx context.Context, f *formulated, session *session) func() bool {
	return func() (refuted bool) {
		if s.in.Jobs() > unaidedJobs {
			return false
		}
		// A run that was stopped still has claims to check.
		ctx, cancel := context.WithTimeout(context.WithoutCancel(ctx), auditLimit)
		defer cancel()
		var truth []problem.Solution
		settings := exact.Settings{Threads: s.Threads}
		// An instance that is too large for the engine leaves nothing to compare.
		if s.isFront {
			front, _ := exact.Front(ctx, s.in, settings)
			truth = front.Solutions
		} else if best, _ := exact.Solve(ctx, s.in, s.goal, settings); best.Found {
			truth = append(truth, best.Solution)
		}
		for _, solution := range truth {
			if session.Empty(f.point(solution.Value)) {
				_, err := session.Offer(solution.Schedule, Exact)
				refuted = refuted || err == nil
			}
		}
		return refuted
	}
}
