package lpreader

import (
	"regexp"
	"slices"
	"strings"
)

// A dialect is the LP format as one program writes it. CPLEX reads ship_A-P as
// a difference and 2nd as a product. Gurobi parts tokens by spaces alone, and
// writes both as names. So the writer decides, and its header gives it away.
type dialect struct {
	writer string // empty if unknown
	header *regexp.Regexp
	// verbatim is set if the writer keeps names that CPLEX would not read as one.
	verbatim bool
	// never holds the characters that the writer replaces in names.
	never string
	// noConstants is set if the writer puts no bare number left of a relation.
	noConstants bool
}

// pulpSense matches the line that follows PuLP's title. People who copy GLPK's
// title put a blank line between them; some editors put one after every line.
const pulpSense = `(Minimize|Maximize)( multi-objectives)? *`

var (
	gurobi = &dialect{
		writer:      "Gurobi",
		header:      regexp.MustCompile(`(?m)^\s*\\ LP format - for model browsing`),
		verbatim:    true,
		never:       ":",
		noConstants: true,
	}
	pulp = &dialect{
		writer:      "PuLP",
		header:      regexp.MustCompile(`^\s*\\\* \S* \*\\ *(\n` + pulpSense + `\n|\n\n` + pulpSense + `\n\n)\S+:\s`),
		verbatim:    true,
		never:       "+-[]>/",
		noConstants: true,
	}
	scip = &dialect{
		writer:   "SCIP",
		header:   regexp.MustCompile(`^\s*\\ SCIP STATISTICS`),
		verbatim: true,
	}
	cplex = &dialect{
		writer: "CPLEX",
		header: regexp.MustCompile(`(?m)^\s*\\ ?ENCODING=`),
		never:  "+-*^<>=:[]",
	}
)

// dialectOf looks at the comments that open the text, and a little past them.
func dialectOf(text string) *dialect {
	end := 0
	for line := range strings.Lines(text) {
		if code := strings.TrimSpace(line); code != "" && code[0] != '\\' {
			break
		}
		end += len(line)
	}
	head := text[:min(len(text), end+512)]
	for _, d := range []*dialect{gurobi, pulp, scip, cplex} {
		if d.header.MatchString(head) {
			return d
		}
	}
	return &dialect{}
}

// writes reports whether the writer may have put down word as a name.
func (d *dialect) writes(word string) bool {
	if d.writer == "" || strings.ContainsAny(word, d.never) {
		return false
	}
	return d.verbatim || !startsNumber(word)
}

// cutComment parts a line at the backslash that starts its comment.
func (d *dialect) cutComment(line string) (code, comment string) {
	for at := strings.IndexByte(line, '\\'); 0 <= at && at < len(line); at++ {
		if line[at] == '\\' && (!d.verbatim || at == 0 || line[at-1] <= ' ') {
			return line[:at], line[at+1:]
		}
	}
	return line, ""
}

// declaredNames returns the words that stand alone as the variable of a bound,
// or in a list of integers. They are names, whatever characters they hold.
func (d *dialect) declaredNames(text string) map[string]bool {
	names := map[string]bool{}
	current := ""
	for line := range strings.Lines(text) {
		code, _ := d.cutComment(line)
		word, rest := cutWord(code)
		if heading, ok := lpSections[strings.ToLower(word)]; ok && rest == "" {
			// Inside a list, a keyword may well be one more variable.
			if !isList(current) || heading == "bounds" {
				current = heading
			}
			continue
		}
		if strings.EqualFold(word, "subject") && strings.EqualFold(strings.TrimSpace(rest), "to") {
			current = "rows"
		}
		if current != "bounds" && !isList(current) {
			continue
		}
		words := strings.Fields(code)
		if current == "bounds" {
			words = d.boundedName(words)
		}
		for _, word := range words {
			names[word] = true
		}
	}
	return names
}

// boundedName returns the one word of a bound that is no number or relation.
func (d *dialect) boundedName(words []string) []string {
	names := slices.DeleteFunc(slices.Clone(words), func(word string) bool {
		return word == "free" || word == "Free" || isNumber(word) || strings.Trim(word, "<>=") == ""
	})
	if len(words) < 2 || len(names) != 1 || !d.verbatim && strings.ContainsAny(names[0], "<>=") {
		return nil
	}
	return names
}
