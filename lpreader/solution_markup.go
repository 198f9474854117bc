package lpreader

import (
	"encoding/json"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/greenfront/greenfront/internal/textio"
)

func parseCPLEX(text string) ([]Solution, error) {
	d := xml.NewDecoder(strings.NewReader(text))
	d.CharsetReader = func(_ string, r io.Reader) (io.Reader, error) { return r, nil } // decoded already
	var solutions []Solution
	for {
		t, err := d.Token()
		line, _ := d.InputPos()
		switch {
		case errors.Is(err, io.EOF) && len(solutions) == 0:
			return nil, ErrUnknownLayout
		case errors.Is(err, io.EOF):
			return solutions, nil
		case err != nil:
			return nil, &lineError{line, err}
		}
		e, ok := t.(xml.StartElement)
		if ok && e.Name.Local == "CPLEXSolution" {
			solutions = append(solutions, Solution{Solver: "CPLEX", Values: map[string]float64{}})
		} else if ok && len(solutions) > 0 {
			if err := solutions[len(solutions)-1].cplexElement(line, e); err != nil {
				return nil, err
			}
		}
	}
}

func (s *Solution) cplexElement(line int, e xml.StartElement) error {
	attribute := func(name string) string {
		for _, a := range e.Attr {
			if a.Name.Local == name {
				return strings.TrimSpace(a.Value)
			}
		}
		return ""
	}
	switch e.Name.Local {
	case "header":
		if s.Status = attribute("solutionStatusString"); attribute("primalFeasible") == "0" {
			return s.none()
		}
		if value := attribute("objectiveValue"); value != "" {
			return s.setObjective(line, value)
		}
	case "variable":
		return s.set(line, attribute("name"), attribute("value"))
	}
	return nil
}

func parseGurobiJSON(text string) ([]Solution, error) {
	if !strings.Contains(text, `"SolutionInfo"`) {
		return nil, ErrUnknownLayout
	}
	var file struct {
		SolutionInfo *struct{ ObjVal json.RawMessage }
		Vars         []struct {
			VarName string
			X       json.Number // quoted by older releases
		}
	}
	if err := json.Unmarshal([]byte(text), &file); err != nil {
		return nil, fmt.Errorf("the JSON cannot be read: %s", textio.Printable(err.Error()))
	}
	switch {
	case file.SolutionInfo == nil:
		return nil, ErrUnknownLayout
	case file.SolutionInfo.ObjVal == nil:
		return nil, ErrNoSolution
	}
	s := Solution{Solver: "Gurobi", Values: map[string]float64{}}
	// Several objectives come as a list.
	if v, err := parseFinite(strings.Trim(string(file.SolutionInfo.ObjVal), `"`)); err == nil {
		s.Objective = &v
	}
	for i, v := range file.Vars {
		x, err := parseFinite(v.X.String())
		if _, repeated := s.Values[v.VarName]; err != nil || repeated || v.VarName == "" {
			return nil, fmt.Errorf(`entry %d of "Vars" needs a "VarName" of its own and a number "X"`, i+1)
		}
		s.Values[v.VarName] = x
	}
	return []Solution{s}, nil
}
