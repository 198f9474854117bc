package problem

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
)

const (
	minutesInDay = 24 * 60
	// maxDrawnHorizon bounds the breaks and prices that a recipe draws.
	maxDrawnHorizon = 3660 * minutesInDay
)

// clockSuffix names the recipe's clock, and is empty if it has none.
func (r Recipe) clockSuffix() (suffix string) {
	for _, part := range []struct {
		used bool
		name string
	}{
		{r.Releases, "r"}, {r.Deadlines, "dl"}, {r.DueDates, "due"}, {r.Breaks, "b"}, {r.Pausable, "p"},
		{r.Prices != "", string(r.Prices)}, {r.Carbon, "co2"},
		{r.Step != 0, "step" + strconv.FormatFloat(r.Step, 'f', -1, 64)},
		{r.Horizon != 0, "H" + strconv.FormatFloat(r.Horizon, 'f', -1, 64)},
	} {
		if part.used {
			suffix += "_" + part.name
		}
	}
	return suffix
}

// onClock draws the releases and breaks, lays out the reference schedule among them,
// and draws the due dates and deadlines round its ends.
func (r Recipe) onClock(d Data) (*Instance, error) {
	if err := r.checkClock(); err != nil {
		return nil, err
	}
	d.Step = cmp.Or(r.Step, 1)
	d.Pausable = r.Pausable
	ends, err := referenceEnds(d)
	if err != nil {
		return nil, err
	}
	span := int(math.Ceil(slices.Max(ends)))
	if r.Releases {
		d.Release = r.drawReleases(span)
	}
	d.Horizon = r.Horizon
	if r.Horizon == 0 && (r.Breaks || r.Prices != "" || r.Carbon) {
		d.Horizon = math.Ceil(2*float64(span)/minutesInDay) * minutesInDay
	}
	for {
		if d.Horizon > maxDrawnHorizon {
			return nil, fmt.Errorf("a horizon of %.0f minutes is past the limit of ten years", d.Horizon)
		}
		if r.Breaks {
			d.Unavailable = r.drawBreaks(span, d.Horizon)
		}
		ends, err = referenceEnds(d)
		if err != nil {
			return nil, err
		}
		if d.Horizon == 0 || slices.Max(ends) <= d.Horizon {
			break
		}
		if r.Horizon != 0 {
			return nil, fmt.Errorf("a horizon of %v minutes may hold no schedule; the one drawn takes at least %v",
				r.Horizon, slices.Max(ends))
		}
		d.Horizon *= 2
	}
	if r.DueDates {
		d.Due, d.Weight = r.drawDueDates(d.Release, ends)
	}
	if r.Deadlines {
		d.Deadline = r.drawDeadlines(span, ends)
	}
	d.Price = r.drawPrices(d.Horizon)
	if r.Carbon {
		d.Carbon = r.drawCarbon(d.Horizon)
	}
	return New(d)
}

func (r Recipe) checkClock() error {
	switch {
	case !slices.Contains([]PricePattern{"", TariffPrices, DayAheadPrices, NegativePrices}, r.Prices):
		return fmt.Errorf("prices %q: use %s, %s or %s", r.Prices, TariffPrices, DayAheadPrices, NegativePrices)
	case r.Pausable && !r.Breaks:
		return errors.New("pausable work needs breaks to pause for")
	case r.Step > minutesInDay:
		return fmt.Errorf("a step of %v minutes is past the limit of a day", r.Step)
	}
	return (&Data{Step: r.Step, Horizon: r.Horizon}).checkClock(0, 0)
}

// referenceEnds returns the minute at which each job ends if, in order of release,
// each goes in its fastest mode to the machine where it ends first.
func referenceEnds(d Data) ([]float64, error) {
	d.Horizon = 0
	in, err := New(d)
	if err != nil {
		return nil, err
	}
	order := make([]int, in.n)
	for k := range order {
		order[k] = k
	}
	slices.SortStableFunc(order, func(j, k int) int { return cmp.Compare(in.Release(j), in.Release(k)) })
	ends, mode := make([]float64, in.n), in.FastestMode()
	free, last := make([]int64, in.m), slices.Repeat([]int{NoJob}, in.m)
	for _, k := range order {
		best, earliest := 0, int64(math.MaxInt64)
		for i := range in.m {
			setup, duration := in.Setup(i, last[i], k), in.Duration(i, k, mode)
			_, _, end := in.clock.calendars[i].Place(free[i], in.Release(k), setup, duration)
			if end < earliest {
				best, earliest = i, end
			}
		}
		free[best], last[best] = earliest, k
		ends[k] = in.time.Float(earliest)
	}
	return ends, nil
}

func (r Recipe) drawReleases(span int) (releases []float64) {
	draw := r.stream(Releases)
	for range r.Jobs {
		releases = append(releases, draw(0, span/2))
	}
	return releases
}

func (r Recipe) drawBreaks(span int, horizon float64) [][]Interval[float64] {
	const shift, longestBreak, slowestJob = 8 * 60, 60, 124
	// Rounding to steps widens a job, its setup and both ends of a break.
	period := max(shift, math.Ceil(4*r.Step)+float64(slowestJob+r.MaxSetup+longestBreak))
	draw, breaks := r.stream(Breaks), make([][]Interval[float64], r.Machines)
	for i := range breaks {
		first := min(span, int(period))
		from, length := draw(first/4, first*3/4), draw(15, longestBreak)
		for ; from < horizon; from += period {
			breaks[i] = append(breaks[i], Interval[float64]{from, from + length})
		}
	}
	return breaks
}

// drawDueDates makes the first job of the reference schedule late in every schedule,
// since it ends there as early as it can.
func (r Recipe) drawDueDates(releases, ends []float64) (due, weights []float64) {
	draw := r.stream(DueDates)
	for k, end := range ends {
		release := 0.0
		if r.Releases {
			release = releases[k]
		}
		due = append(due, release+math.Floor((end-release)*draw(40, 90)/100))
		weights = append(weights, draw(1, 5))
	}
	return due, weights
}

func (r Recipe) drawDeadlines(span int, ends []float64) (deadlines []float64) {
	draw := r.stream(Deadlines)
	for k, end := range ends {
		deadline := Never()
		if k%3 == 0 {
			deadline = math.Ceil(end) + draw(0, span/2)
		}
		deadlines = append(deadlines, deadline)
	}
	return deadlines
}
