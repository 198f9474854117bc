package bench

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"gonum.org/v1/gonum/stat"

	"github.com/greenfront/greenfront/cmd/greenfront/internal/stats"
	"github.com/greenfront/greenfront/internal/files/table"
	"github.com/greenfront/greenfront/problem"
	"github.com/greenfront/greenfront/result"
)

const noValue = "–"

// size returns the cells that name a group.
func (s *summary) size(g group) []string {
	cells := make([]string, len(s.plan.Group))
	for k := range cells {
		cells[k] = strconv.Itoa(g.size[k])
		if g.size[k] == 0 {
			cells[k] = "all"
		}
	}
	return cells
}

// addBySize adds a table with the mean and standard deviation of each series.
func (s *summary) addBySize(m measure, all []series) {
	t := table.Table{Title: m.title, Note: m.note, Header: append(slices.Clone(s.plan.Group), "instances")}
	for _, r := range all {
		if r.versus != "" {
			r.label += " covers " + r.versus
		}
		t.Header = append(t.Header, r.label)
	}
	for _, g := range s.sizes {
		cells, scores := make([]table.Cell, len(all)), make([]float64, len(all))
		for i, r := range all {
			var mean float64
			cells[i].Text, mean = s.cell(m, r, g)
			scores[i] = m.better * math.Round(mean*math.Pow10(m.decimals))
		}
		// A mean over fewer instances is NaN here, which leaves the row without a best.
		if best := slices.Max(scores); best > slices.Min(scores) {
			for i := range cells {
				cells[i].Bold = scores[i] == best
			}
		}
		t.Rows = append(t.Rows, append(table.Cells(append(s.size(g), strconv.Itoa(len(g.instances)))...), cells...))
	}
	s.tables = append(s.tables, t)
}

// cell spells a series on a group, and adds it to the CSV rows. It returns the
// mean if that is over the whole group, and otherwise NaN.
func (s *summary) cell(m measure, r series, g group) (string, float64) {
	means := r.means(g.instances)
	if len(means) == 0 {
		return noValue, math.NaN()
	}
	mean, deviation := stat.MeanStdDev(means, nil)
	s.addRow(m.key, r, g, mean, deviation, means)
	text := fmt.Sprintf("%.*f", m.decimals, mean)
	if len(means) > 1 {
		text += fmt.Sprintf(" ± %.*f", m.decimals, deviation)
	}
	if len(means) < len(g.instances) {
		return fmt.Sprintf("%s (%d of %d)", text, len(means), len(g.instances)), math.NaN()
	}
	return text, mean
}

func (s *summary) addRow(key string, r series, g group, mean, deviation float64, means []float64) {
	row := []any{key, r.label, r.versus}
	for _, size := range s.size(g) {
		row = append(row, size)
	}
	runs := r.all(g.instances)
	row = append(row, len(means), len(runs), mean, deviation, slices.Min(runs), slices.Max(runs))
	s.sizeRows = append(s.sizeRows, row)
}

// addRanges adds the least and greatest values that any run of a method reached, in
// a table for each pair of objectives.
func (s *summary) addRanges() {
	var pairs []problem.Pair
	for _, x := range s.samples {
		if x.values["points"] > 0 && !slices.Contains(pairs, x.pair) {
			pairs = append(pairs, x.pair)
		}
	}
	for _, pair := range pairs {
		t := s.rangeTable(pair)
		if len(pairs) > 1 {
			t.Title += fmt.Sprintf(" of %v and %v", pair[0], pair[1])
		}
		s.addTable(t)
	}
	for i := range s.plan.Methods {
		for _, g := range s.sizes {
			for _, o := range problem.Objectives() {
				for _, key := range []string{"least_" + o.String(), "greatest_" + o.String()} {
					s.cell(measure{key: key}, s.pick(&s.plan.Methods[i], valueAt(key)), g)
				}
			}
		}
	}
}

func (s *summary) rangeTable(pair problem.Pair) table.Table {
	t := table.Table{
		Title: "Ranges", Note: "The extremes over all runs of a size.",
		Header: append(slices.Clone(s.plan.Group), "method",
			"least "+pair[0].String(), "greatest", "difference", "least "+pair[1].String(), "greatest", "difference",
			"least cluster counting", "greatest"),
	}
	for i := range s.plan.Methods {
		m := &s.plan.Methods[i]
		for _, g := range s.sizes {
			all := func(key string) []float64 {
				return s.pick(m, func(x *sample) (float64, bool) {
					v, ok := x.values[key]
					return v, ok && x.pair == pair
				}).all(g.instances)
			}
			if len(all("least_"+pair[0].String())) == 0 {
				continue
			}
			var values []float64
			for _, o := range pair {
				least, greatest := slices.Min(all("least_"+o.String())), slices.Max(all("greatest_"+o.String()))
				values = append(values, least, greatest, greatest-least)
			}
			row := append(s.size(g), m.Label)
			for _, v := range append(values, slices.Min(all("cluster_counting")), slices.Max(all("cluster_counting"))) {
				row = append(row, fmt.Sprintf("%.1f", v))
			}
			t.Rows = append(t.Rows, table.Cells(row...))
		}
	}
	return t
}

