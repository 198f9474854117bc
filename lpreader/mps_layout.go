package lpreader

import (
	"slices"
	"strings"
)

// An mpsLayout is a way to part a line into fields.
type mpsLayout int

const (
	freeLayout   mpsLayout = iota // spaces part the fields
	fixedLayout                   // each field has its columns, and a name may hold spaces
	paddedLayout                  // two spaces part the fields, as CPLEX and SCIP write long names with spaces
)

// fields returns those of a line, up to any comment. A dollar sign starts one
// from the third field on, unless it starts the name of a row or a column.
func (p *mpsParser) fields(line string) []string {
	fields := p.split(line)
	for at := 2; at < len(fields); at++ {
		if !p.startsComment(fields[at]) {
			continue
		}
		if p.hasEntries() && len(fields[at]) > 1 && len(fields) == at+2 && isNumber(fields[at+1]) {
			p.dropped.add(p.number, fields[at])
		}
		return fields[:at]
	}
	return fields
}

func (p *mpsParser) startsComment(field string) bool {
	if !strings.HasPrefix(field, "$") {
		return false
	}
	isName := p.hasEntries() && p.rows[field] != nil || p.section == "BOUNDS" && p.has(field)
	return !isName
}

func (p *mpsParser) split(line string) []string {
	switch p.layout {
	case fixedLayout:
		return p.fixedFields(line)
	case paddedLayout:
		return p.paddedFields(line)
	}
	return strings.Fields(line)
}

// fixedFields returns the fields that are not blank, or nothing if the line
// does not keep to the columns.
func (p *mpsParser) fixedFields(line string) []string {
	var fields []string
	end := 0
	cut := func(from, to int) string { return strings.TrimSpace(line[min(from, len(line)):min(to, len(line))]) }
	for i, span := range [][2]int{{1, 3}, {4, 12}, {14, 22}, {24, 36}, {39, 47}, {49, 61}} {
		field := cut(span[0], span[1])
		if cut(end, span[0]) != "" {
			return nil
		}
		if (i == 2 || i == 4) && p.startsComment(field) {
			return fields
		}
		end = span[1]
		if field != "" {
			fields = append(fields, field)
		}
	}
	if cut(end, 72) != "" { // columns 73 to 80 may number the card
		return nil
	}
	return fields
}

func (p *mpsParser) paddedFields(line string) []string {
	var fields []string
	if !p.hasEntries() { // one space may follow the type of a row or a bound
		kind, rest := cutWord(line)
		fields, line = append(fields, kind), rest
	}
	for field := range strings.SplitSeq(line, "  ") {
		fields = append(fields, strings.TrimSpace(field))
	}
	fields = slices.DeleteFunc(fields, func(field string) bool { return field == "" })
	if len(fields) == 5 && fields[0] == "N" { // one space may come before an objective's priority
		if at := strings.LastIndexByte(fields[1], ' '); at >= 0 {
			return slices.Replace(fields, 1, 2, fields[1][:at], fields[1][at+1:])
		}
	}
	return fields
}

// isStarredEntry reports whether a line that starts with a star is an entry,
// such as one of the set *RHS*. The format has comments only at the margin,
// but people indent them too.
func (p *mpsParser) isStarredEntry(line string) bool {
	if line[0] == '*' || !p.hasEntries() {
		return false
	}
	words := strings.Fields(line)
	if len(words) < 3 {
		return false
	}
	if p.rows[words[1]] != nil && isNumber(words[2]) {
		return true
	}
	return strings.Trim(words[0], "*") != "" && isNumber(words[len(words)-1])
}
