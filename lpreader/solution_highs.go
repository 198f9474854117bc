package lpreader

import (
	"slices"
	"strconv"
	"strings"
)

// highsRaw reads the styles that HiGHS calls raw and sparse.
func (s *Solution) highsRaw(records []record) error {
	s.Solver = "HiGHS"
	if len(records) > 1 {
		s.Status = records[1].String()
	}
	for at, r := range records {
		if at > 0 && records[at-1].is("# Primal solution values") && !r.is("Feasible") {
			return s.none()
		}
		if value, ok := r.after("Objective "); ok {
			if err := s.setObjective(r.line, value); err != nil {
				return err
			}
		}
		if _, ok := r.after("# Columns "); ok {
			return s.highsColumns(r, records[at+1:])
		}
	}
	return errorAt(records[len(records)-1].line, `the file stops before "# Columns", so it may be cut short`)
}

func (s *Solution) highsColumns(head record, records []record) error {
	count, err := strconv.Atoi(strings.TrimPrefix(head.fields[2], "-")) // negative if sparse
	if err != nil || count < 0 {
		return errorAt(head.line, "%s is not a count", quote(head.fields[2]))
	}
	if count > len(records) {
		return errorAt(head.line, "%d values should follow, but only %d lines do", count, len(records))
	}
	for _, r := range records[:count] {
		if len(r.fields) < 2 || len(r.fields) > 3 || r.fields[0] == "#" {
			return errorAt(r.line, "expected a variable and its value, found %s", quote(r.String()))
		}
		if err := s.set(r.line, r.fields[0], r.fields[1]); err != nil {
			return err
		}
	}
	return nil
}

func (s *Solution) highsPretty(records []record) error {
	s.Solver = "HiGHS"
	end := slices.IndexFunc(records, func(r record) bool { return r.is("Rows") })
	if end < 2 {
		return errorAt(records[len(records)-1].line, `the file stops before "Rows", so it may be cut short`)
	}
	for _, r := range records[end:] {
		if status, ok := r.after("Model status:"); ok {
			s.Status = status
		}
		if value, ok := r.after("Objective value:"); ok {
			if err := s.setObjective(r.line, value); err != nil {
				return err
			}
		}
	}
	for _, r := range records[2:end] {
		// The numbers are the index, both bounds, the value and perhaps its dual.
		last := len(r.fields) - 1
		numbers := slices.DeleteFunc(slices.Clone(r.fields[:last]), func(f string) bool { return !isNumber(f) })
		if len(numbers) < 4 || strings.Contains(strings.ToLower(s.Status), "infeasible") {
			return s.none()
		}
		if err := s.set(r.line, r.fields[last], numbers[3]); err != nil {
			return err
		}
	}
	return nil
}
