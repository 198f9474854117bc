package method

import (
	"errors"
	"fmt"
	"slices"

	"github.com/greenfront/greenfront/problem"
	"github.com/greenfront/greenfront/result"
)

// writePoints turns a job's findings into its result's points. It trusts no value
// that a method gave, and evaluates every schedule again.
func writePoints(j *job) error {
	for _, found := range j.found {
		if v, err := j.in.Evaluate(found.Schedule); err != nil || v != found.Value {
			wrong := fmt.Errorf("internal error: %s returned a schedule of value %v as %v", j.Method, v, found.Value)
			return errors.Join(wrong, err)
		}
	}
	if j.task == Solve {
		return writeOptimum(j)
	}
	for _, e := range j.front().Entries() {
		proven := j.res.Complete || j.nondominated != nil && j.nondominated(e.Item.Value)
		if err := addPoint(j, e.Item.Schedule, proven); err != nil {
			return err
		}
	}
	return nil
}

func writeOptimum(j *job) error {
	objective := j.goal.Minimize
	j.res.Objective = objective.String()
	if j.bound != noBound {
		j.res.LowerBound = new(result.NumberOf(j.in.Scale(objective), j.bound))
	}
	best, ok := j.goal.Best(slices.Concat(j.found, j.starts))
	switch {
	case !ok:
		j.note("No schedule within the caps was found, and it is not proven that there is none.")
		return nil
	case best.Of(objective) < j.bound:
		return fmt.Errorf("internal error: the lower bound %v exceeds the value of a schedule", j.res.LowerBound)
	}
	return addPoint(j, best.Schedule, best.Of(objective) == j.bound)
}

func addPoint(j *job, schedule problem.Schedule, proven bool) error {
	p, err := result.NewPoint(j.in, schedule)
	p.Proven = proven
	j.res.Points = append(j.res.Points, p)
	return err
}

// newStart returns the record of a schedule that a solve began from.
func newStart(in *problem.Instance, v problem.Value, source string) result.Start {
	return result.Start{
		Makespan:    result.NumberOf(in.TimeScale(), v.Makespan),
		Energy:      result.NumberOf(in.EnergyScale(), v.Energy),
		ClockValues: result.NewClockValues(in, v),
		Source:      source,
	}
}
