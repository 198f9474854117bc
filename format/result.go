package format

import (
	"math"
	"time"

	"github.com/greenfront/greenfront/problem"
	"github.com/greenfront/greenfront/result"
)

// Aliases of the types of package result, which has their documentation.
type (
	// Result is what a run found.
	Result = result.Result
	// InstanceRef is the instance that a result is of.
	InstanceRef = result.InstanceRef
	// Mode is a mode of that instance.
	Mode = result.Mode
	// Objective is an objective of a general MILP.
	Objective = result.Objective
	// Corner is a point of a lower-bound curve.
	Corner = result.Corner
	// Start is the schedule that a solve began from.
	Start = result.Start
	// Run is what reproduces a run.
	Run = result.Run
	// Improvement is a new best value.
	Improvement = result.Improvement
	// Point is a schedule with its objectives.
	Point = result.Point
	// Task is a job in a schedule.
	Task = result.Task
	// Number is a value as files print it.
	Number = result.Number
)

// ResultVersion is the version of a result file of makespan and energy with no
// clock. See [result.Result.FileVersion] for the others.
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

// axes returns the front's objectives, without values.
func (res resultFile) axes() []result.Measure { return res.Measures(Point{})[:res.Dimension()] }

// begin returns the date of minute 0, or the zero time.
func (res resultFile) begin() time.Time {
	date, _ := res.Instance.BeginDate() // checked before anything is written
	return date
}

// dateLayout is for people, and has seconds only if a step can end within a minute.
func (res resultFile) dateLayout() string {
	if step := res.Instance.Step; step != math.Trunc(step) || res.begin().Second() != 0 {
		return "Mon 2006-01-02 15:04:05"
	}
	return "Mon 2006-01-02 15:04"
}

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
