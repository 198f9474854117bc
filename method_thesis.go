package greenfront

import (
	"cmp"
	"context"
	"encoding/csv"
	"io"
	"slices"
	"strconv"
	"time"

	"github.com/greenfront/greenfront/heuristics/laalns"
	"github.com/greenfront/greenfront/heuristics/moalns"
	"github.com/greenfront/greenfront/heuristics/moead"
	"github.com/greenfront/greenfront/problem"
)

// ThesisOptions are the parameters of [LAALNS], [MOALNS], [MOLNS] and [MOEAD].
// A zero field takes the thesis's value.
type ThesisOptions struct {
	Params laalns.Params
	// These four are MOEA/D's. With SubproblemTime set, it has no default time limit.
	Subproblems, Neighbors, Generations int
	SubproblemTime                      time.Duration
	// Trace receives a CSV row for each iteration of the first thread: the
	// objective, and the probability of each operator.
	Trace io.Writer
}

// thesisHeuristic frames one of the thesis's heuristics, and keeps its trace.
func (s *scheduling) thesisHeuristic(ctx context.Context, run func(context.Context, time.Duration, func(laalns.Step)) ([]problem.Solution, error)) error {
	var trace func(laalns.Step)
	if s.Thesis.Trace != nil {
		w := csv.NewWriter(s.Thesis.Trace)
		defer w.Flush()
		trace = traceTo(w)
	}
	return s.heuristic(ctx, func(ctx context.Context, limit time.Duration) error {
		if err := s.fitThesisThreads(); err != nil {
			return err
		}
		found, err := run(ctx, limit, trace)
		if err != nil { // these fail only on their settings
			return badOptions("%w", err)
		}
		s.found = slices.Concat(found, s.starts)
		return nil
	})
}

// traceTo writes the header, and returns what writes a row. A failure to write
// is for the writer's owner to see: it must not cost the result.
func traceTo(w *csv.Writer) func(laalns.Step) {
	row := []string{"iteration", "seconds", "current", "best"}
	for _, name := range laalns.Removals() {
		row = append(row, "remove_"+name)
	}
	for _, name := range laalns.Insertions() {
		row = append(row, "insert_"+name)
	}
	_ = w.Write(row)
	return func(step laalns.Step) {
		row = append(row[:0], strconv.Itoa(step.Iteration))
		for _, v := range slices.Concat([]float64{step.Elapsed.Seconds(), step.Current, step.Best}, step.Removal[:], step.Insertion[:]) {
			row = append(row, strconv.FormatFloat(v, 'f', 6, 64))
		}
		_ = w.Write(row)
	}
}

func (s *scheduling) laALNS(ctx context.Context) error {
	return s.thesisHeuristic(ctx, func(ctx context.Context, limit time.Duration, trace func(laalns.Step)) ([]problem.Solution, error) {
		start, _ := s.goal.Best(s.starts)
		res, err := laalns.Solve(ctx, s.in, laalns.Settings{
			Goal: s.goal, Start: start.Schedule, TimeLimit: limit, Iterations: s.Iterations, Seed: s.Seed, Threads: s.Threads,
			Params: s.Thesis.Params, Trace: trace, Improved: func(best problem.Solution) { s.improved(best.Of(s.goal.Minimize)) },
		})
		return []problem.Solution{res.Solution}, err
	})
}

func (s *scheduling) moALNS(ctx context.Context) error {
	return s.thesisHeuristic(ctx, func(ctx context.Context, limit time.Duration, trace func(laalns.Step)) ([]problem.Solution, error) {
		return moalns.Front(ctx, s.in, moalns.Settings{
			LNS: s.Method == MOLNS, TimeLimit: limit, Iterations: s.Iterations, Seed: s.Seed, Threads: s.Threads, Params: s.Thesis.Params, Trace: trace,
		})
	})
}

func (s *scheduling) moead(ctx context.Context) error {
	t := s.Thesis
	return s.thesisHeuristic(ctx, func(ctx context.Context, limit time.Duration, trace func(laalns.Step)) ([]problem.Solution, error) {
		return moead.Front(ctx, s.in, moead.Settings{
			Subproblems: t.Subproblems, Neighbors: t.Neighbors, Generations: t.Generations, SubproblemTime: t.SubproblemTime,
			TimeLimit: limit, Iterations: s.Iterations, Seed: s.Seed, Threads: s.Threads, Params: t.Params, Trace: trace,
		})
	})
}

// laALNSStart runs LA-ALNS for one solve, whose weights are per tick.
func (s *starter) laALNSStart(ctx context.Context, weights [2]float64, goal problem.Goal) []problem.Solution {
	share := startShare
	if s.isFront {
		share /= float64(2 * max(s.Points, s.Weights))
	}
	settings := laalns.Settings{Goal: goal, TimeLimit: timeFor(ctx, share), Iterations: cmp.Or(s.iterations, 3*s.in.Jobs()*s.in.Jobs()), Seed: s.Seed}
	if weights[0] > 0 && weights[1] > 0 {
		settings.Weights = [2]float64{weights[0] / s.in.TimeScale().Float(1), weights[1] / s.in.EnergyScale().Float(1)}
	}
	res, err := laalns.Solve(ctx, s.in, settings)
	if err != nil { // the solve goes on without a start
		return nil
	}
	return []problem.Solution{res.Solution}
}
