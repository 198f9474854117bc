package date

import (
	"errors"
	"testing"
	"time"
)

func TestSpellings(t *testing.T) {
	want := time.Date(2027, 1, 13, 18, 0, 0, 0, time.UTC)
	for _, text := range []string{
		"2027-01-13T18:00", "2027/1/13 18:00:00", "2027-01-13T18:00:00.000Z", "2027-01-13 19:00+01:00",
		"2027-01-13T12:30-0530", "13.01.2027 18:00", "13.01.27 18:00", "13/01/2027 20:00:00 (CEST)",
		"1/13/2027 6:00 PM", "Jan 13, 2027 6:00\u202fPM", "13 January 2027, 18:00", "13-Jan-27 18:00 UTC",
	} {
		s, err := Parse(text, Unknown)
		if err != nil || !s.HasTime || !s.Instants(time.UTC)[0].Equal(want) {
			t.Errorf("%s: got %+v, %v", text, s, err)
		}
	}
}

func TestWhatIsNoDate(t *testing.T) {
	for _, text := range []string{
		"", "90", "06:00", "1.234.567", "2027-02-30", "2027-01-13 24:01", "2027-01-13 13:00 PM", "2027-01-13 06:00 EST",
	} {
		if Is(text) {
			t.Errorf("%q is taken for a date", text)
		}
	}
}

func TestOrder(t *testing.T) {
	if _, err := Parse("03/04/2027", Unknown); !errors.Is(err, ErrAmbiguous) {
		t.Errorf("got %v", err)
	}
	for order, want := range map[Order]time.Month{DayFirst: time.April, MonthFirst: time.March} {
		if s, err := Parse("03/04/2027", order); err != nil || s.Wall.Month() != want || s.HasTime {
			t.Errorf("order %d: got %+v, %v", order, s, err)
		}
	}
}
