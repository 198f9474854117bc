package format

import (
	"slices"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"

	"github.com/greenfront/greenfront/internal/files/textio"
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
		"priority", "quantity", "qty", "id", "setup", "setup time", "unavailable",
	}
	// jobFieldWords are by the name of a [jobField].
	jobFieldWords = map[string]vocabulary{
		"release":  {"release", "release date", "release time", "earliest start"},
		"deadline": {"deadline", "latest end"},
		"due":      {"due", "due date", "due time"},
		"weight":   {"weight"},
	}
	startWords = vocabulary{"from", "start", "time", "date"}
	endWords   = vocabulary{"to", "end", "until"}
	allWords   = vocabulary{"all", "all machines"}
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

// inMinutes returns the headings, each also with that unit.
func (v vocabulary) inMinutes() vocabulary {
	all := slices.Clone(v)
	for _, word := range v {
		all = append(all, word+" min", word+" minutes")
	}
	return all
}

// withoutUnit returns the keyword of a heading up to any bracket.
func withoutUnit(heading string) string {
	if at := strings.IndexAny(heading, "(["); at > 0 {
		heading = heading[:at]
	}
	return keyword(heading)
}

// isJobFieldHeading reports whether the name heads a column of the jobs table, in any unit.
func isJobFieldHeading(name string) bool {
	bare := withoutUnit(name)
	for _, words := range jobFieldWords {
		if slices.ContainsFunc(words, func(w string) bool { return bare == w || bare == w+" min" }) {
			return true
		}
	}
	return false
}

// resembles returns the heading that the text is, but for a slip or a unit.
func (v vocabulary) resembles(text string) (heading string, ok bool) {
	bare := withoutUnit(text)
	heading, edits := textio.Nearest(bare, v)
	first, _, _ := strings.Cut(bare, " ")
	if slices.Contains(v, first) && edits > 0 {
		return first, true
	}
	return heading, edits <= min(2, (len(heading)-1)/3) && bare != "" && bare[0] == heading[0]
}

// isReserved reports whether a table would take the name for a heading.
func isReserved(name string) bool {
	headings := slices.Concat(
		fromWords, toWords, powerWords, noteWords, summaryWords, foreignWords, allWords, machineWords, jobWords,
	)
	return name == "*" || isPowerHeading(name) || isJobFieldHeading(name) || headings.has([]byte(name))
}
