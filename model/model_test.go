package model_test

import (
	"fmt"
	"math/rand/v2"
	"reflect"
	"strings"
	"testing"

	"github.com/greenfront/greenfront/exact"
	"github.com/greenfront/greenfront/internal/testkit"
	"github.com/greenfront/greenfront/internal/testkit/solvertest"
	"github.com/greenfront/greenfront/milp"
	"github.com/greenfront/greenfront/model"
	"github.com/greenfront/greenfront/problem"
	"github.com/greenfront/greenfront/solver"
)

// The model alone, with nothing known and no second look, must give the optimum.
func TestEveryFormulationAndSolverEqualsEnumeration(t *testing.T) {
	for _, name := range []string{"highs", "cbc"} {
		for _, f := range model.Formulations() {
			t.Run(name+"/"+string(f), func(t *testing.T) {
				backend := solvertest.Require(t, name)
				for seed := range uint64(24) {
					in := testkit.Instance(seed, 4, 5)
					front := testkit.Front(in)
					goal := testkit.Goal(rand.New(rand.NewPCG(seed, 3)), front)
					if !f.HasEnergy() {
						goal = problem.Goal{MaxMakespan: goal.MaxMakespan}
					}
					m := testkit.Must(model.Build(in, model.Settings{
						Formulation: f, MaxMakespan: goal.MaxMakespan, MaxEnergy: goal.MaxEnergy,
					}))
					res, err := backend.Solve(t.Context(), testkit.Must(m.Minimizing(goal.Minimize)),
						solver.Settings{Tolerance: 1e-8})
					want, feasible := testkit.Optimum(front, goal)
					if err != nil || !feasible && res.Status != solver.Infeasible ||
						feasible && res.Status != solver.Optimal {
						t.Fatalf("seed %d: %v (%v), but feasible is %v", seed, res.Status, err, feasible)
					}
					if !feasible {
						continue
					}
					s, err := m.Schedule(res.Values)
					if got, _ := in.Evaluate(s); err != nil || !goal.Admits(got) ||
						got.Of(goal.Minimize) != want.Of(goal.Minimize) {
						t.Fatalf("seed %d %+v: got %v (%v), want %v", seed, goal, got, err, want)
					}
				}
			})
		}
	}
}

func byName(m *milp.Model, values []float64) map[string]float64 {
	named := map[string]float64{}
	for j, v := range m.Vars {
		named[v.Name] = values[j]
	}
	return named
}

// Caps exactly at a schedule's value are where dropping arcs could go wrong.
func TestStartIsFeasibleAndDecodesToItself(t *testing.T) {
	for seed := range uint64(100) {
		in := testkit.Instance(seed, 7, 3)
		front := testkit.Must(exact.Front(t.Context(), in, exact.Settings{})).Solutions
		for _, f := range model.Formulations() {
			want := front[int(seed)%len(front)]
			settings := model.Settings{Formulation: f, MaxMakespan: problem.AtMost(want.Makespan)}
			if f.HasEnergy() {
				settings.MaxEnergy = problem.AtMost(want.Energy)
			}
			m := testkit.Must(model.Build(in, settings))
			values, err := m.Start(want.Schedule)
			if err != nil || m.MILP.Validate() != nil || m.MILP.Check(values, 1e-9) != nil {
				t.Fatalf("seed %d, %s: %v, %v, %v", seed, f, err, m.MILP.Validate(), m.MILP.Check(values, 1e-9))
			}
			got, named := testkit.Must(m.Schedule(values)), testkit.Must(model.ScheduleFromNames(in,
				byName(m.MILP, values)))
			if !reflect.DeepEqual(got, named) || f.HasEnergy() && fmt.Sprint(got) != fmt.Sprint(want.Schedule) {
				t.Fatalf("seed %d, %s: decoded %v and %v, want %v", seed, f, got, named, want.Schedule)
			}
		}
	}
}

func TestCycleOfZeroLengthIsCut(t *testing.T) {
	in := testkit.Must(problem.New(problem.Data{Processing: [][]float64{{0, 0, 0}},
		InitialSetup: [][]float64{{5, 6, 7}}}))
	for _, f := range model.Formulations() {
		m := testkit.Must(model.Build(in, model.Settings{Formulation: f}))
		res, err := solvertest.Require(t, "highs").Solve(t.Context(), m.MILP, solver.Settings{})
		if err != nil || res.Objective < 4.999 || res.Objective > 5.001 {
			t.Errorf("%s: got %v (%v), want 5", f, res.Objective, err)
		}
	}
}

