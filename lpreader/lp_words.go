package lpreader

import (
	"regexp"
	"strings"
)

const renameOrMPS = "rename such a variable or write the model as MPS"

// A compound is a word between spaces that CPLEX would read as several tokens,
// such as ship_A-P or 2nd. It is an expression or one name.
type compound struct {
	word string
	line int
}

// compounds records how a file's compound words were read.
type compounds struct {
	declared   map[string]bool // built when the first one is met
	certain    map[string]bool // those that the grammar shows to be names
	seen       map[string]bool // those in the next two lists
	names      []compound      // read as one name
	hyphenated []compound      // read as differences, though they look like names
	compact    bool            // some other was split, so the file does not space its tokens
}

// isName decides a compound word. It is a name if the file declares it as one,
// or if the file's writer writes such names.
func (s *scanner) isName(word string) bool {
	if isNumber(word) || startsAttribute(word) || strings.IndexAny(word, "<>=") == 0 || word[len(word)-1] == ':' {
		return false
	}
	c := &s.compounds
	if c.declared == nil {
		c.declared = s.dialect.declaredNames(s.whole)
		c.seen = map[string]bool{}
		c.certain = map[string]bool{}
	}
	note := func(list *[]compound) {
		if !c.seen[word] {
			c.seen[word] = true
			*list = append(*list, compound{word, s.line})
		}
	}
	if startsNumber(word) && s.last == number && !s.first { // no number follows a coefficient
		c.certain[word] = true
	}
	switch {
	case c.declared[word] || s.dialect.writes(word):
		note(&c.names)
		return true
	case !c.compact && hyphenatedName.MatchString(word):
		note(&c.hyphenated)
	case word[0] != '-' && word[0] != '+':
		c.compact = true
	}
	return false
}

var hyphenatedName = regexp.MustCompile(`^[^-+*<>=:0-9.][^-+*<>=:]*(-[^-+*<>=:]+)+$`)

// namesIn returns the names that CPLEX would find in a word.
func namesIn(word string) (names []string) {
	for word != "" {
		kind, size := classify(word)
		if kind == name {
			names = append(names, word[:size])
		}
		word = word[size:]
	}
	return names
}
