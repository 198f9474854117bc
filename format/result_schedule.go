package format

import (
	"bufio"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/greenfront/greenfront/problem"
	"github.com/greenfront/greenfront/result"
)

// A placedTask is a task with its machine, and the time from which that was free.
type placedTask struct {
	Task
	machine int
	free    Number
}

// A taskColumn is a column of the table of a schedule.
type taskColumn struct {
	heading string
	shown   bool
	cell    func(placedTask) string
}

// writeSchedule writes a row for each task, after its machine's name and its own.
func writeSchedule(w *bufio.Writer, res resultFile, p Point) {
	var schedule [][]Task
	for _, tasks := range p.Schedule {
		schedule = append(schedule, slices.Clone(tasks))
	}
	withoutWaits(schedule) // for a caller's own point, which may give no SetupStart
	columns := res.taskColumns()
	rows := [][]string{{"machine", "job"}}
	for _, c := range columns {
		rows[0] = append(rows[0], c.heading)
	}
	for i, tasks := range schedule {
		name := nameOr(res.Instance.Machines, i, "")
		if len(tasks) == 0 {
			rows = append(rows, []string{name, "(idle)"})
		}
		free := Number(0)
		for _, t := range tasks {
			row := []string{name, nameOr(res.Instance.Jobs, t.Job-1, "")}
			for _, c := range columns {
				row = append(row, c.cell(placedTask{t, i, free}))
			}
			rows = append(rows, row)
			name = ""
			free = t.End
		}
	}
	fmt.Fprintln(w)
	writeColumns(w, "ll"+strings.Repeat("r", len(columns)), rows)
}

// taskColumns returns the columns that the instance gives a meaning.
func (res resultFile) taskColumns() []taskColumn {
	clock, begin, layout := &res.Instance.Clock, res.begin(), res.dateLayout()
	number := func(of func(placedTask) Number) func(placedTask) string {
		return func(t placedTask) string { return fixed(of(t), 2) }
	}
	adds := func(o problem.Objective) func(placedTask) string {
		return number(func(t placedTask) Number { return t.Of(o) })
	}
	date := func(minutes Number) string { return result.DateAt(begin, float64(minutes)).Format(layout) }
	working := func(machine int, from, to Number) (minutes Number) {
		for _, part := range clock.Working(machine, from, to) {
			minutes += part[1] - part[0]
		}
		return minutes
	}
	paused := func(t placedTask) Number { return max(0, t.End-t.SetupStart-working(t.machine, t.SetupStart, t.End)) }
	cost, _ := res.Measure(Point{}, problem.Cost.String())
	columns := []taskColumn{
		{"mode", len(res.Instance.Modes) > 1, func(t placedTask) string { return strconv.Itoa(t.Mode) }},
		{"wait", clock.HasClock(), number(func(t placedTask) Number { return t.SetupStart - t.free })},
		{"setup", true, number(func(t placedTask) Number { return working(t.machine, t.SetupStart, t.Start) })},
		{"start", true, number(func(t placedTask) Number { return t.Start })},
		{"end", true, number(func(t placedTask) Number { return t.End })},
		{"paused", clock.Pausable, number(paused)},
		{"late", len(clock.Due) > 0, number(func(t placedTask) Number { return clock.Lateness(t.Task) })},
		{"kWh", res.Defines(problem.Energy), adds(problem.Energy)},
		{res.heading(cost), res.Defines(problem.Cost), adds(problem.Cost)},
		{"kg CO₂", res.Defines(problem.Carbon), adds(problem.Carbon)},
		{"starts", !begin.IsZero(), func(t placedTask) string { return date(t.Start) }},
		{"ends", !begin.IsZero(), func(t placedTask) string { return date(t.End) }},
	}
	return slices.DeleteFunc(columns, func(c taskColumn) bool { return !c.shown })
}
