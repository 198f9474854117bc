package format

import (
	"bytes"
	"fmt"
	"math"
	"strconv"

	"github.com/greenfront/greenfront/problem"
)

// ResultVersion is the version of the result files that this package writes.
const ResultVersion = 1

// Why a run stopped.
const (
	StoppedFinished    = "finished"
	StoppedTimeLimit   = "time-limit"
	StoppedInterrupted = "interrupted"
	StoppedSolverError = "solver-error"
)

// Who vouches for a result's proofs.
const (
	// ProofExact is greenfront's own arithmetic, which is exact or safely rounded.
	ProofExact = "exact"
	// ProofSolver is a solver, within its tolerances.
	ProofSolver = "solver"
)

// A Result is what a run found, as a result file holds it. Times are in
// minutes and energies in kWh; jobs and modes count from 1.
type Result struct {
	Version  int         `json:"version"`
	Instance InstanceRef `json:"instance"`
	// Method is the method that ran, never "auto".
	Method string `json:"method"`
	// Objective is what a single-objective run minimised; empty for a front.
	Objective string `json:"objective,omitempty"`
	// Objectives describes the two objectives of a general MILP.
	Objectives []Objective `json:"objectives,omitempty"`
	// Complete is true only when every nondominated point is proven present.
	Complete bool `json:"complete"`
	// CompleteTo, for a front that is not complete, gives a resolution in each
	// objective: every solution has a point here that is worse by no more.
	CompleteTo []Number `json:"complete_to,omitempty"`
	// Proof is one of the Proof constants if anything is proven. It is the solver
	// if any proof rests on one.
	Proof string `json:"proof,omitempty"`
	// Stopped is one of the Stopped constants, and Reason adds the detail.
	Stopped string `json:"stopped"`
	Reason  string `json:"reason,omitempty"`
	// LowerBound is a value of Objective that no schedule within the caps beats.
	LowerBound *Number `json:"lower_bound,omitempty"`
	// LowerBoundCurve is a staircase, by rising makespan: every schedule has at
	// least the makespan and at least the energy of one of its corners.
	LowerBoundCurve []Corner `json:"lower_bound_curve,omitempty"`
	// Starts records the schedules that MILP solves began from.
	Starts []Start `json:"starts,omitempty"`
	// Notes are what a reader must know to interpret the numbers.
	Notes []string `json:"notes,omitempty"`
	Run   Run      `json:"run,omitzero"`
	// Points rise in makespan, and none dominates another.
	Points []Point `json:"points"`
}

// InstanceRef identifies the instance, and carries its names and modes so that
// a result can be shown without it.
type InstanceRef struct {
	Name string `json:"name"`
	// SHA256 is [problem.Instance.Fingerprint], or a hash of a general MILP.
	SHA256   string   `json:"sha256"`
	Jobs     []string `json:"jobs,omitempty"`
	Machines []string `json:"machines,omitempty"`
	Modes    []Mode   `json:"modes,omitempty"`
	// NoEnergy is true if the instance gives no power; energies are then 0.
	NoEnergy bool `json:"no_energy,omitempty"`
}

// Mode is a [problem.Mode] as files spell it.
type Mode struct {
	Speed float64 `json:"speed"`
	Power float64 `json:"power"`
}

// Objective describes one objective of a general MILP.
type Objective struct {
	Name     string `json:"name"`
	Maximize bool   `json:"maximize"`
}

// A Corner is a point of a lower-bound curve.
type Corner struct {
	Makespan Number `json:"makespan"`
	Energy   Number `json:"energy"`
}

// A Start records the schedule that one MILP solve began from.
type Start struct {
	// For names the solve, such as "energy ≤ 812.5".
	For      string `json:"for,omitempty"`
	Makespan Number `json:"makespan"`
	Energy   Number `json:"energy"`
	// Source is what made it: a method's name, "user" or "earlier solve".
	Source string `json:"source"`
	// Accepted is true if the solver said that it took the start.
	Accepted bool `json:"accepted"`
}

// Run holds what reproduces a run.
type Run struct {
	// Options maps each flag that the method used to its value.
	Options map[string]string `json:"options,omitempty"`
	Seed    uint64            `json:"seed"`
	Threads int               `json:"threads"`
	// Versions maps greenfront, Go and any solver to their versions.
	Versions map[string]string `json:"versions,omitempty"`
	Seconds  float64           `json:"seconds"`
	// Solves counts calls to a MILP solver.
	Solves int `json:"solves,omitempty"`
	// FirstSolutionSeconds is how long a single MILP took to hold a solution.
	FirstSolutionSeconds *float64 `json:"first_solution_seconds,omitempty"`
	// Improvements traces the best value of a single-objective heuristic.
	Improvements []Improvement `json:"improvements,omitempty"`
}

