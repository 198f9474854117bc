package exact

import (
	"errors"
	"math"

	"github.com/greenfront/greenfront/internal/frontier"
	"github.com/greenfront/greenfront/problem"
)

// best returns the front's best point for the goal.
func (e *engine) best() (entry, bool) { return frontier.Best(&e.front, e.goal) }

// optimize puts the goal's optimum on the front, and returns a bound on its
// objective, which is the optimum unless there is an error.
func (e *engine) optimize() (int64, error) {
	if e.maxMakespan < 0 || e.maxEnergy < e.leastEnergy {
		return 0, nil
	}
	if e.goal.Minimize == problem.Energy {
		return e.optimizeEnergy()
	}
	if best, ok := e.best(); ok {
		e.maxMakespan = best.X
	}
	if err := e.buildTables(); err != nil {
		return 0, err
	}
	least, err := e.leastMakespan()
	if best, ok := e.best(); ok && err == nil && e.in.HasEnergy() {
		err = tieBreak(e.newWindow(&e.front).searchWithinEffort(best.X, best.X))
	}
	return least, err
}

func (e *engine) optimizeEnergy() (int64, error) {
	if best, ok := e.best(); ok {
		e.maxEnergy = best.Y
	}
	if err := e.buildTables(); err != nil {
		return e.leastEnergy, err
	}
	err := e.newWindow(&e.front).searchWithinEffort(e.maxMakespan, e.maxMakespan)
	best, ok := e.best()
	if !ok || err != nil {
		return e.leastEnergy, err
	}
	e.maxEnergy = best.Y
	_, err = e.leastMakespan()
	return best.Y, tieBreak(err)
}

// tieBreak forgives a second stage that is too large: the optimum stands.
func tieBreak(err error) error {
	if errors.Is(err, ErrTooLarge) {
		return nil
	}
	return err
}

// leastMakespan puts a schedule of the least makespan within the engine's
// limits on the front, if there is one, and returns a bound on that makespan.
//
// It asks whether a schedule ends by T, taking for T in turn one tick less than
// the best known, which is the only question if that is optimal, and the middle
// of what is open.
func (e *engine) leastMakespan() (int64, error) {
	w := e.newWindow(&e.front)
	if w.firstOnly = true; e.maxEnergy == mostEnergy(e.in) {
		w.ignoreEnergy()
	}
	_, least := e.relax.Balance(balanceSteps)
	for round := 0; ; round++ {
		high := e.maxMakespan
		if best, ok := e.front.LeastX(e.maxEnergy); ok {
			high = min(high, best.X-1)
		}
		if high < least {
			return least, nil
		}
		if round%2 == 1 {
			high = least + (high-least)/2
		}
		low := high
		if w.timeOnly {
			low = 0 // so that a set costs its load
		}
		switch err := w.searchWithinEffort(low, high); {
		case err == nil:
			least = high + 1
		case !errors.Is(err, errFound):
			return least, err
		}
	}
}

func (e *engine) effortLeft() int {
	if e.settings.Effort == 0 {
		return math.MaxInt
	}
	return e.settings.Effort - e.effort
}

// searchWithinEffort is search for the one window that works at a time.
func (w *window) searchWithinEffort(low, high int64) error {
	w.budget = w.effortLeft()
	err := w.search(low, high)
	if w.engine.effort += w.effort; errors.Is(err, errSpent) {
		return errStopped
	}
	return err
}
