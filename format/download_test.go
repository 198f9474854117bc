package format

import (
	"fmt"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/greenfront/greenfront/problem"
)

// oneKW is a machine of 1 kW with one job.
func oneKW(minutes float64) problem.Data {
	return problem.Data{Processing: [][]float64{{minutes}}, Power: []float64{1}}
}

// total returns an objective of running the one job from minute 0.
func total(in *problem.Instance, o problem.Objective) float64 {
	value := must(in.Evaluate(problem.Schedule{{{Job: 0}}}))
	return in.Scale(o).Float(value.Of(o))
}

func TestDownloadsOnDaysWhenTheClocksChange(t *testing.T) {
	const autumn, spring = 25 * 60, 23 * 60
	for _, c := range []struct {
		file, column, unit string
		minutes, want      float64
	}{
		{"entsoe-hourly-autumn.csv", "", "EUR", autumn, 2.0875},
		{"entsoe-quarters-autumn.csv", "", "EUR", autumn, 2.0875},
		{"smard-autumn.csv", "deutschland", "EUR", autumn, 2.0875},
		{"awattar-autumn.json", "", "EUR", autumn, 2.0875},
		{"nordpool-autumn.json", "", "EUR", autumn, 2.0875},
		{"entsoe-hourly-spring.csv", "", "EUR", spring, 2.0585},
		{"agile-spring.csv", "Import", "GBP", spring, 2.0585},
		{"carbon-autumn.csv", "direct", "", autumn, 4.5875},
	} {
		path := filepath.Join("testdata/prices", c.file)
		paths := []string{path}
		if filepath.Ext(path) == ".csv" {
			lines := strings.Split(strings.TrimSpace(string(must(os.ReadFile(path)))), "\n")
			slices.Reverse(lines[1:])
			paths = append(paths, fileOf(t, strings.Join(lines, "\n")))
		}
		stated := ReadOptions{Begin: "2026-10-25", Timezone: "Europe/Berlin", Horizon: c.minutes}
		if c.minutes == spring {
			stated.Begin = "2026-03-29"
		}
		if c.unit == "GBP" {
			stated.Timezone = "Europe/London"
		}
		for _, path := range paths {
			for _, o := range []ReadOptions{{}, stated} {
				objective, download := problem.Cost, &o.Price
				if c.unit == "" {
					objective, download = problem.Carbon, &o.Carbon
				}
				*download = Download{path, c.column}
				in, _, err := o.Apply(oneKW(c.minutes))
				if err != nil {
					t.Errorf("%s: %v", c.file, err)
				} else if got := total(in, objective); got != c.want || c.unit != "" && in.Data().Price.Unit != c.unit {
					t.Errorf("%s, %+v: got %v, want %v %s", c.file, o, got, c.want, c.unit)
				}
			}
		}
	}
}

func fileOf(t *testing.T, text string) string {
	return filepath.Join(folderOf(t, map[string]string{"p.csv": text}), "p.csv")
}

