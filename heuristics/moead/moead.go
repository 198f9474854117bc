// Package moead is MOEA/D + LA-ALNS, algorithm 6.3 of Cota (2018).
package moead

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/greenfront/greenfront/heuristics/internal/alns"
	"github.com/greenfront/greenfront/heuristics/laalns"
	"github.com/greenfront/greenfront/pareto"
	"github.com/greenfront/greenfront/problem"
)

var supported = problem.Support{Name: "MOEA/D", Features: problem.ThesisFeatures}

// Settings control [Front]. A zero field takes the thesis's value.
type Settings struct {
	Subproblems    int           // S: 50
	Neighbors      int           // T, counting the subproblem itself: 2
	Generations    int           // G: 50
	SubproblemTime time.Duration // for one visit to a subproblem: 20 ms a job
	// TimeLimit shortens the visits so that all the generations fit.
	TimeLimit time.Duration
	// Iterations, if set, is each thread's total of LA-ALNS iterations, shared
	// evenly among the visits in place of SubproblemTime.
	Iterations int
	Seed       uint64
	// Threads is the number of independent populations; 0 means 1.
	Threads int
	// Params are those of LA-ALNS. ConstructionShare is not used.
	Params laalns.Params
	// Trace is called after each iteration of the first thread, with the
	// subproblem's Tchebycheff values, and Progress after each of its visits.
	Trace    func(laalns.Step)
	Progress func(iterations, points int)
}

// Front searches until the last generation, a limit or the end of ctx, and
// returns the nondominated schedules that it met, by rising makespan.
//
// It fails if the instance uses a feature beyond [problem.ThesisFeatures], with an
// error that names it and matches [errors.ErrUnsupported]. It also fails on invalid
// settings, or without powers.
func Front(ctx context.Context, in *problem.Instance, set Settings) ([]problem.Solution, error) {
	set.Subproblems = cmp.Or(set.Subproblems, 50)
	set.Generations = cmp.Or(set.Generations, 50)
	set.Neighbors = cmp.Or(set.Neighbors, min(2, set.Subproblems))
	set.SubproblemTime = cmp.Or(set.SubproblemTime, time.Duration(in.Jobs())*20*time.Millisecond)
	if err := set.check(in); err != nil {
		return nil, err
	}
	searches := alns.Run(ctx, in, set.Params, set.TimeLimit, set.Seed, set.Threads, func(thread int, s *alns.Search) {
		own := set
		if thread > 0 {
			own.Trace, own.Progress = nil, nil
		}
		own.evolve(s)
	})
	return alns.Merge(searches), nil
}

func (set *Settings) check(in *problem.Instance) error {
	const mostSubproblems = 10_000
	if err := supported.Check(in, problem.Goal{}); err != nil {
		return err
	}
	if err := alns.Check(set.Params, set.TimeLimit, set.Iterations, set.Threads); err != nil {
		return err
	}
	switch {
	case set.Subproblems < 1 || set.Subproblems > mostSubproblems:
		return fmt.Errorf("%d subproblems: there must be from 1 to %d", set.Subproblems, mostSubproblems)
	case set.Neighbors < 1 || set.Neighbors > set.Subproblems:
		return fmt.Errorf("%d neighbours: there must be from 1 to the %d subproblems", set.Neighbors, set.Subproblems)
	case set.Generations < 0 || set.SubproblemTime < 0:
		return errors.New("the generations and the time for a subproblem must not be negative")
	case !in.HasEnergy():
		return alns.ErrNoEnergy
	}
	return nil
}

type member struct {
	packed []uint32
	value  problem.Value
}

func (set *Settings) evolve(s *alns.Search) {
	s.Trace = set.Trace
	s.StartFront()
	weights := pareto.Weights(set.Subproblems)
	population := make([]member, set.Subproblems)
	for i := 0; i < len(population) && !s.Stopped(); i++ {
		// Past a tenth of the time, the members left repeat the last schedule.
		if set.Iterations > 0 || set.TimeLimit == 0 || s.Elapsed() < set.TimeLimit/10 {
			s.Construct(true)
		}
		population[i] = member{s.Pack(nil), s.Value()}
	}
	visits := float64(set.Generations) * float64(set.Subproblems)
	for visit := 0; float64(visit) < visits && !s.Stopped(); visit++ {
		i := visit % set.Subproblems
		// The weights are evenly spaced, so the nearest ones form a window.
		first := min(max(i-(set.Neighbors-1)/2, 0), set.Subproblems-set.Neighbors)
		s.Best.Unpack(population[first+s.Rand.IntN(set.Neighbors)].packed)
		s.Objective = tchebycheff(weights[i], s.Archive)
		set.improve(s, float64(visit), visits)
		for j := first; j < first+set.Neighbors; j++ {
			objective := tchebycheff(weights[j], s.Archive)
			if !objective.Better(population[j].value, s.Best.Value()) {
				population[j] = member{s.Best.Pack(population[j].packed), s.Best.Value()}
			}
		}
		if set.Progress != nil {
			set.Progress(s.Iterations, s.Archive.Len())
		}
	}
}

// improve runs LA-ALNS for one visit's part of the budget.
func (set *Settings) improve(s *alns.Search, visit, visits float64) {
	s.Restart()
	if set.Iterations > 0 {
		for float64(s.Iterations) < (visit+1)/visits*float64(set.Iterations) && !s.Stopped() {
			s.Iterate()
		}
		return
	}
	now := s.Elapsed()
	allowed := set.SubproblemTime
	if set.TimeLimit > 0 {
		allowed = min(allowed, time.Duration(float64(set.TimeLimit-now)/(visits-visit)))
	}
	s.Iterate()
	for s.Elapsed()-now < allowed && !s.Stopped() {
		s.Iterate()
	}
}

// tchebycheff scales each objective by its range in the archive.
func tchebycheff(w [2]float64, archive *alns.Archive) alns.Objective {
	ideal, nadir := archive.Box()
	w[0] /= float64(max(1, nadir.Makespan-ideal.Makespan))
	w[1] /= float64(max(1, nadir.Energy-ideal.Energy))
	return alns.Objective{Weights: w, Tchebycheff: true, Ideal: ideal}
}
