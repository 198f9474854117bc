package method

import (
	"context"
	"errors"
	"fmt"
	"runtime"
	"slices"
	"sync"
	"time"

	"github.com/greenfront/greenfront/result"
)

// A run is one call: its options, its clock, and the result being filled in.
type run struct {
	Options
	began time.Time
	res   *result.Result
	mu    sync.Mutex // for Progress, and res while threads work
	// bySolver is true if a proof rests on a solver's word.
	bySolver bool
	// standing is nil but for one optimum, and last is the latest progress that was no message.
	standing *standing
	last     Progress
}

// start returns the run, and a context that ends at its time limit. Making the
// result counts towards that, as a large instance is slow to fingerprint.
func start(
	ctx context.Context, o Options, version string, newResult func() *result.Result,
) (*run, context.Context, context.CancelFunc) {
	r := &run{Options: o, began: time.Now(), res: newResult()}
	r.res.Run = result.Run{
		Seed: o.Seed, Threads: o.Threads, Options: map[string]string{},
		Versions: map[string]string{"greenfront": version, "go": runtime.Version()},
	}
	if o.TimeLimit == 0 {
		return r, ctx, func() {}
	}
	ctx, cancel := context.WithDeadline(ctx, r.began.Add(o.TimeLimit))
	return r, ctx, cancel
}

// use makes a method the one that runs, and that the result names.
func (r *run) use(method string) {
	r.Method, r.res.Method = method, method
	r.tell(Progress{})
}

func (r *run) tell(p Progress) {
	r.mu.Lock()
	defer r.mu.Unlock()
	r.tellLocked(p)
}

func (r *run) tellLocked(p Progress) {
	p.Method = r.Method
	if p.Message == "" {
		r.last = p
	}
	if r.standing != nil {
		r.standing.describe(&p)
	}
	if r.Progress != nil {
		r.Progress(p)
	}
}

func (r *run) advance(done float64) { r.tell(Progress{Done: done}) }

func (r *run) note(format string, args ...any) {
	r.res.Notes = append(r.res.Notes, fmt.Sprintf(format, args...))
}

// stop marks the result as partial.
func (r *run) stop(why, reason string) { r.res.Stopped, r.res.Reason = why, reason }

// stopFor marks the result as partial if ctx has ended, and reports whether it has.
func (r *run) stopFor(ctx context.Context) bool {
	deadline, limited := ctx.Deadline()
	switch {
	case reachedGap(ctx):
		r.stop(result.StoppedFinished, gapReason(r.Gap))
	case errors.Is(ctx.Err(), context.Canceled):
		r.stop(result.StoppedInterrupted, "the run was interrupted")
	case limited && time.Until(deadline) < 5*time.Millisecond:
		r.stop(result.StoppedTimeLimit, "the time limit was reached")
	default:
		return false
	}
	return true
}

// proven begins a sentence with who vouches for it.
func (r *run) proven() string {
	if r.bySolver {
		return "it is proven by the solver, within its tolerances,"
	}
	return "it is proven"
}

func (r *run) finish() *result.Result {
	isProven := func(p result.Point) bool { return p.Proven }
	if r.res.CompleteTo != nil || slices.ContainsFunc(r.res.Points, isProven) {
		r.res.Proof = result.ProofExact
		if r.bySolver {
			r.res.Proof = result.ProofSolver
		}
	}
	r.res.Version = r.res.FileVersion()
	r.res.Run.Seconds = time.Since(r.began).Round(time.Microsecond).Seconds()
	return r.res
}
