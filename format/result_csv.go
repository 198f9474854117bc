package format

import (
	"bufio"
	"encoding/csv"
	"maps"
	"slices"
	"strconv"

	"github.com/greenfront/greenfront/internal/files/textio"
)

// writeResultCSV writes a row for each point. The last three columns keep a
// partial front from passing for a whole one, and say who vouches for it.
func writeResultCSV(w *bufio.Writer, res *Result) error {
	out, axes := csv.NewWriter(w), res.axes()
	if err := out.Write([]string{textio.Guard(axes[0]), textio.Guard(axes[1]), "proven", res.detailName(), "complete", "stopped", "proof"}); err != nil {
		return err
	}
	for _, p := range res.Points {
		x, y := res.coordinates(p)
		row := []string{x.String(), y.String(), strconv.FormatBool(p.Proven), textio.Guard(res.detail(p)), strconv.FormatBool(res.Complete), textio.Guard(res.Stopped), textio.Guard(res.Proof)}
		if res.Instance.NoEnergy {
			row[1] = ""
		}
		if err := out.Write(row); err != nil {
			return err
		}
	}
	out.Flush()
	return out.Error()
}

func (res *Result) detailName() string {
	if res.general() {
		return "values"
	}
	return "schedule"
}

// detail returns a point's schedule, or its variables, as one line of text.
func (res *Result) detail(p Point) string {
	var b []byte
	for i, name := range slices.Sorted(maps.Keys(p.Values)) {
		if i > 0 {
			b = append(b, ' ')
		}
		b = appendNumber(append(append(b, name...), '='), p.Values[name])
	}
	for i, tasks := range p.Schedule {
		if i > 0 {
			b = append(b, " | "...)
		}
		b = append(append(b, res.Instance.machineName(i)...), ':')
		for at, t := range tasks {
			if at > 0 {
				b = append(b, " >"...)
			}
			if b = append(append(b, ' '), res.Instance.jobName(t.Job-1)...); len(res.Instance.Modes) > 1 || t.Mode > 1 {
				b = append(strconv.AppendInt(append(b, " (mode "...), int64(t.Mode), 10), ')')
			}
		}
	}
	return string(b)
}

func (ref *InstanceRef) jobName(k int) string     { return nameOr(ref.Jobs, k, "job ") }
func (ref *InstanceRef) machineName(i int) string { return nameOr(ref.Machines, i, "machine ") }

func nameOr(names []string, i int, prefix string) string {
	if i >= 0 && i < len(names) {
		return names[i]
	}
	return prefix + strconv.Itoa(i+1)
}