func TestLayoutsOfDownloads(t *testing.T) {
	want := problem.Profile{Unit: "EUR", From: []float64{0, 60}, Value: []float64{0.0071, -0.12345}}
	for _, text := range []string{
		"date,price (EUR/kWh)\n2027-02-03 00:00,0.0071\n2027-02-03 01:00,-0.12345",
		"Zeit;Preis in ct/kWh\n03.02.2027 00:00;0,71\n03.02.2027 01:00;-12,345",
		"price_eur_per_mwh\ttime\n7.1\t2027-02-02T23:00:00Z\n-123.45\t2027-02-03T01:00:00+01:00",
		"Date (GMT+2),Auction\n,\"Price (EUR/MWh)\"\n2027-02-03 01:00,7.1\n2027-02-03 02:00,-123.45",
		"Export\nMade;2027-01-01\nDatum;Anfang;Ende;DE [€/MWh]\n" +
			"03.02.2027;00:00;01:00;7,1\n03.02.2027;01:00;02:00;-123,45",
		"Start date;End date;DE [€/MWh]\nFeb 3, 2027 12:00 AM;Feb 3, 2027 1:00 AM;7.10\nFeb 3, 2027 1:00 AM;#;-123.45",
		"time,€/MWh\n2/2/2027 23:00,1\n2/3/2027 0:00,7.1\n2/3/2027 1:00,-123.45",
		"time,€/MWh\n2/2/2027 23:00,1\n3/2/2027 0:00,7.1\n3/2/2027 1:00,-123.45",
		"MTU (UTC),Price [Currency/MWh],Currency\n02.02.2027 23:00 - 03.02.2027 00:00,7.1,EUR\n" +
			"03.02.2027 00:00 - 03.02.2027 01:00,-123.45,EUR",
		"MTU (CET/CEST),Sequence,Price (EUR/MWh)\n03/02/2027 00:00,Sequence 1,7.1\n03/02/2027 00:00,Sequence 2,1\n" +
			"03/02/2027 01:00,Sequence 1,-123.45\n03/02/2027 01:00,Sequence 2,2",
	} {
		o := ReadOptions{Price: Download{Path: fileOf(t, text)}, Begin: "2027-02-03", Timezone: "Europe/Paris"}
		if strings.Contains(text, "Sequence") {
			o.Price.Column = "sequence 1"
		}
		if in, _, err := o.Apply(oneKW(120)); err != nil {
			t.Errorf("%s\n%v", text, err)
		} else if got := *in.Data().Price; !reflect.DeepEqual(got, want) {
			t.Errorf("%s\ngot %v", text, got)
		}
	}
}

func TestOctopusJSON(t *testing.T) {
	path := fileOf(t, `{"results": [
		{"value_exc_vat": 20, "value_inc_vat": 21, "valid_from": "2027-02-03T00:30:00Z", "valid_to": null},
		{"value_exc_vat": 4, "value_inc_vat": 4.2, "valid_from": "2027-02-03T00:00:00Z", "valid_to": null}]}`)
	in, _, err := ReadOptions{Price: Download{path, "inc"}}.Apply(oneKW(60))
	if err != nil || total(in, problem.Cost) != 0.126 {
		t.Errorf("got %v, %v", in, err)
	}
}

// A year of hours and then quarters, with faults in February.
func TestFaultsCountOnlyWithinTheHorizon(t *testing.T) {
	var text strings.Builder
	text.WriteString("time (UTC),EUR/MWh\n")
	for at := time.Date(2027, 1, 1, 0, 0, 0, 0, time.UTC); at.Year() == 2027; {
		switch stamp := at.Format("2006-01-02 15:04"); stamp {
		case "2027-02-01 05:00":
		case "2027-02-02 05:00":
			fmt.Fprintf(&text, "%s,-\n", stamp)
		case "2027-02-03 05:00":
			fmt.Fprintf(&text, "%s,1\n%[1]s,2\n", stamp)
		case "2027-02-04 05:00":
			text.WriteString("####,100\n")
		default:
			fmt.Fprintf(&text, "%s,100\n", stamp)
		}
		if at.Month() < time.December {
			at = at.Add(45 * time.Minute)
		}
		at = at.Add(15 * time.Minute)
	}
	path := fileOf(t, text.String())
	for begin, want := range map[string]string{
		"2027-01-31T05:00": "", "2027-02-04T06:00": "", "2027-11-30T12:10": "", "2027-12-31": "",
		"2027-02-01":       "line 750 and line 751: there is no price between them, from 2027-02-01T05:00 to",
		"2027-02-01T05:30": "line 750 and line 751",
		"2027-02-02":       `line 774, at 2027-02-02T05:00, within the horizon: "-" is not a number`,
		"2027-02-03":       "line 798, at 2027-02-03T05:00, within the horizon: line 799 gives another price",
		"2027-02-04":       "line 822 and line 824",
		"2026-12-31":       "its values run from 2027-01-01T00:00 to 2028-01-01T00:00, and the plan from 2026",
		"2027-12-31T00:01": "to 2028-01-01T00:01, in UTC",
	} {
		in, _, err := ReadOptions{Price: Download{Path: path}, Begin: begin, Horizon: 1440}.Apply(oneKW(1440))
		if want != "" {
			wantError(t, err, want)
		} else if err != nil || total(in, problem.Cost) != 2.4 {
			t.Errorf("from %s: %v", begin, err)
		}
	}
}

