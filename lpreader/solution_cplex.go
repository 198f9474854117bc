package lpreader

import (
	"encoding/xml"
	"errors"
	"io"
	"strings"
)

// cplexPoolMember is the status, CPXMIP_FEASIBLE, of a solution from the pool.
// CPLEX writes primalFeasible="0" beside it, though it is feasible.
const cplexPoolMember = "127"

type cplexSolution struct {
	Solution
	infeasible bool
}

// parseCPLEX returns the feasible solutions of a file that has one or a pool.
func parseCPLEX(text string) ([]Solution, error) {
	listed, err := listCPLEX(text)
	if err != nil {
		return nil, err
	}
	var solutions []Solution
	for _, s := range listed {
		if !s.infeasible {
			solutions = append(solutions, s.Solution)
		}
	}
	switch {
	case len(solutions) > 0:
		return solutions, nil
	case len(listed) > 0:
		return nil, listed[0].none()
	case strings.Contains(text, "<CPLEXSolutions"):
		return nil, ErrNoSolution
	}
	return nil, ErrUnknownLayout
}

func listCPLEX(text string) (listed []cplexSolution, err error) {
	d := xml.NewDecoder(strings.NewReader(text))
	d.CharsetReader = func(_ string, r io.Reader) (io.Reader, error) { return r, nil } // decoded already
	for {
		t, err := d.Token()
		line, _ := d.InputPos()
		switch {
		case errors.Is(err, io.EOF):
			return listed, nil
		case err != nil:
			return nil, &lineError{line, err}
		}
		e, ok := t.(xml.StartElement)
		if ok && e.Name.Local == "CPLEXSolution" {
			listed = append(listed, cplexSolution{Solution: Solution{Solver: "CPLEX", Values: map[string]float64{}}})
		} else if ok && len(listed) > 0 {
			if err := listed[len(listed)-1].element(line, e); err != nil {
				return nil, err
			}
		}
	}
}

func (s *cplexSolution) element(line int, e xml.StartElement) error {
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
		s.Status = attribute("solutionStatusString")
		s.infeasible = attribute("primalFeasible") == "0" && attribute("solutionStatusValue") != cplexPoolMember
		if value := attribute("objectiveValue"); value != "" {
			return s.setObjective(line, value)
		}
	case "objective":
		v, err := parseFinite(attribute("value"))
		if err != nil {
			return &lineError{line, err}
		}
		s.Objectives = append(s.Objectives, v)
	case "variable":
		return s.set(line, attribute("name"), attribute("value"))
	}
	return nil
}
