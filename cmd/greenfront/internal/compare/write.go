package compare

import (
	"encoding/json"
	"fmt"
	"io"
	"strings"
	"text/tabwriter"

	"github.com/greenfront/greenfront/format"
	"github.com/greenfront/greenfront/internal/files/table"
	"github.com/greenfront/greenfront/internal/files/textio"
	"github.com/greenfront/greenfront/result"
)

// Write writes the report as JSON, as CSV, or else as a table.
func (r *Report) Write(w io.Writer, kind format.Kind) error {
	switch kind {
	case format.JSON:
		e := json.NewEncoder(w)
		e.SetIndent("", " ")
		return e.Encode(r)
	case format.CSV:
		return r.writeCSV(w)
	}
	return r.writeTable(w)
}

func (r *Report) writeCSV(w io.Writer) error {
	rows := [][]any{{
		"file", "method", "points", "hypervolume", "scaled_hypervolume",
		"cluster_counting", "igd_plus", "additive_epsilon",
		"ideal_1", "ideal_2", "reference_1", "reference_2",
	}}
	for i, f := range r.Fronts {
		rows[0] = append(rows[0], fmt.Sprint("covers_", i+1))
		row := []any{
			f.File, f.Method, f.Points, f.Hypervolume, f.ScaledHypervolume, f.ClusterCounting, f.IGDPlus, f.Epsilon,
			r.Ideal[0], r.Ideal[1], r.Reference[0], r.Reference[1],
		}
		for _, share := range f.Coverage {
			row = append(row, share)
		}
		for k := 2; k < len(r.Objectives); k++ {
			row = append(row, r.Ideal[k], r.Reference[k])
		}
		rows = append(rows, row)
	}
	for k := 2; k < len(r.Objectives); k++ {
		rows[0] = append(rows[0], fmt.Sprint("ideal_", k+1), fmt.Sprint("reference_", k+1))
	}
	return table.WriteCSV(w, rows)
}

func (r *Report) writeTable(w io.Writer) error {
	var b strings.Builder
	tabs := tabwriter.NewWriter(&b, 0, 0, 2, ' ', tabwriter.AlignRight)
	fmt.Fprint(tabs, "#\tpoints\thypervolume\tIGD+\tadditive ε\tcluster counting\t")
	for i := range r.Fronts {
		fmt.Fprintf(tabs, "covers %d\t", i+1)
	}
	fmt.Fprintln(tabs, "  file")
	for i, f := range r.Fronts {
		fmt.Fprintf(tabs, "%d\t%d\t%.6f\t%.6f\t%.6f\t%.3f\t",
			i+1, f.Points, f.ScaledHypervolume, f.IGDPlus, f.Epsilon, f.ClusterCounting)
		for _, share := range f.Coverage {
			if share > 0 && share < 1 {
				share = min(max(share, 0.001), 0.999) // 0 and 1 mean none and all
			}
			fmt.Fprintf(tabs, "%.3f\t", share)
		}
		fmt.Fprintln(tabs, "  "+textio.Printable(f.File))
	}
	if err := tabs.Flush(); err != nil {
		return err
	}
	origin := "the worst values; set it with --reference"
	if r.ReferenceGiven {
		origin = "as given"
	}
	fmt.Fprintf(&b, "\nIdeal point:     %s\nReference point: %s (%s)\n", r.spell(r.Ideal), r.spell(r.Reference), origin)
	fmt.Fprintf(&b, "Reference front: the nondominated points of all files together (%d)\n", r.JointPoints)
	b.WriteString("Hypervolume, IGD+ and additive ε are scaled to the box between the two points.\n")
	for _, note := range r.Notes {
		fmt.Fprintln(&b, "Note:", textio.Printable(note))
	}
	_, err := io.WriteString(w, b.String())
	return err
}

func (r *Report) spell(p []result.Number) string {
	var parts []string
	for k, o := range r.Objectives {
		if o.Maximize {
			o.Name += " (maximised)"
		}
		parts = append(parts, textio.Printable(o.Name)+" "+p[k].String())
	}
	return strings.Join(parts, ", ")
}