func (s *summary) addTable(t table.Table) {
	if len(t.Rows) > 0 {
		s.tables = append(s.tables, t)
	}
}

// addTests tests each measure on the instances' means.
func (s *summary) addTests() {
	ranks := table.Table{
		Title:  "Wilcoxon signed-rank tests",
		Note:   "Two-sided, paired by instance. Holm's p allows for the other pairs of the same measure.",
		Header: []string{"measure", "A", "B", "instances", "A lower", "A higher", "W", "p", "Holm's p", "p is"},
	}
	anova := table.Table{
		Title:  "Blocked ANOVA",
		Note:   "The instances are the blocks. It assumes normal residuals of equal variance, which is not checked.",
		Header: []string{"measure", "methods", "instances", "F", "degrees of freedom", "p"},
	}
	for _, m := range measures {
		if all := s.seriesOf(m.key); m.tested && len(all) > 1 {
			ranks.Rows = append(ranks.Rows, s.wilcoxon(m, all)...)
			anova.Rows = append(anova.Rows, s.anova(m, all)...)
		}
	}
	s.addTable(ranks)
	s.addTable(anova)
}

func (s *summary) wilcoxon(m measure, all []series) (rows [][]table.Cell) {
	type pair struct {
		stats.SignedRank
		a, b      string
		instances int
	}
	var pairs []pair
	var ps []float64
	for i, a := range all {
		for _, b := range all[i+1:] {
			if both := shared(s.instances, a, b); len(both) > 1 {
				test := stats.Wilcoxon(a.means(both), b.means(both))
				pairs, ps = append(pairs, pair{test, a.label, b.label, len(both)}), append(ps, test.P)
			}
		}
	}
	for i, holm := range stats.Holm(ps) {
		p, kind := pairs[i], "approximate"
		if p.Exact {
			kind = "exact"
		}
		s.testRows = append(s.testRows, []any{"wilcoxon", m.key, p.a, p.b, p.instances, p.W, p.P, holm, kind, "", ""})
		rows = append(rows, table.Cells(m.title, p.a, p.b,
			strconv.Itoa(p.instances), strconv.Itoa(p.Lower), strconv.Itoa(p.Higher),
			fmt.Sprint(p.W), fmt.Sprintf("%.3g", p.P), fmt.Sprintf("%.3g", holm), kind))
	}
	return rows
}

func (s *summary) anova(m measure, all []series) [][]table.Cell {
	blocks := shared(s.instances, all...)
	if len(blocks) < 2 {
		return nil
	}
	values := make([][]float64, len(all))
	for i, r := range all {
		values[i] = r.means(blocks)
	}
	a := stats.BlockedANOVA(values)
	s.testRows = append(s.testRows, []any{"anova", m.key, "", "", len(blocks), a.F, a.P, "", "", a.DF, a.ResidualDF})
	return [][]table.Cell{table.Cells(m.title, strconv.Itoa(len(all)), strconv.Itoa(len(blocks)),
		fmt.Sprintf("%.4g", a.F), fmt.Sprintf("%d, %d", a.DF, a.ResidualDF), fmt.Sprintf("%.3g", a.P))}
}

// methodTable says what each label stands for, and how its runs went.
func (s *summary) methodTable() table.Table {
	t := table.Table{
		Title: "Methods",
		Header: []string{
			"method", "command", "time rule", "threads", "runs done", "at the time limit", "found nothing",
		},
	}
	for i := range s.plan.Methods {
		m := &s.plan.Methods[i]
		var done, timed, empty int
		for _, x := range s.samples {
			if x.method != m {
				continue
			}
			done++
			if x.stopped == result.StoppedTimeLimit {
				timed++
			}
			if _, ok := x.values[x.objective]; !ok && x.values["points"] == 0 {
				empty++
			}
		}
		command := strings.Join(append([]string{m.Command}, m.Flags...), " ")
		runs := fmt.Sprintf("%d of %d", done, len(m.Seeds)*len(s.instances))
		t.Rows = append(t.Rows, table.Cells(m.Label, command, cmp.Or(m.Time, "none"),
			strconv.Itoa(*m.Threads), runs, strconv.Itoa(timed), strconv.Itoa(empty)))
	}
	return t
}
