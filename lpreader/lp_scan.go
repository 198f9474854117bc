package lpreader

import (
	"regexp"
	"slices"
	"strings"
)

type kind int

const (
	endOfFile kind = iota
	name
	number
	sign
	relation // its text is "<", ">" or "="
	colon
	section // its text is one of the values of lpSections
	symbol  // any other mark
)

type token struct {
	kind  kind
	text  string
	line  int
	first bool // on its line
}

func (t token) String() string {
	switch t.kind {
	case endOfFile:
		return "the end of the file"
	case section:
		return "the next section"
	}
	return quote(t.text)
}

// A scanner splits an LP file into tokens.
type scanner struct {
	whole   string
	text    string // the lines not yet begun
	rest    string // of the current line
	line    int
	first   bool // the next token opens its line
	fresh   bool // nothing but a heading has been taken from the line
	ahead   []token
	last    kind    // of the last token scanned, perhaps not yet parsed
	heading keyword // of the current section
	err     error   // the first doubt that could not be settled

	dialect    *dialect
	compounds  compounds
	isVariable func(name string) bool
	sumIsEmpty bool // no term has followed the last heading, label or attribute

	problem string  // the name that a comment gives
	offset  float64 // the objective's constant, which GLPK gives in a comment
}

func (s *scanner) fail(err error) {
	if s.err == nil {
		s.err = err
	}
}

// peek is short enough to be inlined, which the parser's speed depends on.
func (s *scanner) peek(n int) token {
	if len(s.ahead) <= n {
		s.scanThrough(n)
	}
	return s.ahead[n]
}

func (s *scanner) scanThrough(n int) {
	for len(s.ahead) <= n {
		t := s.scan()
		s.sumIsEmpty = t.kind == section || t.kind == colon || s.last == relation
		s.last = t.kind
		s.ahead = append(s.ahead, t)
	}
}

func (s *scanner) next() token {
	t := s.peek(0)
	s.ahead = append(s.ahead[:0], s.ahead[1:]...)
	return t
}

func (s *scanner) scan() token {
	startsWord := s.fresh || s.rest != "" && s.rest[0] <= ' '
	for s.rest = strings.TrimSpace(s.rest); s.rest == ""; s.rest = strings.TrimSpace(s.rest) {
		if s.text == "" {
			return token{kind: endOfFile, line: s.line, first: true}
		}
		s.beginLine()
		startsWord = true
		if k, ok := s.keyword(); ok && s.isHeading(k) {
			s.heading, s.rest = k, k.rest
			return token{kind: section, text: k.section, line: s.line, first: true}
		}
	}
	t := token{line: s.line, first: s.first}
	var size int
	t.kind, size = s.measure(startsWord)
	t.text, s.rest = s.rest[:size], s.rest[size:]
	s.first, s.fresh = false, false
	if t.kind == relation && t.text != "=" {
		t.text = strings.Trim(t.text, "=")
		if t.text == "" {
			t.text = "="
		}
	}
	return t
}

// measure returns the kind and the length of the next token.
func (s *scanner) measure(startsWord bool) (kind, int) {
	if size := s.labelLength(); size > 0 {
		return name, size
	}
	kind, size := classify(s.rest)
	if startsWord && size < len(s.rest) && s.rest[size] > ' ' {
		if word, _ := cutWord(s.rest); s.isName(word) {
			return name, len(word)
		}
	}
	return kind, size
}

// labelLength measures the name of a row or objective that opens the line, or
// gives 0. A first word that ends in a colon may hold any character. Otherwise
// the name may hold spaces, but must not look like part of a sum.
func (s *scanner) labelLength() int {
	if !s.fresh || s.heading.section != "rows" && !isObjective(s.heading.section) {
		return 0
	}
	label, after, ok := strings.Cut(s.rest, ":")
	if !ok || strings.HasPrefix(after, ":") {
		return 0
	}
	if word, _ := cutWord(s.rest); strings.HasSuffix(word, ":") {
		return len(word) - 1
	}
	inSum := s.last == sign || s.last == relation || strings.IndexByte(label, '-') == 0 ||
		strings.ContainsAny(label, "+<>=") || strings.Contains(label, " -") ||
		strings.Count(label, "[") > strings.Count(label, "]") || s.last == colon && s.heading.section == "rows"
	if inSum && !startsAttribute(strings.TrimSpace(after)) {
		return 0
	}
	return len(strings.TrimSpace(label))
}

