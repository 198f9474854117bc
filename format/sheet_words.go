package format

import (
	"slices"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"
)

// vocabulary is the spellings of one heading, as keyword gives them. A heading
// with any other unit is unknown, so hours are never read as minutes.
type vocabulary []string

var (
	jobWords     = vocabulary{"job", "jobs", "job name", "job id"}
	jobSynonyms  = vocabulary{"task", "order", "product", "part", "item"}
	machineWords = vocabulary{"machine", "machines", "machine name", "machine id"}
	fromWords    = vocabulary{"from", "from job", "previous", "previous job"}
	toWords      = vocabulary{"to", "to job", "next", "next job"}
	minuteWords  = vocabulary{
		"minutes", "min", "time", "time min", "time minutes",
		"setup", "setup min", "setup minutes", "setup time", "setup time min",
	}
	powerWords   = vocabulary{"power", "power kw", "kw"}
	factorWords  = vocabulary{"power", "power factor", "lambda"}
	speedWords   = vocabulary{"speed", "speed factor", "v"}
	modeWords    = vocabulary{"mode", "modes", "name"}
	noteWords    = vocabulary{"note", "notes", "comment", "comments", "description", "remarks"}
	summaryWords = vocabulary{"total", "totals", "grand total", "sum", "average", "mean"}
	// foreignWords head columns of numbers that would pass for a machine.
	foreignWords = vocabulary{
		"due", "due date", "deadline", "release date", "priority", "quantity", "qty", "weight", "id", "setup",
		"setup time",
	}
	allWords = vocabulary{"all", "all machines"}
	// noValues are compared whole, since most are not words.
	noValues = []string{"-", "--", "–", "—", "x", "n/a", "na", "null", "none", "inf", "∞"}
)

func (v vocabulary) has(text []byte) bool {
	return len(text) > 0 && len(text) < 40 && text[0] > '9' && slices.Contains(v, keyword(string(text)))
}

// keyword returns text in lower case, with one space for each run of punctuation.
func keyword(text string) string {
	return strings.Join(strings.FieldsFunc(nameKey(text), func(r rune) bool {
		return !unicode.IsLetter(r) && !unicode.IsDigit(r)
	}), " ")
}

// nameKey returns what two spellings of one name have in common.
func nameKey(name string) string {
	return strings.Join(strings.Fields(strings.ToLower(norm.NFC.String(name))), " ")
}

// isPowerHeading reports whether the name heads powers, in any unit.
func isPowerHeading(name string) bool {
	return slices.Contains([]string{"power", "power kw", "power w", "power mw", "power hp", "power kwh"}, keyword(name))
}

// isReserved reports whether a table would take the name for a heading.
func isReserved(name string) bool {
	headings := slices.Concat(
		fromWords, toWords, powerWords, noteWords, summaryWords, foreignWords, allWords, machineWords, jobWords,
	)
	return name == "*" || isPowerHeading(name) || headings.has([]byte(name))
}
