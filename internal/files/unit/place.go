package unit

import (
	"regexp"
	"strings"
	"unicode"
)

var (
	brackets = regexp.MustCompile(`[(\[（［【]([^()\[\]（）［］【】]*)[)\]）］】]`)
	inUnit   = regexp.MustCompile(`(?i)[\pZ,]+in\pZ+(.+)$`)
)

func isGap(r rune) bool { return unicode.IsSpace(r) || r == ',' || r == '_' }

// InName finds a unit that no name would end with: one in brackets, or after "in". It
// returns the rest of the text, which is all of it if there is none.
func InName(text string) (rest string, u Unit, ok bool) {
	for _, pattern := range []*regexp.Regexp{brackets, inUnit} {
		for _, m := range pattern.FindAllStringSubmatchIndex(text, -1) {
			if u, ok := Parse(text[m[2]:m[3]]); ok {
				return strings.TrimSpace(strings.TrimSpace(text[:m[0]]) + " " + strings.TrimSpace(text[m[1]:])), u, true
			}
		}
	}
	return text, Unit{}, false
}

// InHeading is [InName], or else takes the longest unit that the text ends with, as in
// setup_hours. The rest is empty for a heading that is only a unit.
func InHeading(text string) (rest string, u Unit, ok bool) {
	if rest, u, ok := InName(text); ok {
		return rest, u, true
	}
	isWordStart := true
	for at, r := range text {
		if isWordStart && !isGap(r) {
			if u, ok := Parse(strings.ReplaceAll(text[at:], "_", " ")); ok {
				return strings.TrimRightFunc(text[:at], isGap), u, true
			}
		}
		isWordStart = isGap(r)
	}
	return text, Unit{}, false
}

// InTitle returns the units that a line of prose states. A word that could be something else,
// such as "days" or "h", counts only in brackets, or after "in" or a colon. One after a number
// is a quantity, as in "8 hours a shift".
func InTitle(text string) (units []Unit) {
	const mostWords = 4
	for _, m := range brackets.FindAllStringSubmatch(text, -1) {
		if u, ok := Parse(m[1]); ok {
			units = append(units, u)
			text = strings.Replace(text, m[0], " ", 1)
		}
	}
	words := strings.FieldsFunc(text, func(r rune) bool { return isGap(r) || strings.ContainsRune("()[];", r) })
	for at := 0; at < len(words); at++ {
		before := ""
		if at > 0 {
			before = strings.ToLower(words[at-1])
		}
		for count := min(mostWords, len(words)-at); count > 0; count-- {
			u, ok := Parse(strings.Join(words[at:at+count], " "))
			if ok && !strings.EqualFold(words[at], "in") && isStated(u, before) {
				u.Name = strings.TrimSuffix(u.Name, ".")
				units = append(units, u)
				at += count - 1
				break
			}
		}
	}
	return units
}

func isStated(u Unit, wordBefore string) bool {
	switch name := fold(u.Name); {
	case wordBefore == "in", strings.HasSuffix(wordBefore, ":"), wordBefore == "=":
		return true
	case wordBefore != "" && wordBefore[len(wordBefore)-1]-'0' <= 9:
		return false
	case u.Kind == Rate || u.Kind == PieceTime:
		return name != "hourly"
	default:
		return u.Colon != 0 || name == "hours" || name == "minutes" || name == "seconds"
	}
}
