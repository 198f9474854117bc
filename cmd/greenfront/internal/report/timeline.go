package report

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"
	"time"

	"gonum.org/v1/plot"

	"github.com/greenfront/greenfront/internal/files/unit"
	"github.com/greenfront/greenfront/result"
)

const (
	day = 24 * 60
	// maxDatedMinutes is the longest chart that is labelled in dates.
	maxDatedMinutes = 20 * 365 * day
	// maxLevels is the most changes of a repeating profile that a chart draws.
	maxLevels = 50_000
)

// A timeline is the time axis of the Gantt charts, and the profiles above them.
type timeline struct {
	End   float64 `json:"end"`
	Title string  `json:"title"`
	// Zones reaches to the minute Dated. It is empty if the axis is in minutes.
	Zones  []zonePeriod `json:"zones"`
	Dated  float64      `json:"dated"`
	Curves []curve      `json:"curves"`
}

// A zonePeriod lasts until the clocks next change. At a minute within it, they show
// what a UTC clock does minute + Shift minutes after 1970 began.
type zonePeriod struct {
	From  float64 `json:"from"`
	Shift float64 `json:"shift"`
}

// A curve is a profile with its repeats written out.
type curve struct {
	Name   string `json:"name"`
	Unit   string `json:"unit"`
	Colour string `json:"colour"`
	Fill   string `json:"fill"`
	// Levels holds the minute and the value of each change.
	Levels [][2]float64 `json:"levels"`
}

// timeline returns one that reaches to a makespan.
func (r *Report) timeline(end result.Number) timeline {
	t := timeline{End: cmp.Or(float64(end), 1), Title: "Time (min)"}
	if t.End >= day {
		t.Title = "Time"
	}
	clock := &r.instance.Clock
	if begin, _ := clock.BeginDate(); !begin.IsZero() && t.End <= maxDatedMinutes {
		t.Title = fmt.Sprintf("Time in %v, from %s", begin.Location(), begin.Format("Mon 2 Jan 2006, 15:04"))
		if clock.Timezone == "" {
			t.Title = "Time from " + begin.Format("Mon 2 Jan 2006, 15:04")
		}
		t.Dated = min(max(t.End, clock.Horizon), maxDatedMinutes)
		t.Zones = zonePeriods(begin, t.Dated)
	}
	if p := clock.Price; p != nil {
		per := "per kWh"
		if p.Unit != "" {
			per = p.Unit + "/kWh"
		}
		t.addCurve(curve{Name: "Price", Unit: per, Colour: "#6a3d9a", Fill: "#e4daf0"}, p)
	}
	if p := clock.Carbon; p != nil {
		t.addCurve(curve{Name: "Carbon", Unit: "kg/kWh", Colour: "#00704f", Fill: "#d2ebe2"}, p)
	}
	return t
}

func zonePeriods(begin time.Time, end float64) (periods []zonePeriod) {
	for date := begin; date.Sub(begin).Minutes() <= end; {
		_, offset := date.Zone()
		periods = append(periods, zonePeriod{date.Sub(begin).Minutes(), float64(begin.Unix()+int64(offset)) / 60})
		_, next := date.ZoneBounds()
		switch {
		case next.IsZero():
			return periods
		case next.After(date):
			date = next
		default: // past the zone's table, the last day of a leap year is in no period
			date = date.Add(24 * time.Hour)
		}
	}
	return periods
}

// addCurve draws just the mean of a profile that repeats too often to be seen.
func (t *timeline) addCurve(c curve, p *result.Profile) {
	repeats, last := 1.0, len(p.From)-1
	if p.Repeat > 0 {
		repeats = math.Ceil(t.End / p.Repeat)
	}
	if repeats > 1 && repeats*float64(len(p.From)) > maxLevels {
		sum := p.Value[last] * (p.Repeat - p.From[last] + p.From[0])
		for at := range last {
			sum += p.Value[at] * (p.From[at+1] - p.From[at])
		}
		c.Name += ", mean"
		c.Levels = [][2]float64{{0, sum / p.Repeat}}
		t.Curves = append(t.Curves, c)
		return
	}
	if p.From[0] > 0 { // the last value of the repeat before holds until then
		c.Levels = [][2]float64{{0, p.Value[last]}}
	}
	for repeat := range int(repeats) {
		for at, from := range p.From {
			if minute := float64(repeat)*p.Repeat + from; minute < t.End {
				c.Levels = append(c.Levels, [2]float64{minute, p.Value[at]})
			}
		}
	}
	t.Curves = append(t.Curves, c)
}

// extent returns the least and the greatest value, with 0 between them.
func (c curve) extent() (low, high float64) {
	for _, level := range c.Levels {
		low, high = min(low, level[1]), max(high, level[1])
	}
	return low, high
}

// ticks returns up to so many marks, at round times of day where there are dates.
// assets/timeline.js follows the same rules.
func (t timeline) ticks(most float64) (ticks []plot.Tick) {
	step, zones := clockStep(t.End/most), t.Zones
	if len(zones) == 0 {
		zones = []zonePeriod{{}}
	}
	for at, zone := range zones {
		until := math.Nextafter(t.End, math.Inf(1))
		if at+1 < len(zones) {
			until = min(until, zones[at+1].From)
		}
		shift := zone.Shift
		if len(t.Zones) > 0 {
			shift += 3 * day // 1970 began on a Thursday, and weeks begin on Mondays
		}
		for minute := math.Ceil((zone.From+shift)/step)*step - shift; minute < until; minute += step {
			// An hour that the clocks repeat would crowd two marks together.
			if len(ticks) == 0 || minute-ticks[len(ticks)-1].Value > 0.7*step {
				ticks = append(ticks, plot.Tick{Value: minute, Label: t.label(minute, zone, step, len(ticks) == 0)})
			}
		}
	}
	return ticks
}

// clockStep returns the least round part or multiple of a day that has the minutes.
func clockStep(minutes float64) float64 {
	steps := []float64{1, 2, 5, 10, 15, 30, 60, 120, 180, 360, 720, day, 2 * day, 7 * day}
	if at := slices.IndexFunc(steps, func(step float64) bool { return step >= minutes }); at >= 0 {
		return steps[at]
	}
	return 7 * day * math.Ceil(minutes/(7*day))
}

func (t timeline) label(minute float64, zone zonePeriod, step float64, first bool) string {
	wall := time.Unix(int64(math.Round(60*(minute+zone.Shift))), 0).UTC()
	switch {
	case len(t.Zones) == 0:
		return strings.TrimSuffix(unit.Spell(minute), " min")
	case step >= day:
		return wall.Format("Mon\n2 Jan")
	case wall.Hour()+wall.Minute() == 0, first && float64(60*wall.Hour()+wall.Minute())+step < day:
		return wall.Format("15:04\nMon 2 Jan")
	}
	return wall.Format("15:04")
}