// An Improvement is a new best value, and when it was found.
type Improvement struct {
	Seconds float64 `json:"seconds"`
	Value   Number  `json:"value"`
}

// A Point is a schedule with its objectives. For a general MILP it has
// Objectives and the nonzero Values instead, and files omit the other three.
type Point struct {
	Makespan Number `json:"makespan"`
	Energy   Number `json:"energy"`
	// Proven is true only when the point is proven nondominated, or optimal in
	// a single-objective run.
	Proven     bool               `json:"proven"`
	Schedule   [][]Task           `json:"schedule"`
	Objectives []Number           `json:"objectives,omitempty"`
	Values     map[string]float64 `json:"values,omitempty"`
}

// A Task is a job in a schedule. Its setup fills the time from the end of the
// task before, or from 0, until Start.
type Task struct {
	Job    int    `json:"job"`
	Mode   int    `json:"mode"`
	Start  Number `json:"start"`
	End    Number `json:"end"`
	Energy Number `json:"energy"`
}

// A Number is a value that files print with at least six decimals.
type Number float64

// NumberOf returns ticks in the scale's unit, rounded as the scale prints it.
func NumberOf(s problem.Scale, ticks int64) Number {
	if v := s.Float(ticks); s.PerUnit <= 1e6 && ticks < 1e12 && v < 1e9 {
		return Number(float64((2e6*ticks+s.PerUnit)/(2*s.PerUnit)) / 1e6)
	}
	v, _ := strconv.ParseFloat(s.Format(ticks), 64) // Format prints a valid number
	return Number(v)
}

func (v Number) append(b []byte) []byte {
	start := len(b)
	b = strconv.AppendFloat(b, float64(v), 'f', -1, 64)
	dot := bytes.IndexByte(b[start:], '.')
	if dot < 0 {
		return append(b, ".000000"...)
	}
	return append(b, "000000"[min(6, len(b)-start-dot-1):]...)
}

func (v Number) String() string { return string(v.append(nil)) }

// MarshalJSON implements [encoding/json.Marshaler].
func (v Number) MarshalJSON() ([]byte, error) {
	if f := float64(v); math.IsNaN(f) || math.IsInf(f, 0) {
		return nil, fmt.Errorf("%v cannot be written as JSON", f)
	}
	return v.append(nil), nil
}

// NewResult returns a finished result for the instance, with no points yet.
func NewResult(in *problem.Instance, method string) *Result {
	d := in.Data()
	ref := InstanceRef{Name: d.Name, SHA256: in.Fingerprint(), Jobs: d.Jobs, Machines: d.Machines, NoEnergy: !in.HasEnergy()}
	for _, mode := range d.Modes {
		ref.Modes = append(ref.Modes, Mode(mode))
	}
	res := &Result{Version: ResultVersion, Instance: ref, Method: method, Stopped: StoppedFinished, Points: []Point{}}
	note := func(s problem.Scale, what, unit string) {
		if s.Rounded {
			res.Notes = append(res.Notes, fmt.Sprintf("No exact scale fits in 64 bits, so each %s is rounded to %g %s; values and proofs hold for the rounded instance.", what, s.Float(1), unit))
		}
	}
	note(in.TimeScale(), "duration and setup", "minutes")
	note(in.EnergyScale(), "job's energy", "kWh")
	return res
}

// NewPoint evaluates s and lays it out in time. It fails as
// [problem.Instance.Evaluate] does.
func NewPoint(in *problem.Instance, s problem.Schedule) (Point, error) {
	v, err := in.Evaluate(s)
	if err != nil {
		return Point{}, err
	}
	minutes, kWh := in.TimeScale(), in.EnergyScale()
	p := Point{Makespan: NumberOf(minutes, v.Makespan), Energy: NumberOf(kWh, v.Energy), Schedule: make([][]Task, len(s))}
	for i, tasks := range s {
		p.Schedule[i] = make([]Task, len(tasks))
		end, last := int64(0), problem.NoJob
		for at, t := range tasks {
			start := end + in.Setup(i, last, t.Job)
			end, last = start+in.Duration(i, t.Job, t.Mode), t.Job
			p.Schedule[i][at] = Task{
				Job: t.Job + 1, Mode: t.Mode + 1,
				Start: NumberOf(minutes, start), End: NumberOf(minutes, end),
				Energy: NumberOf(kWh, in.Energy(i, t.Job, t.Mode)),
			}
		}
	}
	return p, nil
}

// Tasks returns the point's schedule as package problem counts it, from 0.
func (p Point) Tasks() problem.Schedule {
	s := make(problem.Schedule, len(p.Schedule))
	for i, tasks := range p.Schedule {
		for _, t := range tasks {
			s[i] = append(s[i], problem.Task{Job: t.Job - 1, Mode: t.Mode - 1})
		}
	}
	return s
}
