package exchange

import (
	"cmp"
	"fmt"
	"math"

	"github.com/greenfront/greenfront/lpreader"
	"github.com/greenfront/greenfront/model"
	"github.com/greenfront/greenfront/problem"
	"github.com/greenfront/greenfront/result"
)

// solverError is how far a solver's tolerances may move a value.
func solverError(v float64) float64 { return 1e-4 * max(1, math.Abs(v)) }

func near(a, b float64) bool { return math.Abs(a-b) <= solverError(b) }

// checkSolutions checks the solutions of one file, which solves sub if that is
// not nil. A false value leaves the finding whole.
func checkSolutions(in *problem.Instance, solutions []lpreader.Solution, sub *Subproblem) (*finding, error) {
	f := &finding{objective: problem.Makespan.String()}
	var falseClaim error
	for at, s := range solutions {
		where := ""
		if len(solutions) > 1 {
			where = fmt.Sprintf("solution %d: ", at+1)
		}
		schedule, err := model.ScheduleFromNames(in, s.Values)
		if err != nil {
			return nil, violationf("%s%w", where, err)
		}
		p, err := result.NewPoint(in, schedule)
		if err != nil {
			return nil, violationf("%s%w", where, err)
		}
		f.schedules = append(f.schedules, schedule)
		if err := f.checkClaims(s, p, sub); err != nil && falseClaim == nil {
			falseClaim = violationf("%s%w", where, err)
		}
	}
	if s := solutions[0]; s.Status != "" {
		f.notef("%s reports %q. Its file holds no proof of that.", s.Solver, s.Status)
	}
	return f, falseClaim
}

// checkClaims lets Cmax and TEC be slack, but never too small.
func (f *finding) checkClaims(s lpreader.Solution, p result.Point, sub *Subproblem) error {
	makespan, energy := float64(p.Makespan), float64(p.Energy)
	statedMakespan, errMakespan := f.stated(s, "Cmax", "makespan", makespan)
	statedEnergy, errEnergy := f.stated(s, "TEC", "energy", energy)
	if err := cmp.Or(errMakespan, errEnergy); err != nil {
		return err
	}
	for _, v := range s.Objectives {
		if sub == nil && !near(v, statedMakespan) && !near(v, statedEnergy) {
			return fmt.Errorf("the file says that an objective is %v, but the schedule has makespan %v and energy %v",
				v, p.Makespan, p.Energy)
		}
	}
	switch {
	case sub != nil:
		return sub.check(p, s.Objective)
	case s.Objective == nil || near(*s.Objective, statedMakespan):
	case near(*s.Objective, statedEnergy):
		f.objective = problem.Energy.String()
	default:
		return fmt.Errorf("the file says that the objective is %v, but the schedule has makespan %v and energy %v",
			*s.Objective, p.Makespan, p.Energy)
	}
	return nil
}

// stated returns the value of the variable that bounds an objective, or the
// objective's own if the file lacks it.
func (f *finding) stated(s lpreader.Solution, variable, what string, truth float64) (float64, error) {
	v, ok := s.Values[variable]
	switch {
	case !ok || near(v, truth):
		return truth, nil
	case v < truth:
		return v, fmt.Errorf("the file says that %s is %v, but the schedule's %s is %v",
			variable, v, what, result.Number(truth))
	}
	f.notef("%s is %v in the file, which is slack: the schedule's %s is %v.", variable, v, what, result.Number(truth))
	return v, nil
}

// check holds a point to the subproblem's caps, and to the objective claimed for it.
func (sub *Subproblem) check(p result.Point, objective *float64) error {
	exceeds := func(v result.Number, limit *result.Number) bool {
		return limit != nil && float64(v-*limit) > solverError(float64(*limit))
	}
	truth := sub.Objective.Makespan*float64(p.Makespan) + sub.Objective.Energy*float64(p.Energy)
	switch {
	case exceeds(p.Makespan, sub.MaxMakespan):
		return fmt.Errorf("the makespan %v is over the subproblem's cap of %v", p.Makespan, *sub.MaxMakespan)
	case exceeds(p.Energy, sub.MaxEnergy):
		return fmt.Errorf("the energy %v is over the subproblem's cap of %v", p.Energy, *sub.MaxEnergy)
	case objective != nil && *objective-sub.Objective.Constant < truth-solverError(truth):
		return fmt.Errorf("the file says that the objective is %v, but the schedule gives %.9g",
			*objective, truth+sub.Objective.Constant)
	}
	return nil
}
