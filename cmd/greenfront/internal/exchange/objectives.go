package exchange

import (
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/greenfront/greenfront/internal/files/textio"
	"github.com/greenfront/greenfront/milp"
)

// The sense of an entry of a list of objectives may stand before or after its name.
var (
	senseBefore = regexp.MustCompile(`(?i)^(min|max)(?:imi[sz]e)?\s*[:=\s]\s*(.+)$`)
	senseAfter  = regexp.MustCompile(`(?i)^(.+?)\s*[:=]\s*(min|max)(?:imi[sz]e)?$`)
)

// ChooseObjectives returns the model with the objectives that a list names, such as
// "cost,max:served". Each is an objective, a row or a variable. An objective keeps its sense, and
// the others are minimised, unless the entry says. A row stays a constraint, as the notes tell.
func ChooseObjectives(m *milp.Model, list string) (chosen *milp.Model, notes []string, err error) {
	chosen = m.WithObjective(milp.Objective{})
	chosen.Objectives = nil
	for _, entry := range splitEntries(m, list) {
		name, sense := entry, ""
		if own := senseBefore.FindStringSubmatch(entry); own != nil && !hasName(m, entry) {
			name, sense = own[2], own[1]
		} else if own := senseAfter.FindStringSubmatch(entry); own != nil && !hasName(m, entry) {
			name, sense = own[1], own[2]
		}
		o, isRow, err := objectiveNamed(m, name)
		if err != nil {
			return nil, nil, err
		}
		if sense != "" {
			o.Maximize = strings.EqualFold(sense, "max")
		}
		if slices.ContainsFunc(chosen.Objectives, func(own milp.Objective) bool { return own.Name == o.Name }) {
			return nil, nil, fmt.Errorf("%s is named twice", textio.Quote(o.Name))
		}
		if isRow {
			notes = append(notes, fmt.Sprintf("The objective %s is the left side of that row, whose bounds still hold.",
				textio.Quote(o.Name)))
		}
		chosen.Objectives = append(chosen.Objectives, o)
	}
	return chosen, notes, nil
}

// splitEntries cuts a list at its commas, but for those in brackets, as in x[1,2].
func splitEntries(m *milp.Model, list string) (entries []string) {
	if hasName(m, list) {
		return []string{list}
	}
	depth, start := 0, 0
	for at, r := range list {
		switch {
		case strings.ContainsRune("([{", r):
			depth++
		case strings.ContainsRune(")]}", r):
			depth--
		case r == ',' && depth <= 0:
			entries, start = append(entries, strings.TrimSpace(list[start:at])), at+1
		}
	}
	return append(entries, strings.TrimSpace(list[start:]))
}

// namesOf returns those of the objectives, the rows and the variables.
func namesOf(m *milp.Model) (objectives, rows, variables []string) {
	for _, o := range m.Objectives {
		objectives = append(objectives, o.Name)
	}
	for _, r := range m.Rows {
		rows = append(rows, r.Name)
	}
	for _, v := range m.Vars {
		variables = append(variables, v.Name)
	}
	return objectives, rows, variables
}

func hasName(m *milp.Model, name string) bool {
	return slices.Contains(slices.Concat(namesOf(m)), name)
}

// objectiveNamed takes "row:NAME" and "variable:NAME" too, for a name that both have.
func objectiveNamed(m *milp.Model, name string) (o milp.Objective, isRow bool, err error) {
	objectives, rows, variables := namesOf(m)
	if own, ok := strings.CutPrefix(name, "row:"); ok && !hasName(m, name) {
		name, objectives, variables = own, nil, nil
	} else if own, ok := strings.CutPrefix(name, "variable:"); ok && !hasName(m, name) {
		name, objectives, rows = own, nil, nil
	}
	objective, row, variable := slices.Index(objectives, name), slices.Index(rows, name), slices.Index(variables, name)
	switch {
	case name == "":
		return o, false, errors.New("a name is missing; give such as cost,max:served")
	case objective >= 0:
		return m.Objectives[objective], false, nil
	case row >= 0 && variable >= 0:
		return o, false, fmt.Errorf("%s is both a row and a variable; put row: or variable: before it",
			textio.Quote(name))
	case row >= 0 && slices.Contains(rows[row+1:], name):
		return o, false, fmt.Errorf("several rows are named %s", textio.Quote(name))
	case row >= 0:
		return milp.Objective{Name: name, Terms: m.Rows[row].Terms}, true, nil
	case variable >= 0:
		return milp.Objective{Name: name, Terms: milp.Expr{}.Plus(1, variable)}, false, nil
	}
	nearest, _ := textio.Nearest(name, slices.Concat(objectives, rows, variables))
	return o, false, fmt.Errorf("the model has no objective, row or variable %s; the nearest is %s",
		textio.Quote(name), textio.Quote(nearest))
}
