// Package epsilon finds the front of a bi-objective MILP by the ε-constraint
// method of Haimes, Lasdon and Wismer (1971): minimise the first objective
// subject to the second being at most ε, for a series of ε.
package epsilon

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"sync"
	"time"

	"golang.org/x/sync/errgroup"

	"github.com/greenfront/greenfront/pareto"
	"github.com/greenfront/greenfront/scalar"
)

// All asks for every nondominated point, as [Settings.Points].
const All = -1

// ErrContinuous is returned when [All] is asked of two continuous objectives,
// whose front may hold whole segments.
var ErrContinuous = errors.New("both objectives are continuous, so the front may have infinitely many points")

// Settings control [Front]. The zero value takes ten evenly spaced ε.
type Settings struct {
	// Points is the number of ε, both ends included, or [All].
	Points int
	// Random draws the ε between the ends uniformly, from Seed.
	Random bool
	Seed   uint64
	// CapFirst makes [All] cap the first objective and minimise the second. The front
	// is the same, and comes sooner if the first is the easier one to cap.
	CapFirst bool
	// Progress, if set, is told the share of the work done.
	Progress func(done float64)
}

// passes bounds how often unsettled ε are tried: with a share of the time, with
// all that is left, and after each of the two times that a solver can be refuted.
const passes = 4

// Front returns the best solution known for each ε, by rising first objective.
// Ask the session which are proven, and whether they are the complete front.
//
// Both ends are found lexicographically, and no ε whose answer is already
// settled is solved. When ctx ends, Front returns what it has without error.
// The error is [ErrContinuous] or that of [scalar.Session.Minimize]; the
// solutions are good even then.
func Front[S any](ctx context.Context, s *scalar.Session[S], settings Settings) ([]scalar.Solution[S], error) {
	r := newRun(s, settings)
	if axes := s.Axes(); r.Points == All && !axes[0].Finite() && !axes[1].Finite() {
		return nil, ErrContinuous
	}
	for pass := range passes {
		before := s.Report()
		_, hurried := ctx.Deadline()
		err := r.pass(ctx, pass == 0)
		after := s.Report()
		retry := after.Faults > before.Faults || pass == 0 && hurried && after.CutShort > 0
		if err != nil || ctx.Err() != nil || !retry {
			return r.answers(), err
		}
	}
	return r.answers(), nil
}

// Settled reports whether the session has proven all that [Front] asks for
// under those settings.
func Settled[S any](s *scalar.Session[S], settings Settings) bool {
	r := newRun(s, settings)
	answers := r.answers()
	settled := s.Optimal(0, scalar.NoCaps()) && s.Optimal(1, scalar.NoCaps())
	for _, answer := range answers {
		settled = settled && s.Nondominated(answer.Point)
	}
	if len(answers) == 0 {
		return settled
	}
	if r.Points != All {
		return settled && !slices.ContainsFunc(r.caps(), func(caps scalar.Point) bool { return !s.Optimal(0, caps) })
	}
	capped := r.walkedAxis()
	for _, answer := range answers {
		caps := scalar.NoCaps()
		caps[capped] = s.Axes()[capped].Below(answer.Point[capped])
		settled = settled && s.Optimal(1-capped, caps)
	}
	return settled
}

func newRun[S any](s *scalar.Session[S], settings Settings) *run[S] {
	if settings.Points == 0 {
		settings.Points = 10
	}
	return &run[S]{Session: s, Settings: settings}
}

type run[S any] struct {
	*scalar.Session[S]
	Settings
	mu   sync.Mutex
	done float64
}

func (r *run[S]) pass(ctx context.Context, rationed bool) error {
	limit := func(solves int) time.Duration {
		if rationed {
			return r.Share(ctx, solves)
		}
		return 0
	}
	r.done = 0
	endLimit := limit(2 * max(4, r.Points))
	err := r.each(ctx, 2, func(ctx context.Context, axis int) error {
		_, err := r.Lexicographic(ctx, axis, scalar.Query[S]{Caps: scalar.NoCaps(), TimeLimit: endLimit})
		return err
	})
	if err != nil || len(r.Known()) == 0 {
		return err
	}
	if r.Points == All {
		return r.walk(ctx)
	}
	caps := r.caps()
	return r.each(ctx, len(caps), func(ctx context.Context, i int) error {
		defer r.advance(1 / float64(len(caps)))
		_, err := r.Lexicographic(ctx, 0, scalar.Query[S]{Caps: caps[i], TimeLimit: limit(2 * (len(caps) - i))})
		return err
	})
}

