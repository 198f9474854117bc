package lpreader

import (
	"os"
	"strings"

	"github.com/greenfront/greenfront/internal/files/textio"
)

// IsModelFile reports whether path ends in .lp, .mps or .mop, with or without
// .gz after it.
func IsModelFile(path string) bool {
	ext := textio.Ext(path)
	return ext == ".lp" || ext == ".mps" || ext == ".mop"
}

// HoldsModel reports whether the content of the file at path, whatever its
// name, is that of an LP or MPS file: it opens with a heading, and another
// follows. The model may still be faulty. A pipe is not read, and gives false.
func HoldsModel(path string) bool {
	if info, err := os.Stat(path); err != nil || !info.Mode().IsRegular() {
		return false
	}
	f, err := textio.Open(path)
	if err != nil {
		return false
	}
	defer f.Close()
	lines := textio.NewLines(f)
	next := func() (string, bool) {
		for line, ok := lines.Next(); ok; line, ok = lines.Next() {
			code, _, _ := strings.Cut(plainSpaces(string(line)), `\`)
			code = strings.TrimSpace(code)
			if code != "" && code[0] != '*' {
				return code, true
			}
		}
		return "", false
	}
	first, _ := next()
	word, _ := cutWord(first)
	// One heading is not enough: a table may be titled "Max load", or start with "Name".
	var confirms func(line string) bool
	switch {
	case isMPSHeading(word):
		confirms = func(line string) bool { return strings.EqualFold(line, "COLUMNS") }
	case isObjective(lpSections[strings.ToLower(word)]):
		confirms = followsObjective
	default:
		return opensLPSolve(first)
	}
	for line, ok := next(); ok; line, ok = next() {
		if confirms(line) {
			return true
		}
	}
	return lines.Err() != nil // let the reader take the long line, or name the damage
}

// followsObjective reports whether a line opens the rows of an LP file, or ends it.
func followsObjective(line string) bool {
	s := scanner{rest: line}
	k, ok := s.keyword()
	alone := k.rest == ""
	return ok && (k.section == "end" && alone || k.section == "rows" && (alone || strings.ContainsAny(k.rest, "<>=")))
}

// opensLPSolve reports whether a line is the first of lp_solve's own format,
// which the reader refuses by name.
func opensLPSolve(line string) bool {
	sense, rest, labelled := strings.Cut(line, ":")
	isSum := labelled && isObjective(lpSections[strings.ToLower(sense)]) && strings.HasSuffix(rest, ";")
	return isSum && strings.Count(rest, ";") == 1 || line == "/* Objective function */"
}
