package grid

import (
	"bytes"
	"regexp"
	"slices"

	"github.com/greenfront/greenfront/internal/files/number"
)

const sampleSize = 16 << 10

// The candidates, in order of preference: a semicolon or a tab is seldom
// anything else, while a comma may be a decimal mark.
const (
	semicolon = iota
	tab
	space
	comma
	bar
)

var separators = [...]byte{semicolon: ';', tab: '\t', space: ' ', comma: ',', bar: '|'}

var (
	declaration = regexp.MustCompile(`^"?(?i:sep)=([,;\t|])"?[,;\t]*$`)
	quoted      = regexp.MustCompile(`(?m)(^|[,;\t|]) *"([^"]|"")*"`)
	strayTabs   = regexp.MustCompile(`\t*([,;])\t*`)
	spacedPair  = regexp.MustCompile(`^[-+\d.,eE]*\d +[-+.]?\d[-+\d.,eE]*$`)
)

// declared returns the separator that a line such as "sep=;" names, or 0.
func declared(line []byte) byte {
	if len(line) < len("sep=;") || line[3] != '=' && line[4] != '=' {
		return 0
	}
	if m := declaration.FindSubmatch(line); m != nil {
		return m[1][0]
	}
	return 0
}

// separator returns the one that the first line declares, if the file uses it.
// Otherwise it returns the one that gives the most rows of equal width. Of two
// that tie, that of the later rows wins, since a title comes first.
func (o Options) separator(head []byte) byte {
	first, rest, _ := bytes.Cut(head, []byte("\n"))
	if mark := declared(first); mark != 0 && bytes.IndexByte(rest, mark) >= 0 {
		return mark
	}
	var lines []markCounts
	var counts markCounts
	for line := range bytes.Lines(o.sample(head)) {
		if len(bytes.TrimSpace(line)) > 0 {
			counts = o.countMarks(line, counts)
			lines = append(lines, counts)
		}
	}
	best := byte(',')
	var most, latest int
	for i, mark := range separators {
		if rows, end := evenRows(lines, i); rows > most || rows == most && end > latest {
			best = mark
			most, latest = rows, end
		}
	}
	return best
}

// sample returns the first lines without what says nothing of the separator:
// comments, declarations, text in quotes, and tabs that pad another mark.
func (o Options) sample(head []byte) []byte {
	sample := make([]byte, 0, min(len(head), 2*sampleSize))
	for line := range bytes.Lines(head) {
		text := bytes.TrimSuffix(line, []byte("\n"))
		isRow := func(mark byte) bool { return mark != ' ' && !o.isComment(text, mark) }
		if declared(text) == 0 && slices.ContainsFunc(separators[:], isRow) {
			sample = append(sample, line...)
		}
		if len(sample) >= sampleSize {
			break
		}
	}
	if bytes.IndexByte(sample, '"') >= 0 {
		sample = quoted.ReplaceAll(sample, []byte("${1}x"))
	}
	if bytes.IndexByte(sample, '\t') >= 0 {
		sample = strayTabs.ReplaceAll(sample, []byte("$1"))
	}
	return sample
}

// markCounts holds how often each of the separators splits one line.
type markCounts [len(separators)]int

// countMarks counts the separators in a line, given those of the line above.
//
// Commas that can all be part of numbers do not count if the line has only
// numbers, as in 1;2,5, or if the line above has no commas. Below job,a they
// count, since r;2,5 may be the job "r;2".
func (o Options) countMarks(line []byte, above markCounts) markCounts {
	var counts markCounts
	trimmed := bytes.TrimSpace(line)
	if o.Pairs && spacedPair.Match(trimmed) {
		counts[space] = 1
		return counts
	}
	for _, i := range []int{semicolon, comma, bar} {
		counts[i] = bytes.Count(line, []byte{separators[i]})
	}
	// Beside another mark, tabs that are only at the ends are padding. But a
	// header above a column of names may begin with an empty cell.
	emptyCorner := !o.Pairs && above[tab] == 0 && line[0] == '\t'
	if counts == (markCounts{}) || emptyCorner || bytes.IndexByte(trimmed, '\t') >= 0 {
		counts[tab] = bytes.Count(line, []byte{'\t'})
	}
	for _, i := range []int{semicolon, tab, bar} {
		if counts[i] == 0 || counts[comma] == 0 {
			continue
		}
		if within, only := commasWithinNumbers(trimmed, separators[i]); only || within && above[comma] == 0 {
			counts[comma] = 0
		}
	}
	return counts
}

// commasWithinNumbers reports whether mark splits the line so that each cell
// with a comma is a number, and whether all but the blank ones are.
func commasWithinNumbers(line []byte, mark byte) (within, onlyNumbers bool) {
	numbers, words := 0, 0
	for cell := range bytes.SplitSeq(line, []byte{mark}) {
		switch text := Trim(cell); {
		case number.Is(text):
			numbers++
		case bytes.IndexByte(text, ',') >= 0:
			return false, false
		case len(text) > 0:
			words++
		}
	}
	return true, words == 0 && numbers >= 2
}

// evenRows returns the most lines that separators[i] splits equally often,
// within one unbroken run of lines that it splits, and where that run ends.
// A header breaks the run, so a title's commas do not add to decimal ones.
func evenRows(lines []markCounts, i int) (most, end int) {
	byCount := map[int]int{}
	inRun := 0
	for at, counts := range lines {
		if counts[i] == 0 {
			clear(byCount)
			inRun = 0
			continue
		}
		byCount[counts[i]]++
		inRun = max(inRun, byCount[counts[i]])
		if inRun >= most {
			most, end = inRun, at+1
		}
	}
	return most, end
}