// awaitsVariable matches the start of a line that is indented and blank, or ends
// in a label, a sign or a coefficient.
var awaitsVariable = regexp.MustCompile(`(^\s|[-+:]\s|(^|[-+:])\s+[0-9][0-9.e+-]*\s)\s*$`)

func (s *scanner) beginLine() {
	line, text, _ := strings.Cut(s.text, "\n")
	s.text = text
	s.line++
	s.first, s.fresh = true, true
	code, comment := s.dialect.cutComment(line)
	s.rest = code
	inSums := s.heading.section == "rows" || isObjective(s.heading.section)
	if s.dialect.verbatim && inSums && comment != "" && isLetter(comment[0]) && awaitsVariable.MatchString(code) {
		word, _ := cutWord(comment)
		s.fail(errorAt(s.line, "%s may be a comment or a variable; put a space after a comment's backslash, and %s",
			quote(`\`+word), renameOrMPS))
	}
	comment = strings.TrimSpace(comment)
	if title, ok := strings.CutPrefix(comment, "Problem name:"); ok && s.problem == "" {
		s.problem = strings.TrimSpace(title)
	}
	if term, ok := strings.CutPrefix(comment, "* constant term = "); ok && isObjective(s.heading.section) {
		s.offset, _ = parseFinite(strings.TrimSuffix(term, ` *\`)) // any other comment gives 0
	}
}

// isAttribute reports whether key is one that may follow an objective's name.
func isAttribute(key string) bool {
	return slices.Contains([]string{"priority", "weight", "abstol", "reltol"}, strings.ToLower(key))
}

func startsAttribute(s string) bool {
	key, _, ok := strings.Cut(s, "=")
	return ok && isAttribute(key)
}

func cutWord(s string) (word, rest string) {
	s = strings.TrimSpace(s)
	if at := strings.IndexAny(s, " \t"); at >= 0 {
		return s[:at], s[at:]
	}
	return s, ""
}

func isDigit(s string, at int) bool { return at < len(s) && '0' <= s[at] && s[at] <= '9' }

func startsNumber(s string) bool { return isDigit(s, 0) || s[0] == '.' && isDigit(s, 1) }

// classify returns the kind and the length of the token that s starts with.
func classify(s string) (kind, int) {
	switch two := s[:min(2, len(s))]; two {
	case "<=", ">=", "=<", "=>", "==":
		return relation, 2
	case "->", "::":
		return symbol, 2
	}
	switch s[0] {
	case '<', '>', '=':
		if strings.HasPrefix(s, "<->") {
			return symbol, 3
		}
		return relation, 1
	case '+', '-':
		return sign, 1
	case ':':
		return colon, 1
	case '*', '^', '[', ']', '/', ',', ';', ')':
		return symbol, 1
	case '(': // it may open a name, but not a sum
		if !strings.Contains(s[:nameLength(s)], ")") {
			return symbol, 1
		}
	}
	if startsNumber(s) {
		return number, numberLength(s)
	}
	return name, nameLength(s)
}

func numberLength(s string) int {
	at := 0
	for isDigit(s, at) || at < len(s) && s[at] == '.' {
		at++
	}
	if at == len(s) || s[at]|0x20 != 'e' {
		return at
	}
	end := at + 1
	if end < len(s) && (s[end] == '+' || s[end] == '-') {
		end++
	}
	for ; isDigit(s, end); end++ {
		at = end + 1
	}
	return at
}

// nameLength lets a name hold any mark between brackets, as in flow[a-b] and flow(a-b).
func nameLength(s string) int {
	depth := 0
	for at := 1; at < len(s); at++ {
		switch c := s[at]; {
		case c <= ' ', depth == 0 && strings.IndexByte("+-<>=:*^]", c) >= 0:
			return at
		case c == '[', c == '(' && closes(s[at:]):
			depth++
		case c == ']', c == ')' && depth > 0:
			depth--
		}
	}
	return len(s)
}

// closes reports whether a closing parenthesis comes before any space.
func closes(s string) bool {
	at := strings.IndexAny(s, ") \t")
	return at >= 0 && s[at] == ')'
}
