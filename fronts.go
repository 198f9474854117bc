package greenfront

import (
	"context"
	"errors"

	"github.com/greenfront/greenfront/epsilon"
	"github.com/greenfront/greenfront/result"
	"github.com/greenfront/greenfront/scalar"
	"github.com/greenfront/greenfront/smartpool"
)

// sessionFront runs ε-constraint or Smart Pool under the run's checkpoint, and
// records how it went. If pooled is set, it receives each of Smart Pool's pools.
func sessionFront[S any](
	ctx context.Context, r *run, session *scalar.Session[S], pooled func([]scalar.Solution[S]),
) ([]scalar.Solution[S], error) {
	flush, err := keepCheckpoint(r, session)
	if err != nil {
		return nil, err
	}
	var front []scalar.Solution[S]
	done := 0.0
	if r.Method == SmartPool {
		front, err = smartpool.Front(ctx, session, smartpool.Settings[S]{
			Weights: r.Weights, Unscaled: r.Unscaled,
			Pooled: func(pool []scalar.Solution[S], share float64) {
				done = share
				if pooled != nil {
					pooled(pool)
				}
				r.advance(share)
			},
		})
	} else {
		front, err = epsilon.Front(ctx, session, r.epsilonSettings())
	}
	if errors.Is(err, scalar.ErrUnbounded) {
		return nil, badOptions("%w, so the front has no end; bound the variables or add the missing row", err)
	}
	if err == nil {
		err = flush()
	}
	report := session.Report()
	r.res.Complete = len(front) > 0 && session.Complete(pointsOf(front))
	if resolution, ok := session.Resolution(pointsOf(front)); ok && len(front) > 0 && !r.res.Complete {
		r.res.CompleteTo = []result.Number{result.Number(resolution[0]), result.Number(resolution[1])}
	}
	r.bySolver = report.BySolver
	settled := done == 1 && report.CutShort == 0 && report.Doubt == "" && ctx.Err() == nil
	if r.Method == Epsilon {
		settled = epsilon.Settled(session, r.epsilonSettings())
	}
	r.conclude(ctx, report, settled, err)
	return front, nil
}

func (r *run) epsilonSettings() epsilon.Settings {
	return epsilon.Settings{Points: r.Points, Random: r.RandomEpsilon, Seed: r.Seed, Progress: r.advance}
}