func TestDownloadSuppliesZoneBeginAndHorizon(t *testing.T) {
	d := problem.Data{Processing: [][]float64{{900, 900}, {900, 900}}, Power: []float64{1, 1}}
	in, notes, err := ReadOptions{Price: Download{Path: "testdata/prices/entsoe-hourly-autumn.csv"}}.Apply(d)
	if err != nil {
		t.Fatal(err)
	}
	if d := in.Data(); d.Timezone != "Europe/Berlin" || d.Begin != "2026-10-25T00:00" || d.Horizon != 1500 {
		t.Errorf("got %+v", d)
	}
	for _, want := range []string{"dates are in Europe/Berlin", "minute 0 is 2026-10-25T00:00", "1500 minutes, cut"} {
		if !strings.Contains(strings.Join(notes, "\n"), want) {
			t.Errorf("want %q in %q", want, notes)
		}
	}
}

func TestLateFirstValueIsNoted(t *testing.T) {
	path := fileOf(t, "UTC,€/MWh\n2027-02-03 00:00,(5)\n2027-02-03 01:00,3\n2027-02-03 02:00,4")
	_, notes, err := ReadOptions{Price: Download{Path: path}}.Apply(oneKW(60))
	if err != nil || !strings.Contains(strings.Join(notes, "\n"), `after its first time; line 2: "(5)" is not`) {
		t.Errorf("got %q, %v", notes, err)
	}
}

func TestBadDownloads(t *testing.T) {
	const rows = "\n2027-02-03 00:00,1,2\n2027-02-03 01:00,3,4"
	for _, c := range []struct{ text, column, want string }{
		{"time,EUR/MWh" + rows, "", "p.csv: line 2: the time is local, and no time zone is given"},
		{"UTC,price" + rows, "", `the unit of "price" is unknown`},
		{"UTC,load (MWh),gCO2/kWh" + rows, "", `the unit of "load (MWh)", "gCO2/kWh" is unknown`},
		{"UTC,a €/MWh,b €/MWh" + rows, "", `several columns may hold the price: "a €/MWh", "b €/MWh"`},
		{"UTC,a €/MWh,b €/MWh" + rows, "mwh", "several columns"},
		{"UTC,a €/MWh,b €/MWh" + rows, "c", `no column of numbers has "c" in its heading`},
		{"end (UTC),€/MWh" + rows, "", "only the end of each period"},
		{rows, "", "it has no headings"},
		{"UTC,€/MWh\n03/02/2027 00:00,1\n03/02/2027 01:00,1", "", `line 2: "03/02/2027 00:00" may have the day or`},
		{"UTC;€/MWh\n2027-02-03 00:00;1,234\n2027-02-03 01:00;1,235", "", `line 2: "1,234" is ambiguous`},
		{"UTC,€/MWh\n2027-02-03 00:00,1", "", "a single row needs an end"},
		{"CET,€/MWh\n2027-03-28 01:00,1\n2027-03-28 02:00,1\n2027-03-28 03:00,1\n2027-03-28 04:00,1", "",
			"2027-03-28T02:00 does not exist in Europe/Berlin"},
		{"CET,€/MWh\n2027-10-31 01:00,1\n2027-10-31 02:00,1\n2027-10-31 03:00,1\n2027-10-31 04:00,1", "",
			"line 3 and line 4: there is no price between them, from 2027-10-31T02:00+01:00"},
		{"job,a\nred,1", "", "no row has both a date"},
		{"", "", "no row has both a date"},
		{`{"data": [{"start_timestamp": 17`, "", "line 1: the JSON is damaged or cut short"},
		{`{"data": 1}`, "", "the JSON holds no prices"},
	} {
		_, _, err := ReadOptions{Price: Download{fileOf(t, c.text), c.column}}.Apply(oneKW(180))
		wantError(t, err, c.want)
	}
	_, _, err := ReadOptions{Carbon: Download{Column: "direct"}}.Apply(oneKW(1))
	wantError(t, err, "--carbon-column does nothing without --carbon")
}
