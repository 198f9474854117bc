// Package moalns is MO-ALNS, algorithm 6.1 of Cota (2018), and its plain form MO-LNS.
package moalns

import (
	"cmp"
	"context"
	"time"

	"github.com/greenfront/greenfront/heuristics/internal/alns"
	"github.com/greenfront/greenfront/heuristics/laalns"
	"github.com/greenfront/greenfront/problem"
)

var supported = problem.Support{Name: "MO-ALNS", Features: problem.ThesisFeatures}

// DefaultParams returns those of LA-ALNS with half the initial temperature.
func DefaultParams() laalns.Params {
	p := alns.Defaults()
	p.InitialTemperature = 0.05
	return p
}

// Settings control [Front]. With neither limit it runs 10,000 iterations.
type Settings struct {
	// LNS selects MO-LNS: random-machine removal and greedy insertion only.
	LNS       bool
	TimeLimit time.Duration
	// Iterations limits each thread's rounds of removal, insertion and descent.
	Iterations int
	Seed       uint64
	// Threads is the number of independent searches; 0 means 1.
	Threads int
	// Params, if zero, are [DefaultParams]. ConstructionShare is not used.
	Params laalns.Params
	// Trace and Progress are called after each iteration of the first thread.
	// A step's objective is the mean of minutes and kWh.
	Trace    func(laalns.Step)
	Progress func(iterations, points int)
}

// Front searches until a limit or the end of ctx, and returns the nondominated
// schedules by rising makespan.
//
// It fails if the instance uses a feature beyond [problem.ThesisFeatures], with an
// error that names it and matches [errors.ErrUnsupported]. It also fails on invalid
// settings, or without powers.
func Front(ctx context.Context, in *problem.Instance, set Settings) ([]problem.Solution, error) {
	if err := supported.Check(in, problem.Goal{}); err != nil {
		return nil, err
	}
	if err := alns.Check(set.Params, set.TimeLimit, set.Iterations, set.Threads); err != nil {
		return nil, err
	}
	if !in.HasEnergy() {
		return nil, alns.ErrNoEnergy
	}
	if set.TimeLimit == 0 {
		set.Iterations = cmp.Or(set.Iterations, 10_000)
	}
	params := cmp.Or(set.Params, DefaultParams())
	return alns.Merge(alns.Run(ctx, in, params, set.TimeLimit, set.Seed, set.Threads, set.search)), nil
}

// search is one thread's run.
func (set *Settings) search(thread int, s *alns.Search) {
	if thread == 0 {
		s.Trace = set.Trace
	}
	s.Adapt(!set.LNS)
	s.StartPareto()
	for !s.Stopped() && (set.Iterations == 0 || s.Iterations < set.Iterations) {
		s.IteratePareto()
		if thread == 0 && set.Progress != nil {
			set.Progress(s.Iterations, s.Archive.Len())
		}
	}
}
