package zones

import (
	"cmp"
	"context"
	"slices"
	"sync/atomic"
)

// Lattice returns the finest simplex lattice of Scheffé (1958) with at most so many vectors: all
// whose weights are multiples of 1/h and sum to 1. With h = 1 it has one for each objective, and never fewer.
func Lattice(objectives, most int) [][]float64 {
	// There are C(h + objectives − 1, h) vectors.
	h := 1
	for size := objectives; size*(h+objectives)/(h+1) <= most; h++ {
		size = size * (h + objectives) / (h + 1)
	}
	var lattice [][]float64
	var extend func(vector []float64, left int)
	extend = func(vector []float64, left int) {
		if len(vector) == objectives-1 {
			lattice = append(lattice, append(slices.Clip(vector), float64(left)/float64(h)))
			return
		}
		for share := left; share >= 0; share-- {
			extend(append(slices.Clip(vector), float64(share)/float64(h)), left-share)
		}
	}
	extend(nil, h)
	return lattice
}

// SmartPool solves a weighted sum for each vector of a [Lattice], and returns the nondominated ones
// of all solutions that it met. Each objective is divided by its range, unless unscaled. It
// reports whether every solve ran to its end.
func SmartPool(
	ctx context.Context, s *Session, lattice [][]float64, unscaled bool, progress func(done float64),
) (front []Solution, settled bool, err error) {
	axes := s.Axes()
	err = findExtremes(ctx, s, query{Pool: true, TimeLimit: s.Share(ctx, len(lattice)+len(axes)*len(axes))})
	known := s.Known()
	if err != nil || len(known) == 0 {
		return known, s.Empty(s.NoCaps()), err
	}
	scale := extentOf(axes, known).weights()
	for a := 0; a < len(axes) && unscaled; a++ {
		scale[a] = cmp.Or(axes[a].Step, 1)
	}
	var done atomic.Int64
	err = each(ctx, s, len(lattice), func(ctx context.Context, at int) (err error) {
		q := query{Caps: s.NoCaps(), Pool: true, Known: known, TimeLimit: s.Share(ctx, len(lattice)-at)}
		for a, w := range lattice[at] {
			q.Weights[a] = w * scale[a]
		}
		if slices.Max(lattice[at]) < 1 { // the others are the extremes
			_, _, err = efficient(ctx, s, q)
		}
		progress(float64(done.Add(1)) / float64(len(lattice)))
		return err
	})
	report := s.Report()
	return s.Known(), err == nil && ctx.Err() == nil && report.CutShort == 0 && report.Doubt == "", err
}
