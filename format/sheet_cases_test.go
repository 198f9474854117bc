package format

import (
	"encoding/json"
	"fmt"
	"maps"
	"math"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/xuri/excelize/v2"

	"github.com/greenfront/greenfront/problem"
)

func said(r Reading) string { return strings.Join(slices.Concat(r.Tables, r.Notes, r.Doubts), "\n") }

func readingAt(t *testing.T, path string) (*problem.Instance, Reading) {
	t.Helper()
	in, reading, err := ReadOptions{}.Read(path)
	if err != nil {
		t.Fatal(err)
	}
	return in, reading
}

func TestUnitsWhereverTheyAre(t *testing.T) {
	want := instanceOf(t, `{"jobs": ["r", "s"], "machines": ["a", "b"], "processing": [[66, 90], [120, 15]],
		"power": [1.5, 2000]}`)
	const power = "power,1.5,2000\n"
	for _, text := range []string{
		"job (h),a,b\nr,1.1,2\ns,1.5,0.25\n" + power,
		"Times in hours\njob,a,b\nr,1.1,2\ns,1.5,0.25\n" + power,
		"# all in seconds\njob,a,b\nr,3960,7200\ns,5400,900\n" + power,
		"job（h）,a,b\nr,1.1,2\ns,1.5,0.25\n" + power,
		"job,a [h],b [min]\nr,1.1,120\ns,1.5,15\n" + power,
		"job,a,b\n,h,min\nr,1.1,120\ns,1.5,15\n" + power,
		"job,a,b\nr,1:06,2:00\ns,1:30:00,0:15\n" + power,
		"job (mm:ss),a,b\nr,66:00,120:00\ns,90:00,15:00\n" + power,
		"job,a,b\nr,1.1 h,2h\ns,1 h 30 min,15 min\npower,1500 W,2 MW\n",
		"job,a,b\nr,66,120\ns,90,15\nPower (W),1500,2000000\n",
		"machine (hours),r,s,power [MW]\na,1.1,1.5,0.0015\nb,2,0.25,2\n",
	} {
		wantSame(t, instanceOf(t, text), want)
	}
	for _, files := range []map[string]string{
		{"about.csv": "time unit,hours\npower unit,W\n", "processing.csv": "job,a,b\nr,1.1,2\ns,1.5,0.25\n",
			"power.csv": "machine,power\na,1500\nb,2000000\n"},
		{"processing (h).csv": "job,a,b\nr,1.1,2\ns,1.5,0.25\n" + power},
		{"times.csv": "job,machine,hours\nr,a,1.1\ns,a,1.5\nr,b,2\ns,b,0.25\n",
			"power.csv": "machine,kW\na,1.5\nb,2000\n"},
	} {
		wantSame(t, instanceAt(t, folderOf(t, files)), want)
	}
	if d := instanceOf(t, styled("C4", excelize.Style{NumFmt: 46})).Data(); d.Processing[0][0] != 45413*1440 {
		t.Errorf("a cell of the format [h]:mm:ss is %v minutes", d.Processing[0][0])
	}
}

func TestUnitsOnTheClock(t *testing.T) {
	d := instanceAt(t, folderOf(t, map[string]string{
		"processing.csv": threeJobs, "about.csv": "horizon (h),48\n", "jobs.csv": "job,due (h),release\nred,1.5,2 h\n",
		"unavailable.csv": "press,from (h),to (days)\nold,1,0.5\n",
	})).Data()
	if got := fmt.Sprint(d.Horizon, d.Due[0], d.Release[0], d.Unavailable); got != "2880 90 120 [[{60 720}] []]" {
		t.Errorf("got %s", got)
	}
}

func TestUnitsThatDisagree(t *testing.T) {
	for _, c := range [][2]string{
		{"In hours\njob (min),a\nr,1\n", `cell A2 says "min", but row 1 says "hours"`},
		{"job (h),a (min)\nr,1\n", `cell B1 says "min", but cell A1 says "h"`},
		{"job (h),a\nr,90 min\n", `cell B2 says "min", but cell A1 says "h"`},
		{"job,a (h),b\nr,1,2\n", `cell C1: "b" has no unit, but "a (h)" has`},
		{"job,a,b\nr,1,2 h\n", "cell B2 is a bare number, and cell C2 is not in minutes"},
		{"job,a\nr,2 kW\n", `cell B2: "kW" is no unit of time`},
		{"job (pcs/h),a\nr,2\n", `it needs a table of orders with a "quantity"`},
	} {
		_, _, err := readString(c[0])
		wantError(t, err, c[1])
	}
	_, _, err := ReadInstanceFile(folderOf(t, map[string]string{
		"about.csv": "time unit,hours\n", "processing.csv": "job (min),a\nr,1\n",
	}))
	wantError(t, err, `row 1 of the about table says "hours", but cell A1 says "min"`)
}

