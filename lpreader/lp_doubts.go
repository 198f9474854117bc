package lpreader

import (
	"regexp"
	"strings"
)

// arithmetic matches the names that the format makes of x/2, "y;" or a typeset dash.
var arithmetic = regexp.MustCompile(`/[0-9.]+$|[,;]$|^–`)

// warnOfVariables warns of those that are legal, but more likely slips.
func (p *lpParser) warnOfVariables() {
	var unused, odd, negative tally
	for j, v := range p.Vars {
		at := p.mentions[j]
		if at.sum == 0 {
			unused.add(at.line, v.Name)
		}
		if v.Lower == 0 && v.Upper < 0 {
			negative.add(at.line, v.Name)
		}
		if p.dialect.writer == "" && strings.ContainsAny(v.Name, "/,;()–") &&
			(arithmetic.MatchString(v.Name) || strings.Count(v.Name, "(") != strings.Count(v.Name, ")")) {
			odd.add(at.line, v.Name)
		}
	}
	p.warnOf(unused, "found only under Bounds, Binaries or Generals, and in no objective or row; "+
		"it may be a misspelt heading or variable")
	p.warnOf(odd, "read as a variable's name; the format has no division, brackets or punctuation")
	p.warnOf(negative, "the upper bound is negative and the lower one is 0, so the model has no solution")
}

// checkCompounds refuses a name that is also an expression in other variables,
// as when a person adds 2x to a file from Gurobi. The grammar may settle that,
// or a bound from a writer that keeps such names.
func (p *lpParser) checkCompounds() error {
	var guessed tally
	for _, c := range p.compounds.names {
		if p.compounds.certain[c.word] || p.compounds.declared[c.word] && p.dialect.verbatim {
			continue
		}
		parts := namesIn(c.word)
		isExpression := len(parts) > 0
		for _, part := range parts {
			isExpression = isExpression && p.isVariable(part)
		}
		if isExpression {
			return errorAt(c.line, "%s may be one name or an expression; put spaces in an expression, and %s",
				quote(c.word), renameOrMPS)
		}
		if p.dialect == pulp && startsNumber(c.word) { // a person may copy PuLP's plain header
			guessed.add(c.line, c.word)
		}
	}
	p.warnOf(guessed, "read as one name, as PuLP writes it; if it is a product, put a space after the number")
	p.warnOfHyphens()
	return nil
}

// warnOfHyphens warns of a difference such as ship_A-P, in a file that spaces
// all else, if one of its variables never stands alone.
func (p *lpParser) warnOfHyphens() {
	if p.compounds.compact || len(p.compounds.hyphenated) == 0 {
		return
	}
	alone := map[string]bool{}
	for word := range strings.FieldsSeq(p.whole) {
		alone[strings.TrimLeft(word, "+-")] = true
	}
	var doubtful tally
	for _, c := range p.compounds.hyphenated {
		for _, part := range namesIn(c.word) {
			if !alone[part] {
				doubtful.add(c.line, c.word)
				break
			}
		}
	}
	p.warnOf(doubtful, "read as a difference, as CPLEX would; "+
		"if it is one name, as for Gurobi, give it a line under Bounds")
}

// explain adds to a syntax error the guess that may have caused it.
func (p *lpParser) explain(err *lineError) error {
	if !p.dialect.verbatim || len(p.compounds.names) == 0 {
		return err
	}
	c := p.compounds.names[len(p.compounds.names)-1]
	if c.line < err.line-1 || p.compounds.declared[c.word] {
		return err
	}
	return errorAt(err.line, "%w; %s was taken for one name, since %s puts spaces between names, numbers and signs",
		err.error, quote(c.word), p.dialect.writer)
}
