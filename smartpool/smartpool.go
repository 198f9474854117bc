// Package smartpool approximates the front of a bi-objective MILP by the Smart
// Pool matheuristic of Coelho et al. (2016), as algorithm 5.1 of Cota (2018)
// gives it: solve a weighted sum for each of Scheffé's weight vectors, and keep
// the nondominated ones among all solutions that the solver meets.
package smartpool

import (
	"context"
	"sync"
	"time"

	"golang.org/x/sync/errgroup"

	"github.com/greenfront/greenfront/pareto"
	"github.com/greenfront/greenfront/scalar"
)

// Settings control [Front]. The zero value takes 20 vectors.
type Settings[S any] struct {
	// Weights is the number of weight vectors, both ends included.
	Weights int
	// Unscaled sums the objectives in their own units, as the thesis does,
	// instead of dividing each by its range.
	Unscaled bool
	// Pooled, if set, receives each solve's solutions, dominated ones too, and
	// the share of the work done. Calls do not overlap.
	Pooled func(pool []scalar.Solution[S], done float64)
}

// Front returns the nondominated pooled solutions, by rising first objective.
// Ask the session which are proven. The session's solve limit is the method's
// time limit for each vector.
//
// The two vectors at the ends are solved lexicographically. The time until the
// deadline of ctx is shared among the vectors, and what is left goes to the
// unfinished ones. When ctx ends, Front returns what it has without error. The
// error is that of [scalar.Session.Minimize]; the solutions are good even then.
func Front[S any](ctx context.Context, s *scalar.Session[S], settings Settings[S]) ([]scalar.Solution[S], error) {
	r := run[S]{Session: s, Settings: settings}
	if r.Weights == 0 {
		r.Weights = 20
	}
	err := r.pass(ctx)
	if _, limited := ctx.Deadline(); limited && err == nil && ctx.Err() == nil && r.Report().CutShort > 0 {
		r.unrationed = true
		err = r.pass(ctx)
	}
	return r.front.Items(), err
}

// Vectors returns the weights that [Front] gives to objectives of the stated
// ranges: Scheffé's, each divided by its range.
func Vectors(count int, ranges [2]float64) [][2]float64 {
	vectors := pareto.Weights(count)
	for i := range vectors {
		for a, size := range ranges {
			if size > 0 {
				vectors[i][a] /= size
			}
		}
	}
	return vectors
}

type run[S any] struct {
	*scalar.Session[S]
	Settings[S]
	front      pareto.Archive[float64, scalar.Solution[S]]
	mu         sync.Mutex
	done       int
	unrationed bool
}

// pass solves every vector; the session remembers those that are finished.
func (r *run[S]) pass(ctx context.Context) error {
	if err := r.ends(ctx); err != nil || r.front.Len() == 0 {
		return err
	}
	return r.between(ctx)
}

func (r *run[S]) limit(ctx context.Context, solves int) time.Duration {
	if r.unrationed {
		return 0
	}
	return r.Share(ctx, solves)
}

// ends solves one end after the other, so that what each starts from does not
// depend on timing.
func (r *run[S]) ends(ctx context.Context) error {
	for axis := range 2 {
		limit := r.limit(ctx, r.Weights+4*r.Threads())
		pool, err := r.Lexicographic(ctx, axis, scalar.Query[S]{Caps: scalar.NoCaps(), TimeLimit: limit, Pool: true})
		if best, ok := r.Best(axis, scalar.NoCaps()); ok {
			pool = append(pool, best)
		}
		r.announce(pool)
		r.keep(pool)
		if err != nil {
			return err
		}
	}
	return nil
}

// between solves the inner vectors in two waves, so that the second can start
// from its neighbours' answers, and the result is the same at any thread count.
func (r *run[S]) between(ctx context.Context) error {
	vectors := Vectors(r.Weights, r.ranges())
	if len(vectors) > 1 {
		vectors = vectors[1 : len(vectors)-1]
	}
	left := len(vectors)
	for wave := range 2 {
		known := r.front.Items()
		pools := make([][]scalar.Solution[S], len(vectors))
		group, ctx := errgroup.WithContext(ctx)
		group.SetLimit(r.Threads())
		for i := wave; i < len(vectors) && ctx.Err() == nil; i, left = i+2, left-1 {
			solves := left
			group.Go(func() (err error) {
				pools[i], err = r.Minimize(ctx, scalar.Query[S]{
					Weights:   vectors[i],
					Caps:      scalar.NoCaps(),
					TimeLimit: r.limit(ctx, solves),
					Pool:      true,
					Known:     known,
				})
				r.announce(pools[i])
				return err
			})
		}
		err := group.Wait()
		for _, pool := range pools {
			r.keep(pool)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// ranges returns what to divide each coordinate by.
func (r *run[S]) ranges() [2]float64 {
	if r.Unscaled {
		var perUnit [2]float64
		for a, axis := range r.Axes() {
			if axis.Step > 0 {
				perUnit[a] = 1 / axis.Step
			}
		}
		return perUnit
	}
	entries := r.front.Entries()
	first, last := entries[0], entries[len(entries)-1]
	return [2]float64{last.X - first.X, first.Y - last.Y}
}

func (r *run[S]) keep(pool []scalar.Solution[S]) {
	for _, s := range pool {
		r.front.Add(s.Point.Pareto(), s)
	}
}

func (r *run[S]) announce(pool []scalar.Solution[S]) {
	r.mu.Lock()
	defer r.mu.Unlock()
	r.done++
	if r.Pooled != nil {
		r.Pooled(pool, min(1, float64(r.done)/float64(r.Weights)))
	}
}
