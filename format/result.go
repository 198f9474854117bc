package format

import (
	"github.com/greenfront/greenfront/problem"
	"github.com/greenfront/greenfront/result"
)

// The types of package result, which has their documentation.
type (
	Result      = result.Result      // what a run found
	InstanceRef = result.InstanceRef // the instance that it is of
	Mode        = result.Mode        // a mode of that instance
	Objective   = result.Objective   // an objective of a general MILP
	Corner      = result.Corner      // a point of a lower-bound curve
	Start       = result.Start       // the schedule that a solve began from
	Run         = result.Run         // what reproduces a run
	Improvement = result.Improvement // a new best value
	Point       = result.Point       // a schedule with its objectives
	Task        = result.Task        // a job in a schedule
	Number      = result.Number      // a value as files print it
)

// ResultVersion is the version of the result files that this package writes.
const ResultVersion = result.Version

// Why a run stopped, as in package result.
const (
	StoppedFinished    = result.StoppedFinished
	StoppedTimeLimit   = result.StoppedTimeLimit
	StoppedInterrupted = result.StoppedInterrupted
	StoppedSolverError = result.StoppedSolverError
)

// NumberOf is [result.NumberOf].
func NumberOf(s problem.Scale, ticks int64) Number { return result.NumberOf(s, ticks) }

// NewResult is [result.New].
func NewResult(in *problem.Instance, method string) *Result { return result.New(in, method) }

// NewPoint is [result.NewPoint].
func NewPoint(in *problem.Instance, s problem.Schedule) (Point, error) { return result.NewPoint(in, s) }

// A resultFile is a result as this package checks and spells it.
type resultFile struct{ *Result }

// axes returns the objectives without values.
func (res resultFile) axes() []result.Measure { return res.Measures(Point{}) }

// withoutWaits starts each setup that has no start of its own when the machine
// comes free, which is what a file of version 1 means.
func withoutWaits(schedule [][]Task) {
	for _, tasks := range schedule {
		for at := 1; at < len(tasks); at++ {
			tasks[at].SetupStart = max(tasks[at].SetupStart, tasks[at-1].End)
		}
	}
}

// waits reports whether a machine stands idle before a setup.
func waits(schedule [][]Task) bool {
	for _, tasks := range schedule {
		free := Number(0)
		for _, t := range tasks {
			if t.SetupStart > free {
				return true
			}
			free = t.End
		}
	}
	return false
}
