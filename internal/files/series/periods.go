package series

import (
	"fmt"
	"slices"
	"time"

	"github.com/greenfront/greenfront/internal/files/date"
)

// A period is a row in real time.
type period struct {
	row
	from, to time.Time
}

func (p period) hasValue() bool { return p.fault == nil && p.to.After(p.from) }

// placeStarts makes a period for each start. Of two rows in an hour that the clocks
// repeat, the earlier is the first in the direction in which the file runs.
func (s *Series) placeStarts() {
	if s.falls() {
		slices.Reverse(s.rows)
	}
	var periods []period
	seen := map[time.Time]int{}
	for _, r := range s.rows {
		instants := r.start.Instants(s.zone)
		if len(instants) == 0 && r.fault != nil {
			continue // some files keep an empty row for an hour that the clocks skip
		}
		if len(instants) == 0 {
			r.fault = fmt.Errorf("%s does not exist in %s, so the file may be in another time zone",
				date.Format(r.start.Wall), s.zone)
			s.noteOnce(r)
			_, offset := r.start.Wall.Add(-24 * time.Hour).In(s.zone).Zone()
			instants = []time.Time{r.start.Wall.Add(-time.Duration(offset) * time.Second)}
		}
		periods = append(periods, period{row: r, from: instants[seen[r.start.Wall]%len(instants)]})
		seen[r.start.Wall]++
	}
	slices.SortStableFunc(periods, func(a, b period) int { return a.from.Compare(b.from) })
	for _, p := range periods {
		if last := len(s.periods) - 1; last >= 0 && s.periods[last].from.Equal(p.from) {
			s.merge(&s.periods[last], p)
		} else {
			s.periods = append(s.periods, p)
		}
	}
}

// noteOnce tells of the first row at a time that the clocks skip.
func (s *Series) noteOnce(r row) {
	if !s.doubtsZone {
		s.note("%s %d: %v", s.rowNoun, r.line, r.fault)
	}
	s.doubtsZone = true
}

// falls reports whether most rows are earlier than the one above.
func (s *Series) falls() bool {
	rises := 0
	for i, r := range s.rows[1:] {
		rises += r.start.Wall.Compare(s.rows[i].start.Wall)
	}
	return rises < 0
}

// merge takes in a second row for the same start.
func (s *Series) merge(p *period, second period) {
	switch {
	case p.fault != nil:
	case second.fault != nil:
		*p = second
	case second.value != p.value:
		p.fault = fmt.Errorf("%s %d gives another %s for the same time", s.rowNoun, second.line, s.quantity)
	}
}

// placeEnds ends each period when it says, or else after the usual length, but
// never after the next has begun.
func (s *Series) placeEnds() {
	for i := range s.periods {
		p := &s.periods[i]
		length := p.statedLength(s.zone)
		if length == 0 {
			length = s.usualLength(i)
		}
		if i+1 < len(s.periods) {
			length = min(length, s.spacing(i))
		}
		p.to = p.from.Add(length)
	}
}

// statedLength returns 0 if the row has no end after its start.
func (p period) statedLength(zone *time.Location) time.Duration {
	if p.end.Wall.IsZero() {
		return 0
	}
	// Where the clocks change, 02:00 to 03:00 is one hour, even if 03:00 comes an hour later or never.
	shown := p.end.Wall.Sub(p.start.Wall)
	if !p.end.HasOffset && shown > 0 && shown <= time.Hour {
		return shown
	}
	for _, end := range p.end.Instants(zone) {
		if end.After(p.from) {
			return end.Sub(p.from)
		}
	}
	return 0
}

func (s *Series) spacing(i int) time.Duration { return s.periods[i+1].from.Sub(s.periods[i].from) }

// usualLength returns the least spacing of the few rows before period i, or of the
// few after it if that is more. So a missing row leaves a gap, and a change from
// hours to quarters does not.
func (s *Series) usualLength(i int) time.Duration {
	const few = 6
	least := func(from, to int) (d time.Duration) {
		for j := max(from, 0); j < min(to, len(s.periods)-1); j++ {
			if d == 0 || s.spacing(j) < d {
				d = s.spacing(j)
			}
		}
		return d
	}
	if len(s.periods) == 2 {
		return s.spacing(0)
	}
	return max(least(i-few, i), least(i+1, i+1+few))
}