// each runs the tasks in order, side by side, until one fails.
func (r *run[S]) each(ctx context.Context, tasks int, task func(context.Context, int) error) error {
	group, ctx := errgroup.WithContext(ctx)
	group.SetLimit(r.Threads())
	for i := 0; i < tasks && ctx.Err() == nil; i++ {
		group.Go(func() error { return task(ctx, i) })
	}
	return group.Wait()
}

func (r *run[S]) advance(share float64) {
	r.mu.Lock()
	defer r.mu.Unlock()
	r.done += share
	if r.Progress != nil {
		r.Progress(min(r.done, 1))
	}
}

// span returns the range of an objective over the known front.
func (r *run[S]) span(axis int) (low, high float64) {
	least, _ := r.Best(axis, scalar.NoCaps())
	most, _ := r.Best(1-axis, scalar.NoCaps())
	return least.Point[axis], most.Point[axis]
}

// caps returns a box for each ε.
func (r *run[S]) caps() []scalar.Point {
	low, high := r.span(1)
	var caps []scalar.Point
	for _, eps := range Values(low, high, r.Settings) {
		if r.Axes()[1].Step > 0 {
			eps = math.Floor(eps)
		}
		caps = append(caps, scalar.Point{math.Inf(1), eps})
	}
	return slices.Compact(caps)
}

// Values returns the ε that [Front] takes between two ends, from high to low.
func Values(low, high float64, s Settings) []float64 {
	rng := rand.New(rand.NewPCG(s.Seed, 0))
	values := []float64{high}
	for i := 1; i < s.Points-1; i++ {
		if s.Random {
			values = append(values, low+(high-low)*rng.Float64())
		} else {
			values = append(values, high-(high-low)*float64(i)/float64(s.Points-1))
		}
	}
	if s.Points > 1 {
		values = append(values, low)
	}
	slices.Sort(values)
	slices.Reverse(values)
	return values
}

// walk finds every point. It cuts the range of a finite objective into
// bands, and in each sets ε one step below the last point found. A weakly
// dominated point needs no second stage here: the next step replaces it.
func (r *run[S]) walk(ctx context.Context) error {
	capped := r.walkedAxis()
	low, high := r.span(capped)
	bands := 1
	if r.Threads() > 1 {
		bands = 4 * r.Threads()
	}
	axis := r.Axes()[capped]
	edge := func(band int) float64 {
		if band == bands {
			return low
		}
		v := high - (high-low)*float64(band)/float64(bands)
		if axis.Step > 0 {
			return math.Floor(v)
		}
		return v
	}
	return r.each(ctx, bands, func(ctx context.Context, band int) error {
		q := scalar.Query[S]{Caps: scalar.NoCaps()}
		q.Weights[1-capped] = 1
		for last := edge(band); last > edge(band+1) && ctx.Err() == nil; {
			q.Caps[capped] = axis.Below(last)
			if _, err := r.Minimize(ctx, q); err != nil {
				return err
			}
			best, ok := r.Best(1-capped, q.Caps)
			if !ok { // exact arithmetic has ruled out the far end
				return nil
			}
			r.advance((last - max(best.Point[capped], edge(band+1))) / (high - low))
			last = best.Point[capped]
		}
		return nil
	})
}

func (r *run[S]) walkedAxis() int {
	if axes := r.Axes(); !axes[1].Finite() || r.CapFirst && axes[0].Finite() {
		return 0
	}
	return 1
}

func (r *run[S]) answers() []scalar.Solution[S] {
	known := r.Known()
	if len(known) == 0 {
		return nil
	}
	if r.Points == All {
		return r.distinct(known)
	}
	var front pareto.Archive[float64, scalar.Solution[S]]
	for _, caps := range r.caps() {
		if best, ok := r.Best(0, caps); ok {
			// With a continuous objective, the second stage's answer lies a hair further.
			best, _ = r.Best(1, scalar.Point{best.Point[0], caps[1]})
			front.Add(best.Point.Pareto(), best)
		}
	}
	return front.Items()
}

// distinct drops each solution that is better than the one kept before it only
// by round-off on a continuous axis.
func (r *run[S]) distinct(known []scalar.Solution[S]) []scalar.Solution[S] {
	capped := r.walkedAxis()
	if capped == 1 {
		slices.Reverse(known)
	}
	kept := known[:1]
	for _, s := range known[1:] {
		clearly := r.Axes()[1-capped].Below(kept[len(kept)-1].Point[1-capped])
		if s.Point[1-capped] <= clearly || r.Nondominated(s.Point) {
			kept = append(kept, s)
		}
	}
	if capped == 1 {
		slices.Reverse(kept)
	}
	return kept
}