func TestDoubtsRestOnEvidence(t *testing.T) {
	const rows = "p,100,120,%v\nq,300,280,%v\nr,50,65,%v\ns,210,190,%v\nt,80,95,%v\n"
	table := func(odd ...any) string { return "job,a,b,zq\n" + fmt.Sprintf(rows, odd...) }
	for text, want := range map[string]string{
		table(110, 310, 45, 220, 70):                    "",
		table(2, 4, 1, 2, 4):                            `"zq" is read as a machine, but its numbers are about 1/`,
		table(5e3, 9e3, 7e3, 8e3, 6e3):                  "times the others'",
		table(61, 63, 60, 62, 64):                       "only count or rank the rows",
		table(90, 90, 90, 90, 90):                       "one number for all jobs",
		table(110, 310, 45, 220, 70) + "zz,740,750,755": `"zz" is read as a job, but its numbers are the sums`,
		table(110, 310, 45, 220, 70) + "zz,148,150,151": "the means of the others",
		table(110, 310, 45, 220, 70) + "zz,2,1,1":       "of another order",
		"machine,job,time (Stunden)\na,r,5\n":           `cell C1: "stunden" is no unit that is known`,
		"job (horas),a\nr,5\n":                          `cell A1: "horas" is no unit that is known`,
		"job,a\nJ1,5\nJ2,7\nspare,6\nJ3,9\nJ4,8\n":      "all the others are numbered alike",
	} {
		_, reading := readingAt(t, filepath.Join(folderOf(t, map[string]string{"t.csv": text}), "t.csv"))
		if got := strings.Join(reading.Doubts, "\n"); !strings.Contains(got, want) ||
			len(reading.Doubts) != min(1, len(want)) {
			t.Errorf("%s\ngot %q, want %q", text, got, want)
		}
	}
}

// TestShops holds two shops to values that were worked out apart from the reader.
func TestShops(t *testing.T) {
	var shops map[string]struct {
		Begin                  string
		Jobs, Machines, Family []string
		Processing             [][]*float64
		Setup                  [][][]float64
		Power, Due, Release    []float64
		Open                   []float64    `json:"open_minutes_first_14_days"`
		PriceAt                [][2]float64 `json:"price_at"`
	}
	must(0, json.Unmarshal(must(os.ReadFile("../testdata/shops/expected.json")), &shops))
	for name, want := range shops {
		in, reading := readingAt(t, "../testdata/shops/"+name)
		d := in.Data()
		same := func(what string, got, want any) {
			if !reflect.DeepEqual(got, want) {
				t.Errorf("%s: %s is %v, want %v", name, what, got, want)
			}
		}
		same("the names", []any{d.Begin, d.Jobs, d.Machines, d.Family},
			[]any{want.Begin, want.Jobs, want.Machines, want.Family})
		same("the numbers", []any{d.Power, d.Due, len(reading.Doubts)}, []any{want.Power, want.Due, 0})
		for k, release := range want.Release {
			same("a release", d.Release[k], max(0, release))
		}
		for i, times := range want.Processing {
			for k, minutes := range times {
				same("an eligibility", in.Eligible(i, k), minutes != nil)
				same("a time", minutes == nil || math.Abs(d.Processing[i][k]-*minutes) < 1e-6, true)
				for j := 0; j < len(times) && minutes != nil; j++ {
					same("a setup", j == k || times[j] == nil || d.Setup[i].At(j, k) == want.Setup[i][j][k], true)
				}
			}
			same("the open time", openMinutes(d.Unavailable[i], 14*1440), want.Open[i])
		}
		for _, at := range want.PriceAt {
			after := slices.IndexFunc(append(d.Price.From, math.Inf(1)), func(from float64) bool {
				return from > at[0]
			})
			same("a price", d.Price.Value[after-1], at[1])
		}
	}
}

func openMinutes(stops []problem.Interval[float64], end float64) (open float64) {
	for minute := 0.0; minute < end; minute++ {
		covers := func(s problem.Interval[float64]) bool { return s.From <= minute && minute < s.To }
		if !slices.ContainsFunc(stops, covers) {
			open++
		}
	}
	return open
}

func TestMouldingShop(t *testing.T) {
	in, reading := readingAt(t, "../testdata/shops/moulding")
	d := in.Data()
	// The first order is 3,600 housings, due at the end of the 27th, and the second is lenses.
	got := fmt.Sprintf("%s %.3f %v %v %v %v %v", d.Begin, d.Processing[1][0], d.Due[0], d.Setup[1].At(0, 1),
		d.Unavailable[3], *d.Price, d.Columns[0].Values[0])
	if want := "2026-12-21T06:00 177.486 9720 90 [{0 1440}] {EUR [0 960] [0.28 0.16] 1440} Customer B"; got != want {
		t.Errorf("got  %s\nwant %s", got, want)
	}
	if text := said(reading); !strings.Contains(text, "Clamp (t)") || !strings.Contains(text, "in pcs/h") {
		t.Errorf("it says %s", text)
	}
	// LibreOffice 7.4 saved these, with its own dates and times of day.
	for _, kind := range []string{".xlsx", ".ods"} {
		wantSame(t, instanceAt(t, "../testdata/shops/moulding"+kind), in)
	}
}

