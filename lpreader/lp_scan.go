package lpreader

import (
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

// lpSections maps each spelling of a heading to its section. One that is
// refused is named for what it holds.
var lpSections = map[string]string{
	"min": "min", "minimize": "min", "minimise": "min", "minimum": "min",
	"max": "max", "maximize": "max", "maximise": "max", "maximum": "max",
	"subject to": "rows", "such that": "rows", "st": "rows", "s.t.": "rows", "st.": "rows",
	"lazy constraints": "rows", "user cuts": "rows",
	"bounds": "bounds", "bound": "bounds",
	"general": "integers", "generals": "integers", "gen": "integers", "integer": "integers", "integers": "integers", "int": "integers",
	"binary": "binaries", "binaries": "binaries", "bin": "binaries",
	"semi": "semi-continuous variables", "semis": "semi-continuous variables", "semi-continuous": "semi-continuous variables",
	"sos": "SOS constraints", "sos1": "SOS constraints", "sos2": "SOS constraints",
	"general constraints": "general constraints", "general constraint": "general constraints", "gencons": "general constraints",
	"pwlobj": "piecewise-linear objectives", "pwl": "piecewise-linear constraints", "scenario": "scenarios",
	"end": "end",
}

// A scanner splits an LP file into tokens.
type scanner struct {
	text    string // the lines not yet begun
	rest    string // of the current line
	line    int
	first   bool
	ahead   []token
	problem string // the name that a comment gives
}

func (s *scanner) peek(n int) token {
	for len(s.ahead) <= n {
		s.ahead = append(s.ahead, s.scan())
	}
	return s.ahead[n]
}

func (s *scanner) next() token {
	t := s.peek(0)
	s.ahead = slices.Delete(s.ahead, 0, 1)
	return t
}

func (s *scanner) scan() token {
	for s.rest = strings.TrimSpace(s.rest); s.rest == ""; s.rest = strings.TrimSpace(s.rest) {
		if s.text == "" {
			return token{kind: endOfFile, line: s.line, first: true}
		}
		s.beginLine()
		if heading, ok := s.heading(); ok {
			return token{kind: section, text: heading, line: s.line, first: true}
		}
	}
	t := token{line: s.line, first: s.first}
	var size int
	t.kind, size = classify(s.rest)
	t.text, s.rest, s.first = s.rest[:size], s.rest[size:], false
	if t.kind == relation && t.text != "=" {
		if t.text = strings.Trim(t.text, "="); t.text == "" {
			t.text = "="
		}
	}
	return t
}

func (s *scanner) beginLine() {
	s.rest, s.text, _ = strings.Cut(s.text, "\n")
	s.line, s.first = s.line+1, true
	code, comment, _ := strings.Cut(s.rest, `\`)
	if title, ok := strings.CutPrefix(strings.TrimSpace(comment), "Problem name:"); ok && s.problem == "" {
		s.problem = strings.TrimSpace(title)
	}
	s.rest = code
}

// heading takes a section's heading from the start of the line, unless what
// follows shows that the word names a row or a variable.
func (s *scanner) heading() (string, bool) {
	word, rest := cutWord(s.rest)
	second, after := cutWord(rest)
	word = strings.ToLower(word)
	if heading, ok := lpSections[word+" "+strings.ToLower(strings.TrimSuffix(second, ":"))]; ok {
		s.rest = after
		return heading, true
	}
	heading, ok := lpSections[word]
	opensSum := heading == "min" || heading == "max" || heading == "rows"
	switch {
	case !ok, strings.EqualFold(second, "free"), strings.IndexAny(second, ":<>=") == 0:
		return "", false
	case second != "" && (heading == "end" || !opensSum && heading != "bounds" && strings.IndexAny(second, "+-") == 0):
		return "", false
	case strings.EqualFold(second, "multi-objectives"), strings.EqualFold(second, "multi-objective"):
		rest = after
	}
	s.rest = rest
	return heading, true
}

func cutWord(s string) (word, rest string) {
	s = strings.TrimSpace(s)
	if at := strings.IndexAny(s, " \t"); at >= 0 {
		return s[:at], s[at:]
	}
	return s, ""
}

func isDigit(s string, at int) bool { return at < len(s) && '0' <= s[at] && s[at] <= '9' }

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
	case '*', '^', '[', ']', '/', ',', ';', '(', ')':
		return symbol, 1
	}
	if isDigit(s, 0) || s[0] == '.' && isDigit(s, 1) {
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

// nameLength lets a name hold any mark between brackets, as in flow[a-b].
func nameLength(s string) int {
	depth := 0
	for at := 1; at < len(s); at++ {
		switch c := s[at]; {
		case c <= ' ', depth == 0 && strings.IndexByte("+-<>=:*^]", c) >= 0:
			return at
		case c == '[':
			depth++
		case c == ']':
			depth--
		}
	}
	return len(s)
}
