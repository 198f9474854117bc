package unit

import (
	"fmt"
	"testing"
)

func TestUnitsConvertExactly(t *testing.T) {
	for text, want := range map[string]float64{
		"h": 66, "Std.": 66, "s": 1.1 / 60, "days": 1584, "W": 0.0011, "MW": 1100, "%": 0.011,
		"pcs/min": 66, "sheets per hour": 1.1, "h per 1,000 kg": 0.066, "min/job": 1.1,
	} {
		if u, ok := Parse(text); !ok || fmt.Sprintf("%.15g", u.Convert(1.1)) != fmt.Sprintf("%.15g", want) {
			t.Errorf("1.1 %s is %v", text, u.Convert(1.1))
		}
	}
	for _, text := range []string{"mW", "kWh", "kWh/h", "50 t", "m", "EUR/kWh", ""} {
		if u, ok := Parse(text); ok {
			t.Errorf("%q is the unit %v", text, u)
		}
	}
}

func TestUnitsInTitles(t *testing.T) {
	for title, want := range map[string]string{
		"Processing times in hours": "hours", "Rates (kg/h), week 12": "kg/h", "unit: s": "s",
		"Speeds in sheets per hour": "sheets per hour", "8 hours a shift": "", "Plan for 5 days": "", "Hall H": "",
	} {
		got := ""
		for _, u := range InTitle(title) {
			got += u.Name
		}
		if got != want {
			t.Errorf("%q states %q, want %q", title, got, want)
		}
	}
}

func TestDurations(t *testing.T) {
	for text, want := range map[string]float64{
		"5h": 300, "1h30": 90, "1h30m": 90, "1.1 h": 66, "7 d 6 h 18 min": 10458, "90 s": 1.5, "5": 0, "1 min 2 h": 0,
		"h": 0,
	} {
		if got, ok := Duration(text); got != want || ok != (want > 0) {
			t.Errorf("%q is %v, %v", text, got, ok)
		}
	}
	for minutes, want := range map[float64]string{
		10457.627118644: "7 d 6 h 18 min", 0: "0 min", 1.5: "1 min 30 s", 59.999: "1 h", -90: "-1 h 30 min",
		0.001: "0.06 s",
	} {
		if got := Spell(minutes); got != want {
			t.Errorf("%v minutes are %q, want %q", minutes, got, want)
		}
	}
}