func TestSampleOfFamiliesOpens(t *testing.T) {
	in, shop := instanceAt(t, "testdata/v2/families.json"), instanceAt(t, "../testdata/shops/printing")
	wantSame(t, in, shop)
	if !reflect.DeepEqual(in.Data().Columns, shop.Data().Columns) {
		t.Errorf("it has the columns %v", in.Data().Columns)
	}
}

func TestFamiliesStayFamilies(t *testing.T) {
	for _, shop := range []string{"moulding", "printing", "wire_drawing"} {
		in := instanceAt(t, "../testdata/shops/"+shop)
		if text := written(in, LayoutJSON); !strings.Contains(text, `"changeover"`) ||
			strings.Contains(text, `"processing"`) {
			t.Errorf("%s is written by job:\n%.900s", shop, text)
		}
		for name, layout := range map[string]Layout{"a.json": LayoutJSON, "a.xlsx": LayoutXLSX, "a": LayoutFolder} {
			path := filepath.Join(t.TempDir(), name)
			must(0, WriteInstanceFile(path, in, WriteOptions{Layout: layout}))
			again, reading := readingAt(t, path)
			wantSame(t, again, in)
			g, w := again.Data(), in.Data()
			if !reflect.DeepEqual([]any{g.Family, g.Quantity, g.Columns}, []any{w.Family, w.Quantity, w.Columns}) ||
				layout != LayoutJSON && !strings.Contains(said(reading), "changeovers by") {
				t.Errorf("%s as %s has %v, %v and %v\n%s", shop, name, g.Family, g.Quantity, g.Columns, said(reading))
			}
		}
	}
}

func TestBadShops(t *testing.T) {
	shop := map[string]string{
		"orders.csv": "order,family,quantity\no1,lid,100\no2,tub,50\n",
		"rates.csv":  "family (pcs/h),a,b\nlid,50,60\ntub,5,x\n",
		"about.csv":  "begin,2027-01-04 06:00\n",
	}
	for _, c := range [][3]string{
		{"orders.csv", "order,family,quantity\no1,lid,100\no2,tbu,50\n",
			`orders.csv: cell B3: the processing table has no family "tbu"`},
		{"orders.csv", "order,family,quantity\no1,lid,100\no2,tub,\n", "cell C3: the quantity is missing"},
		{"orders.csv", "order,family,quantity (kg)\no1,lid,100\n", `counts "pcs", but the quantities are in "kg"`},
		{"orders.csv", "order,family,quantity\no1,lid,1\no1,tub,5\n", `cell A3: the job "o1" repeats`},
		{"rates.csv", "family,a,b\nlid,50,60\ntub,5,x\n", "nothing gives the unit of its rates"},
		{"changeovers.csv", "from,lid,tub\nlid,0,5\ntub,,0\n", `cell B3: the setup from "tub" to "lid"`},
		{"shifts.csv", "machine,days,from,to\na,Mon-Fry,06:00,14:00\n", `cell B2: "Mon-Fry" names no days`},
		{"shifts.csv", "machine,days,from,to\nc,Mon-Fri,06:00,14:00\n", `no machine "c"`},
		{"tariff.csv", "from,to,EUR/kWh\n06:00,22:00,0.3\n", "no row gives the price of Mon 00:00"},
		{"tariff.csv", "from,to,EUR/kWh\n06:00,22:00,0.3\n21:00,06:00,0.1\n", "cells C2 and C3 both give the price"},
	} {
		files := maps.Clone(shop)
		files[c[0]] = c[1]
		_, _, err := ReadInstanceFile(folderOf(t, files))
		wantError(t, err, c[2])
	}
}

func TestTemplateExplainsItself(t *testing.T) {
	day := time.Date(2027, time.January, 4, 0, 0, 0, 0, time.UTC)
	book, folder := filepath.Join(t.TempDir(), "plant.xlsx"), filepath.Join(t.TempDir(), "plant")
	must(0, WriteTemplate(book, LayoutXLSX, day))
	must(0, WriteTemplate(folder, LayoutFolder, day))
	in, reading := readingAt(t, book)
	wantSame(t, instanceAt(t, folder), in)
	if d := in.Data(); in.Jobs() != 8 || d.Processing[0][0] != 450 || d.Price == nil ||
		strings.Contains(said(reading), "not used") {
		t.Errorf("%s\n%s", written(in, LayoutJSON), said(reading))
	}
}
