package lpreader

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/greenfront/greenfront/internal/lptext"
	"github.com/greenfront/greenfront/milp"
)

// mpsSections maps each heading to what it holds if that is refused.
var mpsSections = map[string]string{
	"NAME": "", "OBJSENSE": "", "OBJSENS": "", "OBJNAME": "", "ROWS": "", "LAZYCONS": "", "USERCUTS": "",
	"COLUMNS": "", "RHS": "", "RANGES": "", "BOUNDS": "", "ENDATA": "",
	"QUADOBJ": "quadratic terms", "QMATRIX": "quadratic terms", "QSECTION": "quadratic terms", "QCMATRIX": "quadratic terms",
	"CSECTION": "cones", "SOS": "SOS constraints", "SETS": "SOS constraints", "INDICATORS": "indicator constraints",
	"GENCONS": "general constraints", "PWLOBJ": "piecewise-linear objectives", "PWLCON": "piecewise-linear constraints",
	"SCENARIOS": "scenarios",
}

type mpsParser struct {
	builder
	split   func(line string) []string
	section string
	rows    map[string]*mpsRow
	listed  []*mpsRow
	sets    map[string]string // the one set of each section

	maximize, negated bool
	objectiveName     string
	inMarkers         bool
	byLPSolve         bool // which leaves empty columns out, but not their bounds
	bounded, hasLower map[int]bool
}

// parseMPS reads fields between spaces and, if that fails, by column, where a
// name may hold spaces. It reports the error of the way that got further.
func parseMPS(text string) (*milp.Model, error) {
	m, err := parseMPSBy(text, freeFields)
	free, ok := errors.AsType[*lineError](err)
	if !ok {
		return m, err
	}
	m, fixedErr := parseMPSBy(text, fixedFields)
	if fixed, ok := errors.AsType[*lineError](fixedErr); ok && fixed.line <= free.line {
		return nil, err
	}
	return m, fixedErr
}

func freeFields(line string) []string {
	fields := strings.Fields(line)
	// A dollar sign starts a comment in place of a second pair.
	if len(fields) > 3 && fields[3][0] == '$' {
		return fields[:3]
	}
	return fields
}

// fixedFields returns the fields that are not blank, or nothing if the line
// does not keep to the columns.
func fixedFields(line string) []string {
	var fields []string
	end := 0
	cut := func(from, to int) string { return strings.TrimSpace(line[min(from, len(line)):min(to, len(line))]) }
	for i, span := range [][2]int{{1, 3}, {4, 12}, {14, 22}, {24, 36}, {39, 47}, {49, 61}} {
		field := cut(span[0], span[1])
		if cut(end, span[0]) != "" {
			return nil
		}
		if i == 4 && strings.HasPrefix(field, "$") {
			return fields
		}
		if end = span[1]; field != "" {
			fields = append(fields, field)
		}
	}
	if cut(end, 72) != "" { // columns 73 to 80 may number the card
		return nil
	}
	return fields
}

func parseMPSBy(text string, split func(string) []string) (*milp.Model, error) {
	p := mpsParser{split: split, rows: map[string]*mpsRow{}, sets: map[string]string{}, bounded: map[int]bool{}, hasLower: map[int]bool{}}
	number := 0
	for line := range strings.Lines(text) {
		number++
		if err := p.line(line); err != nil {
			return nil, &lineError{number, err}
		}
	}
	if p.section != "ENDATA" {
		return nil, errorAt(number, "the file stops before the line ENDATA, so it may be cut short")
	}
	if err := p.assemble(); err != nil {
		return nil, err
	}
	return p.finish()
}

func (p *mpsParser) line(line string) error {
	trimmed := strings.TrimSpace(line)
	if trimmed == "" || trimmed[0] == '*' {
		p.comment(strings.TrimLeft(trimmed, "* "))
		return nil
	}
	word, rest := cutWord(trimmed)
	if p.isHeading(word, rest, line[0] == trimmed[0]) {
		return p.heading(strings.ToUpper(word), strings.TrimSpace(rest))
	}
	switch p.section {
	case "OBJSENSE", "OBJSENS":
		return p.sense(trimmed)
	case "OBJNAME":
		p.objectiveName = trimmed
		return nil
	case "ROWS", "LAZYCONS", "USERCUTS":
		return p.row(p.split(line))
	case "COLUMNS":
		return p.column(p.split(line))
	case "RHS", "RANGES":
		return p.side(p.split(line))
	case "BOUNDS":
		return p.bound(p.split(line))
	case "", "NAME", "ENDATA":
		return fmt.Errorf("%s is in no section", quote(trimmed))
	}
	return fmt.Errorf("section %s: %w", p.section, unsupported(mpsSections[p.section]))
}

// comment notes the sense that lpwriter, PuLP or lp_solve leaves in a comment.
func (p *mpsParser) comment(text string) {
	if len(p.listed) > 0 {
		return
	}
	p.byLPSolve = p.byLPSolve || strings.HasPrefix(text, "<meta creator='lp_solve")
	switch text {
	case lptext.Negated, "<meta origsense='MAX'>":
		p.negated = true
	case "SENSE:Maximize":
		p.maximize = true
	}
}

func (p *mpsParser) isHeading(word, rest string, atMargin bool) bool {
	if len(word) > len("INDICATORS") || !atMargin && rest != "" && p.section != "" {
		return false
	}
	word = strings.ToUpper(word)
	_, known := mpsSections[word]
	return known && (rest == "" || word != "RHS" && word != "RANGES" && word != "BOUNDS")
}

func (p *mpsParser) heading(word, rest string) error {
	p.section = word
	switch {
	case word == "NAME":
		p.Name = strings.TrimSpace(strings.TrimSuffix(rest, " FREE"))
	case word == "OBJNAME":
		p.objectiveName = rest
	case strings.HasPrefix(word, "OBJSENS") && rest != "":
		return p.sense(rest)
	}
	return nil
}

func (p *mpsParser) sense(word string) error {
	sense := lpSections[strings.ToLower(word)]
	if sense != "min" && sense != "max" {
		return fmt.Errorf("the sense %s is neither MIN nor MAX", quote(word))
	}
	p.maximize = sense == "max"
	return nil
}

func (p *mpsParser) assemble() error {
	for _, r := range p.listed {
		switch {
		case r.kind != "N":
			p.Rows = append(p.Rows, r.constraint())
		case p.objectiveName == "" || r.name == p.objectiveName:
			if err := p.addObjective(p.objective(r)); err != nil {
				return fmt.Errorf("each N row is an objective: %w", err)
			}
		}
	}
	if len(p.Objectives) == 0 {
		return errors.New("no N row gives an objective")
	}
	for j := range p.Vars {
		if p.Vars[j].Integer && !p.bounded[j] {
			p.Vars[j].Upper = 1
		}
	}
	return nil
}

func (p *mpsParser) objective(r *mpsRow) milp.Objective {
	o := milp.Objective{Name: r.name, Terms: r.terms, Constant: 0 - r.side, Maximize: p.maximize != r.reversed}
	if p.negated && !p.maximize {
		o.Terms, o.Constant, o.Maximize = slices.Clone(o.Terms), r.side, !o.Maximize
		for i := range o.Terms {
			o.Terms[i].Coef *= -1
		}
	}
	return o
}
