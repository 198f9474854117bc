package format

import (
	"slices"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"

	"github.com/greenfront/greenfront/internal/files/textio"
	"github.com/greenfront/greenfront/internal/files/unit"
)

// vocabulary is the spellings of one heading, as keyword gives them, and without any unit.
type vocabulary []string

var (
	jobWords     = vocabulary{"job", "jobs", "job name", "job id"}
	jobSynonyms  = vocabulary{"task", "order", "product", "part", "item"}
	machineWords = vocabulary{"machine", "machines", "machine name", "machine id"}
	fromWords    = vocabulary{"from", "from job", "previous", "previous job"}
	toWords      = vocabulary{"to", "to job", "next", "next job"}
	minuteWords  = vocabulary{"minutes", "time", "setup", "setup time", "changeover", "changeover time", "duration"}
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
	startWords = vocabulary{"from", "start", "time", "date", "starts", "begin", "begins"}
	endWords   = vocabulary{"to", "end", "until", "ends", "till", "finish"}
	allWords   = vocabulary{"all", "all machines"}
	// noValues are compared whole, since most are not words.
	noValues = []string{"-", "--", "–", "—", "x", "n/a", "na", "null", "none", "inf", "∞"}
)

// The words of planners' own tables. Most are looked for among others, by [mentions].
var (
	orderWords = vocabulary{
		"order", "order no", "order number", "order id", "work order", "works order", "wo", "production order",
		"job no", "job number", "batch", "batch no", "lot", "lot no", "ticket",
	}
	// The first three make a column the jobs' families even if no other table is by family.
	familyWords = vocabulary{
		"family", "product family", "setup family", "families", "product", "group", "product group", "type", "sku",
		"article",
	}
	machineSynonyms = vocabulary{"line", "press", "resource", "work centre", "work center", "equipment", "station"}
	quantityWords   = vocabulary{
		"quantity", "qty", "order quantity", "order qty", "amount", "pieces", "pcs", "units", "volume",
	}
	availableWords  = vocabulary{"available from", "available", "free from", "available at", "ready at", "busy until"}
	lastFamilyWords = vocabulary{"set up for", "current", "last", "running now", "mounted"}
	powerLikeWords  = vocabulary{"power", "kw", "kwh", "energy", "consumption", "hp"}
	// plannedWords head a column of machines that an author may expect to count.
	plannedWords = vocabulary{"speed", "efficiency", "oee", "shift", "hour", "available", "count", "rate",
		"utilisation"}
	dayWords    = vocabulary{"day", "days", "weekday", "weekdays"}
	unitWords   = vocabulary{"unit", "units"}
	beginWords  = vocabulary{"begin", "start", "starting", "as of"}
	beforeWords = vocabulary{"from", "previous", "outgoing", "before", "last", "current", "old"}
	afterWords  = vocabulary{"to", "next", "incoming", "after", "following", "new"}
	timeWords   = vocabulary{
		"time", "duration", "processing", "rate", "speed", "output", "setup", "changeover", "change", "cleaning",
	}
	rateWords      = vocabulary{"rate", "speed", "output", "throughput"}
	pieceTimeWords = vocabulary{"cycle", "takt", "per piece", "per unit", "per part"}
	// looseFieldWords are by the name of a [jobField].
	looseFieldWords = map[string]vocabulary{
		"deadline": {"deadline", "latest", "must"},
		"due": {
			"due", "delivery", "deliver", "ship", "shipping", "dispatch", "despatch", "required", "requested", "needed",
			"need", "promised", "promise", "wanted", "finish by", "complete by", "ready by", "ex works",
		},
		"release": {"release", "released", "ready", "available", "earliest", "not before", "arrival", "arrives"},
	}

	// These are in the names of tables.
	orderTableWords   = vocabulary{"order", "job", "batch", "batches", "demand", "backlog"}
	machineTableWords = slices.Concat(machineSynonyms, vocabulary{"machine", "presses"})
	timeTableWords    = slices.Concat(rateWords,
		vocabulary{"time", "processing", "routing", "capacity", "capacities", "cycle"})
	changeoverWords = vocabulary{
		"changeover", "change", "setup", "set up", "makeready", "make ready", "cleaning", "clean", "wash", "cip",
		"transition",
	}
	wholeSetupWords = vocabulary{"matrix", "time", "table", "by"}
	stopWords       = vocabulary{
		"stop", "downtime", "maintenance", "holiday", "shutdown", "outage", "closure", "closed", "break", "unavailable",
		"reason",
	}
	shiftWords = vocabulary{"shift", "calendar", "hour", "roster"}
	guideWords = vocabulary{"read me", "readme", "help", "instructions"}
)

func (v vocabulary) has(text []byte) bool {
	return len(text) > 0 && len(text) < 40 && text[0] > '9' && slices.Contains(v, keyword(string(text)))
}

// heads reports whether a heading is one of the words, perhaps with a unit.
func (v vocabulary) heads(text []byte) bool {
	if v.has(text) || len(text) == 0 || len(text) > 60 || text[0] <= '9' {
		return v.has(text)
	}
	rest, _, hasUnit := unit.InHeading(string(text))
	return hasUnit && v.has([]byte(rest))
}

// mentions reports whether a text has one of the words, or its plural, among its own.
func mentions(text string, words vocabulary) bool {
	spaced := " " + keyword(text) + " "
	return slices.ContainsFunc(words, func(w string) bool {
		return strings.Contains(spaced, " "+w+" ") || strings.Contains(spaced, " "+w+"s ")
	})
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
	_, u, _ := unit.InName(name)
	return name == "*" || isPowerHeading(name) || isJobFieldHeading(name) || headings.has([]byte(name)) ||
		u.Kind != 0 && u.Kind != unit.Share && u.Kind != unit.Power || availableWords.heads([]byte(name))
}
