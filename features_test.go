package greenfront_test

import (
	"errors"
	"io"
	"strings"
	"testing"

	"github.com/greenfront/greenfront"
	"github.com/greenfront/greenfront/exact"
	"github.com/greenfront/greenfront/format"
	"github.com/greenfront/greenfront/heuristics/laalns"
	"github.com/greenfront/greenfront/heuristics/moalns"
	"github.com/greenfront/greenfront/heuristics/moead"
	"github.com/greenfront/greenfront/heuristics/search"
	"github.com/greenfront/greenfront/internal/testkit"
	"github.com/greenfront/greenfront/model"
	"github.com/greenfront/greenfront/problem"
)

func errorOf[T any](_ T, err error) error { return err }

func wantRefusals(t *testing.T, feature string, refusals map[string]error) {
	t.Helper()
	for who, err := range refusals {
		if !errors.Is(err, errors.ErrUnsupported) || !strings.Contains(err.Error(), feature) {
			t.Errorf("%s should refuse %s by name, but gave %v", who, feature, err)
		}
	}
}

func TestUnknownFeatureIsRefusedEverywhere(t *testing.T) {
	ctx, in := t.Context(), testkit.WithUnknownFeature(testkit.Generated(5, 2, 3, 9))
	refusals := map[string]error{
		"exact.Front":  errorOf(exact.Front(ctx, in, exact.Settings{})),
		"exact.Solve":  errorOf(exact.Solve(ctx, in, problem.Goal{}, exact.Settings{})),
		"search.Front": errorOf(search.Front(ctx, in, search.Settings{Iterations: 1})),
		"search.Solve": errorOf(search.Solve(ctx, in, problem.Goal{}, search.Settings{Iterations: 1})),
		"laalns.Solve": errorOf(laalns.Solve(ctx, in, laalns.Settings{Iterations: 1})),
		"moalns.Front": errorOf(moalns.Front(ctx, in, moalns.Settings{Iterations: 1})),
		"moead.Front":  errorOf(moead.Front(ctx, in, moead.Settings{Iterations: 1})),
		"Subproblems":  errorOf(greenfront.Subproblems(ctx, in, greenfront.Options{})),
	}
	for _, name := range greenfront.FrontMethods() {
		refusals["front by "+name] = errorOf(greenfront.Front(ctx, in, greenfront.Options{Method: name}))
	}
	for _, name := range greenfront.SolveMethods() {
		refusals["solve by "+name] = errorOf(greenfront.Solve(ctx, in, greenfront.Options{Method: name}))
	}
	for _, f := range model.Formulations() {
		refusals[string(f)] = errorOf(model.Build(in, model.Settings{Formulation: f}))
	}
	for _, layout := range []format.Layout{format.LayoutJSON, format.LayoutXLSX, format.LayoutKeyed} {
		refusals[string(layout)] = format.WriteInstance(io.Discard, in, format.WriteOptions{Layout: layout})
	}
	wantRefusals(t, "feature 40", refusals)
}

func TestStartThatWaitsIsRefused(t *testing.T) {
	ctx, in := t.Context(), testkit.Generated(2, 1, 1, 9)
	starts := []problem.Schedule{{{{Job: 0}, {Job: 1, NotBefore: 1000}}}}
	refusals := map[string]error{
		"exact.Front":  errorOf(exact.Front(ctx, in, exact.Settings{Known: starts})),
		"search.Front": errorOf(search.Front(ctx, in, search.Settings{Iterations: 1, Starts: starts})),
		"laalns.Solve": errorOf(laalns.Solve(ctx, in, laalns.Settings{Iterations: 1, Start: starts[0]})),
		"Model.Start":  errorOf(testkit.Must(model.Build(in, model.Settings{})).Start(starts[0])),
	}
	for _, name := range greenfront.SolveMethods() {
		refusals[name] = errorOf(greenfront.Solve(ctx, in, greenfront.Options{Method: name, Starts: starts}))
	}
	wantRefusals(t, "tasks that wait", refusals)
}

func TestUnknownObjectiveIsNotTakenForTheMakespan(t *testing.T) {
	ctx, in, goal := t.Context(), testkit.Generated(5, 2, 3, 9), problem.Goal{Minimize: 7}
	wantRefusals(t, "an unknown objective", map[string]error{
		"exact.Solve":      errorOf(exact.Solve(ctx, in, goal, exact.Settings{})),
		"search.Solve":     errorOf(search.Solve(ctx, in, goal, search.Settings{Iterations: 1})),
		"laalns.Solve":     errorOf(laalns.Solve(ctx, in, laalns.Settings{Iterations: 1, Goal: goal})),
		"Model.Minimizing": errorOf(testkit.Must(model.Build(in, model.Settings{})).Minimizing(goal.Minimize)),
	})
}
