package method

import (
	"context"

	"github.com/greenfront/greenfront/epsilon"
	"github.com/greenfront/greenfront/internal/prover"
	"github.com/greenfront/greenfront/internal/zones"
)

// frontOfMany is for three objectives or more.
func (j *modelJob) frontOfMany(ctx context.Context) error {
	if j.RandomEpsilon {
		return badOptions("ε can be drawn at random only with two objectives")
	}
	s := prover.NewSession(j.problem, j.backend, j.settings())
	flush, err := keepCheckpoint(j.run, s, s.Axes(), func() int { return len(s.Known()) })
	if err != nil {
		return err
	}
	front, settled, err := Named(j.Method).frontOfMany(ctx, j.run, s)
	if err := unbounded(err); err != nil {
		return err
	}
	if err == nil {
		err = flush()
	}
	report := s.Report()
	j.bySolver = report.BySolver
	if s.Empty(s.NoCaps()) {
		return j.infeasible()
	}
	var points []prover.Point
	for _, found := range front {
		points = append(points, found.Point)
		j.add(found.Item, s.Nondominated(found.Point))
	}
	resolution, resolved := s.Resolution(points)
	j.recordCompleteness(len(front), s.Complete(points), resolution[:len(s.Axes())], resolved)
	conclude(ctx, j.run, tallyOfCore(report), settled, err)
	return nil
}

func epsilonOfMany(ctx context.Context, r *run, s *zones.Session) ([]zones.Solution, bool, error) {
	if len(prover.Continuous(s.Axes())) > 1 && r.Points == epsilon.All {
		r.Points = sampledSegments
		r.note("With two continuous objectives the front may hold whole faces, so %d points were taken for \"all\".",
			r.Points)
	}
	if r.Points == epsilon.All {
		return zones.All(ctx, s, r.advance)
	}
	return zones.Sample(ctx, s, r.Points, r.advance)
}

func smartPoolOfMany(ctx context.Context, r *run, s *zones.Session) ([]zones.Solution, bool, error) {
	lattice := zones.Lattice(len(s.Axes()), r.Weights)
	if len(lattice) != r.Weights {
		r.note("No simplex lattice of %d objectives has %d vectors, so %d were taken.",
			len(s.Axes()), r.Weights, len(lattice))
	}
	return zones.SmartPool(ctx, s, lattice, r.Unscaled, r.advance)
}
