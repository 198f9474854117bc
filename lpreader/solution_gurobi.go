package lpreader

import (
	"encoding/json"
	"errors"
	"fmt"
	"strings"

	"github.com/greenfront/greenfront/internal/files/textio"
)

// gurobiFile is Gurobi's JSON. Older releases quote numbers, and name the
// pool's fields PoolObjVal and Xn.
type gurobiFile struct {
	SolutionInfo *struct {
		ObjVal, ObjNVal         objectiveValues
		PoolNObjVal, PoolObjVal []objectiveValues
	}
	Vars []struct {
		VarName    string
		X          json.Number
		PoolNX, Xn []json.Number
	}
}

// objectiveValues is a number for one objective, and a list for several.
type objectiveValues []float64

func (o *objectiveValues) UnmarshalJSON(text []byte) error {
	isMark := func(r rune) bool { return strings.ContainsRune("[],\" \t\n", r) }
	for word := range strings.FieldsFuncSeq(string(text), isMark) {
		if word == "null" {
			continue
		}
		v, err := parseNumber(word)
		if err != nil {
			return err
		}
		*o = append(*o, v)
	}
	return nil
}

func gurobiSolution(objectives objectiveValues) Solution {
	s := Solution{Solver: "Gurobi", Values: map[string]float64{}}
	switch {
	case len(objectives) > 1:
		s.Objectives = objectives
	case len(objectives) == 1 && !isInfinite(objectives[0]):
		s.Objective = &objectives[0]
	}
	return s
}

// parseGurobiJSON returns the best solution, and after it the rest of the pool
// if the file has its values, as it does with JSONSolDetail=1.
func parseGurobiJSON(text string) ([]Solution, error) {
	if !strings.Contains(text, `"SolutionInfo"`) {
		return nil, ErrUnknownLayout
	}
	var file gurobiFile
	err := json.Unmarshal([]byte(text), &file)
	if syntax, ok := errors.AsType[*json.SyntaxError](err); ok {
		return nil, errorAt(1+strings.Count(text[:syntax.Offset], "\n"), "the JSON cannot be read: %w", err)
	}
	if err != nil {
		return nil, fmt.Errorf("the JSON cannot be read: %s", textio.Printable(err.Error()))
	}
	info := file.SolutionInfo
	if info == nil {
		return nil, ErrUnknownLayout
	}
	best := either(info.ObjNVal, info.ObjVal)
	if len(best) == 0 {
		return nil, ErrNoSolution
	}
	solutions := []Solution{gurobiSolution(best)}
	if len(file.Vars) > 0 {
		claims := either(info.PoolNObjVal, info.PoolObjVal)
		for k := 1; k < len(either(file.Vars[0].PoolNX, file.Vars[0].Xn)); k++ {
			if k >= len(claims) {
				return nil, fmt.Errorf(`"SolutionInfo" has no objective for solution %d of the pool`, k+1)
			}
			solutions = append(solutions, gurobiSolution(claims[k]))
		}
	}
	if err := file.setValues(solutions); err != nil {
		return nil, err
	}
	return solutions, nil
}

// setValues gives each solution its value of each variable.
func (f *gurobiFile) setValues(solutions []Solution) error {
	for i, v := range f.Vars {
		values := []json.Number{v.X}
		if pool := either(v.PoolNX, v.Xn); len(pool) > 0 {
			values = append(values, pool[1:]...) // the first is X again
		}
		if len(values) != len(solutions) {
			return fmt.Errorf(`entry %d of "Vars" has %d values, but the pool has %d solutions`,
				i+1, len(values), len(solutions))
		}
		for k, value := range values {
			x, err := parseFinite(value.String())
			if _, repeated := solutions[k].Values[v.VarName]; err != nil || repeated || v.VarName == "" {
				return fmt.Errorf(`entry %d of "Vars" needs a "VarName" of its own and a number "X"`, i+1)
			}
			solutions[k].Values[v.VarName] = x
		}
	}
	return nil
}

// either returns the first list, or the second if that is empty.
func either[S ~[]E, E any](first, second S) S {
	if len(first) > 0 {
		return first
	}
	return second
}
