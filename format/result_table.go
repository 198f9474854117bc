package format

import (
	"bufio"
	"cmp"
	"fmt"
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"golang.org/x/text/width"

	"github.com/greenfront/greenfront/internal/files/textio"
	"github.com/greenfront/greenfront/problem"
	"github.com/greenfront/greenfront/result"
)

// tableRows is how many points of a front the table shows.
const tableRows = 12

func writeResultTable(w *bufio.Writer, res resultFile) error {
	var facts [][]string
	for _, f := range res.facts() {
		facts = append(facts, []string{f[0] + ":", f[1]})
	}
	writeColumns(w, "ll", facts)
	switch {
	case len(res.Points) == 0:
	case res.Objective != "" && !res.General():
		writeSchedule(w, res, res.Points[0])
	default:
		writeFront(w, res)
	}
	return nil
}

func writeFront(w *bufio.Writer, res resultFile) {
	header := []string{"point"}
	for _, m := range res.Measures(Point{}) {
		header = append(header, res.heading(m))
	}
	rows := [][]string{header}
	places := res.places()
	knee := kneeOf(places)
	shown := spread(places, knee)
	decimals := res.decimals(shown)
	for _, at := range shown {
		row := []string{strconv.Itoa(at + 1)}
		for axis, m := range res.Measures(res.Points[at]) {
			row = append(row, fixed(m.Value, decimals[axis]))
		}
		rows = append(rows, append(row, res.remark(at, knee)))
	}
	fmt.Fprintln(w)
	writeColumns(w, strings.Repeat("r", len(header))+"l", rows)
	if len(shown) < len(res.Points) {
		fmt.Fprintf(w, "\nShowing %d of %d points. A .json, .csv or .xlsx result holds them all.\n",
			len(shown), len(res.Points))
	}
}

// heading names an objective with its unit, or in a general MILP with its sense.
func (res resultFile) heading(m result.Measure) string {
	switch {
	case m.Maximize:
		return m.Name + " (max)"
	case res.General():
		return m.Name + " (min)"
	case m.Unit == "":
		return m.Name
	}
	return m.Name + " (" + m.Unit + ")"
}

// superlative names the end of a front at which the objective is least.
func superlative(o problem.Objective) string {
	switch o {
	case problem.Makespan:
		return "fastest"
	case problem.Cost:
		return "cheapest"
	}
	return "least " + o.String()
}

func (res resultFile) remark(at, knee int) string {
	var words []string
	if !res.General() && len(res.Points) > 1 {
		switch at {
		case 0:
			words = append(words, superlative(res.Pair()[0]))
		case len(res.Points) - 1:
			words = append(words, superlative(res.Pair()[1]))
		}
	}
	if at == knee {
		words = append(words, "knee")
	}
	// Where all are proven, the status says so once.
	if res.Points[at].Proven && res.provenCount() < len(res.Points) {
		words = append(words, "proven")
	}
	return strings.Join(words, ", ")
}

// places returns the points scaled to the unit square, where 0 is best.
func (res resultFile) places() [][2]float64 {
	places := make([][2]float64, len(res.Points))
	for at, p := range res.Coordinates() {
		places[at] = [2]float64{p.X, p.Y}
	}
	for axis, objective := range res.axes() {
		best, worst := places[0][axis], places[len(places)-1][axis]
		if objective.Maximize == (best < worst) {
			best, worst = worst, best
		}
		for at := range places {
			places[at][axis] = (places[at][axis] - best) / cmp.Or(worst-best, 1)
		}
	}
	return places
}

// kneeOf returns the point furthest on the good side of the line between the
// ends, or -1 if none is on that side.
func kneeOf(places [][2]float64) int {
	knee, least := -1, 1-1e-9
	for at := 1; at < len(places)-1; at++ {
		if sum := places[at][0] + places[at][1]; sum < least {
			knee, least = at, sum
		}
	}
	return knee
}

// spread picks both ends and the knee, and then again and again the point
// furthest from all those picked.
func spread(places [][2]float64, knee int) []int {
	away := slices.Repeat([]float64{math.Inf(1)}, len(places))
	picked := map[int]bool{}
	pick := func(at int) {
		picked[at] = true
		for i, p := range places {
			away[i] = min(away[i], math.Abs(p[0]-places[at][0])+math.Abs(p[1]-places[at][1]))
		}
		away[at] = -1
	}
	for _, at := range []int{0, len(places) - 1, max(knee, 0)} {
		pick(at)
	}
	for range min(tableRows, len(places)) - len(picked) {
		pick(max(0, slices.Index(away, slices.Max(away))))
	}
	return slices.Sorted(maps.Keys(picked))
}

// decimals returns, for each objective, the fewest that print the points
// exactly as the file has them, so that a value can be copied into a cap.
func (res resultFile) decimals(shown []int) []int {
	most := make([]int, len(res.Measures(Point{})))
	for _, at := range shown {
		for axis, m := range res.Measures(res.Points[at]) {
			_, fraction, _ := strings.Cut(short(m.Value), ".")
			most[axis] = max(most[axis], len(fraction))
		}
	}
	if res.General() {
		for axis := range most {
			most[axis] = min(most[axis], res.decimalsToTellApart(shown, axis))
		}
	}
	return most
}

// decimalsToTellApart returns at least six decimals, and enough for six digits of
// the largest value and for two of the least difference. More would show noise.
func (res resultFile) decimalsToTellApart(shown []int, axis int) int {
	largest, leastApart := 0.0, math.Inf(1)
	for i, at := range shown {
		v := float64(res.Points[at].Objectives[axis])
		largest = max(largest, math.Abs(v))
		if i > 0 {
			if apart := math.Abs(v - float64(res.Points[shown[i-1]].Objectives[axis])); apart > 0 {
				leastApart = min(leastApart, apart)
			}
		}
	}
	if largest == 0 {
		return 0
	}
	return int(max(6, 5-math.Floor(math.Log10(largest)), 1-math.Floor(math.Log10(leastApart))))
}

func fixed(v Number, decimals int) string {
	return strconv.FormatFloat(float64(v)+0, 'f', decimals, 64)
}
func short(v Number) string { return fixed(v, -1) }

// writeColumns aligns each column left or right, as its letter in align says.
// All of a table's text passes through here, and is made safe for a terminal.
func writeColumns(w *bufio.Writer, align string, rows [][]string) {
	widths := make([]int, len(align))
	for _, row := range rows {
		for c := range row {
			row[c] = textio.Printable(row[c])
			widths[c] = max(widths[c], cellsOf(row[c]))
		}
	}
	for _, row := range rows {
		for c, text := range row {
			if pad := strings.Repeat(" ", widths[c]-cellsOf(text)); align[c] == 'r' {
				row[c] = pad + text
			} else {
				row[c] = text + pad
			}
		}
		fmt.Fprintln(w, strings.TrimRight(strings.Join(row, "  "), " "))
	}
}

// cellsOf returns how many cells of a terminal text takes.
func cellsOf(text string) (n int) {
	for _, r := range text {
		switch kind := width.LookupRune(r).Kind(); {
		case kind == width.EastAsianWide || kind == width.EastAsianFullwidth:
			n += 2
		case !unicode.In(r, unicode.Mn, unicode.Cf):
			n++
		}
	}
	return n
}
