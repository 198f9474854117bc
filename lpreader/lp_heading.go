package lpreader

import (
	"slices"
	"strings"
)

// lpSections maps each spelling of a heading to its section. One that is
// refused is named for what it holds.
var lpSections = map[string]string{
	"min": "min", "minimize": "min", "minimise": "min", "minimum": "min",
	"max": "max", "maximize": "max", "maximise": "max", "maximum": "max",
	"subject to": "rows", "such that": "rows", "st": "rows", "s.t.": "rows", "st.": "rows",
	"lazy constraints": "rows", "user cuts": "rows",
	"bounds": "bounds", "bound": "bounds",
	"general": "integers", "generals": "integers", "gen": "integers",
	"integer": "integers", "integers": "integers", "int": "integers",
	"binary": "binaries", "binaries": "binaries", "bin": "binaries",
	"semi": semiContinuous, "semis": semiContinuous, "semi-continuous": semiContinuous,
	"sos": "SOS constraints", "sos1": "SOS constraints", "sos2": "SOS constraints",
	"general constraints": "general constraints", "general constraint": "general constraints",
	"gencons": "general constraints", "genconstrs": "general constraints",
	"pwlobj": "piecewise-linear objectives", "pwl": "piecewise-linear constraints", "scenario": "scenarios",
	"end": "end",
}

const semiContinuous = "semi-continuous variables"

func isObjective(section string) bool { return section == "min" || section == "max" }

func isList(section string) bool { return section == "integers" || section == "binaries" }

// A keyword is one that opens a line, as a heading or as a name.
type keyword struct {
	section string
	word    string // its first word, as written
	rest    string // of the line
	indent  int
	phrase  bool // it has two words
}

// keyword returns the keyword that opens the current line, if one does.
func (s *scanner) keyword() (keyword, bool) {
	word, rest := cutWord(s.rest)
	if word == "" || len(word) > len("semi-continuous") || !isLetter(word[0]) {
		return keyword{}, false
	}
	k := keyword{word: word, rest: strings.TrimSpace(rest), indent: indentOf(s.rest)}
	second, after := cutWord(rest)
	word = strings.ToLower(word)
	k.section, k.phrase = lpSections[word+" "+strings.ToLower(strings.TrimSuffix(second, ":"))]
	if !k.phrase {
		k.section = lpSections[word]
	}
	multiple := strings.EqualFold(strings.TrimSuffix(second, "s"), "multi-objective")
	if k.phrase || multiple && isObjective(k.section) {
		k.rest = strings.TrimSpace(after)
	}
	if word == "lazy" && slices.Contains([]string{"1", "2", "3"}, k.rest) {
		k.rest = "" // Gurobi's level, which only says how soon the rows are used
	}
	return k, k.section != ""
}

// isHeading tells a heading from a row or variable of the same name. Writers do
// not rename those, so the grammar decides, and after that the layout.
func (s *scanner) isHeading(k keyword) bool {
	switch {
	case s.heading.section == "":
		return !strings.HasPrefix(k.rest, ":")
	case k.section == "end" && k.rest == "" && s.nextLine() == "":
		return true
	case isList(s.heading.section):
		return s.endsList(k)
	case s.heading.section == "bounds" && strings.EqualFold(k.rest, "free"):
		return false
	case k.phrase:
		return true
	case strings.IndexAny(k.rest, ":<>=") == 0, k.section == "end" && k.rest != "":
		return false
	case s.heading.section == "bounds":
		return true
	}
	return s.endsSum(k)
}

// endsSum decides for a keyword among the objectives or rows.
func (s *scanner) endsSum(k keyword) bool {
	indented := k.indent > s.heading.indent
	inRows := s.heading.section == "rows"
	opensSum := k.section == "rows" || isObjective(k.section) && !inRows
	_, afterLabel, labelled := strings.Cut(k.rest, ":")
	switch {
	case s.last == sign, s.last == colon && inRows:
		return false // a term must follow
	case labelled: // "st need: x >= 1", or "bin size: x <= 1"
		return opensSum && (!indented || !startsAttribute(strings.TrimSpace(afterLabel)))
	case strings.IndexAny(k.rest, "+-") == 0: // "st -x >= 1", or "st - x"
		if inRows {
			return k.section == "bounds" && !s.isVariable(k.word)
		}
		return (opensSum || k.section == "bounds") && !s.isVariable(k.word) && (!indented || !s.sumIsEmpty)
	}
	return inRows || k.rest != "" || !indented || !s.sumIsEmpty
}

// endsList decides for a keyword among the integers or binaries, where the
// grammar allows both.
func (s *scanner) endsList(k keyword) bool {
	indented := k.indent > s.heading.indent
	otherCase := isUpper(k.word[0]) != isUpper(s.heading.word[0])
	switch {
	case !s.isVariable(k.word):
		return !indented || !otherCase || s.dialect.writer == ""
	case indented:
		return false
	case k.rest == "" && indentOf(s.nextLine()) > k.indent:
		return true
	case otherCase, k.section == "end", k.section == "rows", isObjective(k.section), k.section == s.heading.section:
		return false
	case s.dialect == pulp && k.word != "Binaries":
		return false
	}
	s.fail(errorAt(s.line, "%s may be a heading or the variable of that name; indent the variables of this list",
		quote(k.word)))
	return true
}

// nextLine returns the next line that is not blank or a comment, or "".
func (s *scanner) nextLine() string {
	for line := range strings.Lines(s.text) {
		if code, _ := s.dialect.cutComment(line); strings.TrimSpace(code) != "" {
			return code
		}
	}
	return ""
}

func indentOf(line string) int { return len(line) - len(strings.TrimLeft(line, " \t")) }

func isUpper(c byte) bool { return 'A' <= c && c <= 'Z' }

func isLetter(c byte) bool { return isUpper(c &^ 0x20) }
