// Package zones finds fronts of three or more objectives.
//
// The part of objective space that may still hold points is a union of boxes, or zones, whose
// corners are local upper bounds (Klamroth, Lacour and Vanderpooten, 2015). One solve either finds a
// point, which splits the zones that hold it, or shows a zone to be empty. Zones are independent, so
// they are solved side by side. Package prover keeps the claims: a caller asks the session which
// points are proven, and whether they are the complete front.
//
// When its context ends, each method returns what it has without error. The error is that of
// [prover.Session.Minimize]; the solutions are good even then.
package zones

import (
	"context"
	"math"
	"slices"

	"golang.org/x/sync/errgroup"

	"github.com/greenfront/greenfront/internal/prover"
)

type (
	// A Session is of a general MILP.
	Session = prover.Session[[]float64]
	// A Solution is the values of its variables.
	Solution = prover.Solution[[]float64]

	query = prover.Query[[]float64]
	point = prover.Point
)

// An exploration works through the zones of a region, the largest first.
type exploration struct {
	*Session
	region *prover.Region
	extent extent
	// capsOf returns those of the solve for a zone. Solve returns its answer, if it has one.
	capsOf func(zone point) point
	solve  func(ctx context.Context, caps point) (Solution, bool, error)
	// take removes what an answer covers from the region, and reports whether to go on.
	take func(Solution) bool
	// progress is told how many solves are done, and how many zones are left.
	progress func(done, left int)

	running []point
	tried   map[point]bool
}

// run returns once no zone is left. It reports whether every one was shown to be empty.
func (e *exploration) run(ctx context.Context) (settled bool, err error) {
	type answer struct {
		caps  point
		best  Solution
		found bool
		err   error
	}
	ctx, stop := context.WithCancel(ctx)
	defer stop()
	answers := make(chan answer)
	e.tried, settled = map[point]bool{}, true
	for goOn := true; ; {
		for goOn && len(e.running) < e.Threads() && ctx.Err() == nil {
			caps, ok := e.next(&settled)
			if !ok {
				break
			}
			e.running = append(e.running, caps)
			go func() {
				best, found, err := e.solve(ctx, caps)
				answers <- answer{caps, best, found, err}
			}()
		}
		if len(e.running) == 0 {
			return settled && err == nil && (!goOn || len(e.region.Boxes) == 0), err
		}
		a := <-answers
		e.running = slices.DeleteFunc(e.running, func(caps point) bool { return caps == a.caps })
		e.tried[a.caps] = true
		if a.found {
			goOn = e.take(a.best) && goOn
		}
		if a.err != nil && err == nil {
			err = a.err
			stop()
		}
		e.progress(len(e.tried), len(e.region.Boxes))
	}
}

// next returns the caps for the largest zone that no running solve may settle. On the way it drops
// the zones that are empty, and those that a solve has left open, which unsettle the run.
func (e *exploration) next(settled *bool) (point, bool) {
	for {
		best, most := -1, math.Inf(-1)
		for at, zone := range e.region.Boxes {
			caps := e.capsOf(zone)
			if size := e.extent.volume(caps); size > most && !slices.ContainsFunc(e.running, caps.Within) {
				best, most = at, size
			}
		}
		if best < 0 {
			return point{}, false
		}
		zone := e.region.Boxes[best]
		isEmpty := e.Empty(zone)
		if !isEmpty && !e.tried[e.capsOf(zone)] {
			return e.capsOf(zone), true
		}
		*settled = *settled && isEmpty
		e.region.Boxes = slices.Delete(e.region.Boxes, best, best+1)
	}
}

// An extent is the least value of each objective among some solutions, and its range.
type extent struct{ low, size []float64 }

// extentOf takes one solution or more. A range is at least the least difference on its axis.
func extentOf(axes []prover.Axis, solutions []Solution) (e extent) {
	for a, axis := range axes {
		low, high := math.Inf(1), math.Inf(-1)
		for _, s := range solutions {
			low, high = min(low, s.Point[a]), max(high, s.Point[a])
		}
		size := max(high-low, high-axis.Below(high))
		if axis.Discrete && high == low {
			size = max(1, math.Abs(high)) // the next float64 is too near to divide by
		}
		e.low, e.size = append(e.low, low), append(e.size, size)
	}
	return e
}

// volume is that of a box above the least values, in units of the ranges. No side counts for more than 2.
func (e extent) volume(corner point) float64 {
	volume := 1.0
	for a, low := range e.low {
		volume *= min(2, max(0, (corner[a]-low)/e.size[a]))
	}
	return volume
}

// weights makes each objective's range count alike.
func (e extent) weights() (w point) {
	for a, size := range e.size {
		w[a] = 1 / size
	}
	return w
}

// each runs so many tasks in order, side by side, until one fails.
func each(ctx context.Context, s *Session, tasks int, task func(context.Context, int) error) error {
	group, ctx := errgroup.WithContext(ctx)
	group.SetLimit(s.Threads())
	for i := 0; i < tasks && ctx.Err() == nil; i++ {
		group.Go(func() error { return task(ctx, i) })
	}
	return group.Wait()
}

// findExtremes minimises each objective, with the others breaking its ties. The query has the time
// limit of each stage.
func findExtremes(ctx context.Context, s *Session, q query) error {
	q.Caps = s.NoCaps()
	return each(ctx, s, len(s.Axes()), func(ctx context.Context, axis int) error {
		_, err := s.Lexicographic(ctx, axis, q)
		return err
	})
}

// efficient returns the least weighted sum within the query's caps, made nondominated: a weight
// of 0, or one too small for the solver to see, leaves that to further solves.
func efficient(ctx context.Context, s *Session, q query) (best Solution, found bool, err error) {
	_, err = s.Minimize(ctx, q)
	best, found = s.Least(q.Weights, q.Caps)
	if err != nil || !found || s.Nondominated(best.Point) {
		return best, found, err
	}
	q.Caps = best.Point
	_, err = s.Lexicographic(ctx, 0, q)
	if better, ok := s.Least(q.Weights, q.Caps); ok {
		best = better
	}
	return best, true, err
}

// untilUnrefuted repeats a pass after each time that a solution refutes the solver, as that drops
// its claims. That can happen twice.
func untilUnrefuted(ctx context.Context, s *Session, pass func() (bool, error)) (settled bool, err error) {
	for range 3 {
		faults := s.Report().Faults
		settled, err = pass()
		if s.Report().Faults == faults {
			return settled, err
		}
		if err != nil || ctx.Err() != nil {
			break
		}
	}
	return false, err
}