func TestBrokenRulesAreNamed(t *testing.T) {
	in := testkit.Must(problem.New(problem.Data{
		Processing: [][]float64{{1, 2, 3}, {1, 2, problem.Ineligible()}}, Modes: problem.StandardModes(3),
	}))
	for want, ones := range map[string]string{
		"job 3 is on no machine":                "x_1_0_1 x_1_1_2",
		"jobs 2, 3 follow each other":           "x_1_0_1 x_1_2_3 x_1_3_2",
		"more than one first job":               "x_1_0_1 x_1_0_2 x_1_2_3",
		"job 1 has more than one successor":     "x_1_0_1 x_1_1_2 x_1_1_3",
		"job 2 runs more than once":             "x_1_0_2 x_2_0_2",
		"but is followed on machine 2":          "x_1_0_1 x_2_1_2 x_2_2_3",
		"which cannot run it":                   "x_1_0_1 x_2_0_2 x_2_2_3",
		"job 2 has no mode":                     "x_1_0_1 x_1_1_2 x_1_2_3 y_1_1_1",
		"x_3_0_1: the instance has machines 1 ": "x_3_0_1",
		"y_1_1_4: the instance has modes 1 to ": "x_1_0_1 y_1_1_4",
	} {
		values := map[string]float64{"Cmax": 6}
		for name := range strings.FieldsSeq(ones) {
			values[name] = 0.9999999
		}
		if _, err := model.ScheduleFromNames(in, values); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
	if _, err := model.ScheduleFromNames(in, map[string]float64{"x_1_0_1": 0.5}); err == nil ||
		!strings.Contains(err.Error(), "0 or 1") {
		t.Errorf("a fraction gave %v", err)
	}
}

func TestExcludeCutsOffOnlyWhatBreaksTheCaps(t *testing.T) {
	in := testkit.Generated(6, 2, 3, 9)
	front := testkit.Must(exact.Front(t.Context(), in, exact.Settings{})).Solutions
	middle := front[len(front)/2]
	for _, f := range []model.Formulation{model.Compact, model.Thesis} {
		m := testkit.Must(model.Build(in, model.Settings{Formulation: f}))
		values := testkit.Must(m.Start(middle.Schedule))
		for _, goal := range []problem.Goal{{MaxMakespan: problem.AtMost(middle.Makespan - 1)},
			{MaxEnergy: problem.AtMost(middle.Energy - 1)}} {
			row, ok := m.Exclude(values, goal)
			if !ok || row.Terms.Value(values) <= row.Upper {
				t.Fatalf("%s %+v: the values are not cut off", f, goal)
			}
			for _, other := range front {
				if goal.Admits(other.Value) && row.Terms.Value(testkit.Must(m.Start(other.Schedule))) > row.Upper {
					t.Fatalf("%s %+v: %v is cut off", f, goal, other.Value)
				}
			}
		}
		if _, ok := m.Exclude(values, problem.Goal{}); ok {
			t.Errorf("%s: a schedule within the caps is cut off", f)
		}
	}
}

func TestEstimateAndFamiliesMatchTheModel(t *testing.T) {
	in := testkit.Generated(20, 3, 5, 9)
	for _, f := range model.Formulations() {
		m := testkit.Must(model.Build(in, model.Settings{Formulation: f}))
		nonzeros, counted := 0, 0
		for _, row := range m.MILP.Rows {
			nonzeros += len(row.Terms)
		}
		for _, family := range m.Families() {
			counted += family.Count
		}
		near := func(estimate int64, actual int) bool {
			return 10*estimate > 8*int64(actual) && 10*estimate < 12*int64(actual)
		}
		size := model.Estimate(in, f)
		if !near(size.Vars, len(m.MILP.Vars)) || !near(size.Rows, len(m.MILP.Rows)) || !near(size.Nonzeros, nonzeros) ||
			counted != len(m.MILP.Vars)+len(m.MILP.Rows) {
			t.Errorf("%s: estimated %+v and counted %d, built %d, %d, %d",
				f, size, counted, len(m.MILP.Vars), len(m.MILP.Rows), nonzeros)
		}
	}
}

func ExampleBuild() {
	in, _ := problem.New(problem.Data{Processing: [][]float64{{30, 60}, {20, 30}}})
	m, _ := model.Build(in, model.Settings{Formulation: model.Compact})
	for _, family := range m.Families() {
		fmt.Print(family.Name, ":", family.Count, ";")
	}
	// Output: y:4;x:12;u:2;Cmax:1;assign:2;enter:4;leave:4;first:2;load:2;order:2;
}
