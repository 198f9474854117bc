// Package highs solves MILPs in this process with HiGHS (https://highs.dev),
// whose shared library it loads at run time, without cgo.
//
// HiGHS does not look for an interrupt during presolve or inside some of its
// heuristics. A solve that does not stop in time is abandoned: Solve returns an
// error with the solutions so far, and the thread runs on until HiGHS next looks.
package highs

import (
	"context"
	"errors"
	"fmt"
	"os"
	"time"

	"github.com/greenfront/greenfront/milp"
	"github.com/greenfront/greenfront/solver"
	"github.com/greenfront/greenfront/solver/internal/driver"
)

// Solver is a loaded HiGHS library. It implements [solver.Solver].
type Solver struct {
	api  *api
	path string
}

// Open loads the library that GREENFRONT_HIGHS_LIB names, by its file or its prefix. If that is not
// set, it loads the first that works from [Install]'s folder and the usual system,
// Homebrew and conda places. The error says how to get HiGHS.
func Open() (*Solver, error) {
	if path := os.Getenv(pathVariable); path != "" {
		s, err := load(append(librariesUnder(path), path)[0])
		if err != nil {
			return nil, fmt.Errorf("%s: %w; correct or unset it", pathVariable, err)
		}
		return s, nil
	}
	var broken error
	for _, path := range candidates() {
		s, err := load(path)
		if err == nil {
			return s, nil
		}
		if broken == nil {
			broken = err
		}
	}
	if broken == nil {
		broken = errors.New("HiGHS is not installed")
	}
	return nil, fmt.Errorf("%w; %s", broken, howToGet())
}

// Name returns "highs".
func (*Solver) Name() string { return "highs" }

// Version returns the library's version, such as "1.15.1".
func (h *Solver) Version() string { return h.api.version() }

// Path returns the library's file.
func (h *Solver) Path() string { return h.path }

// Solve optimises m on one thread. See [solver.Solver].
func (h *Solver) Solve(ctx context.Context, m *milp.Model, s solver.Settings) (solver.Result, error) {
	return driver.Solve(ctx, m, s, ranges, h.run)
}

// run solves again without presolve if HiGHS's log shows that presolve changed
// the model, in which case its status and bound mean nothing.
func (h *Solver) run(ctx context.Context, m *milp.Model, s solver.Settings) (solver.Result, error) {
	first, misled, err := h.attempt(ctx, m, s)
	if !misled || s.NoPresolve {
		return first, err
	}
	r := driver.Nothing(solver.Interrupted)
	s.NoPresolve = true
	if err == nil && ctx.Err() == nil {
		r, _, err = h.attempt(ctx, m, s)
	}
	cost := m.Objectives[0]
	firstIsBetter := first.Values != nil && (r.Values == nil || cost.Value(first.Values) < cost.Value(r.Values))
	if r.Status == solver.Interrupted && firstIsBetter {
		r.Values = first.Values
	}
	r.Pool = append(first.Pool, r.Pool...)
	r.StartAccepted = first.StartAccepted
	return r, err
}

func (h *Solver) attempt(
	ctx context.Context, m *milp.Model, s solver.Settings,
) (r solver.Result, misled bool, err error) {
	type answer struct {
		result solver.Result
		err    error
	}
	// The solve may outlive this call, so it gets its own copy of everything.
	data := pack(m, s.Start)
	w := newWatcher(ctx, h.api, data, s)
	options := optionsFor(s, data)
	done := make(chan answer, 1)
	go func() {
		r, err := h.api.solve(ctx, data, options, w)
		done <- answer{r, err}
	}()
	select {
	case a := <-done:
		return w.finish(a.result), w.misled.Load(), a.err
	case <-ctx.Done():
	}
	grace := driver.Grace(ctx, w.began)
	select {
	case a := <-done:
		return w.finish(a.result), w.misled.Load(), a.err
	case <-time.After(grace):
		return w.finish(driver.Nothing(solver.Failed)), w.misled.Load(), driver.Hung(ctx, "HiGHS", grace)
	}
}
