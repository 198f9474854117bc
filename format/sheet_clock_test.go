package format

import (
	"maps"
	"path/filepath"
	"reflect"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"

	"github.com/greenfront/greenfront/problem"
)

func TestTablesHoldTheClock(t *testing.T) {
	for _, in := range []*problem.Instance{
		instanceAt(t, version2Sample),
		must(problem.Generate(problem.Recipe{
			Jobs: 7, Machines: 2, Modes: 3, Step: 0.25, Releases: true, Deadlines: true, DueDates: true, Breaks: true,
			Prices: problem.NegativePrices, Carbon: true,
		})),
		instanceOf(t, `{"processing": [[1]], "due": [null], "unavailable": [[]], "begin": "2027-10-31T02:30+01:00",
			"price": {"unit": "=1+€", "repeat": 60, "from": [7.125], "value": [-1.234]}}`),
	} {
		for _, layout := range []Layout{LayoutXLSX, LayoutFolder} {
			path := filepath.Join(t.TempDir(), "out")
			must(0, WriteInstanceFile(path, in, WriteOptions{Layout: layout}))
			back, notes, err := ReadInstanceFile(path)
			if err != nil || len(notes) > 0 || !reflect.DeepEqual(back.Data(), in.Data()) {
				t.Errorf("%s as %s: %q, %v", in.Name(), layout, notes, err)
			}
		}
	}
}

// clockFolder begins on the day before the clocks go forward.
func clockFolder(t *testing.T, tables map[string]string) string {
	files := map[string]string{
		"processing.csv": "job,old,new\nred,1,2\nblue,3,4\n",
		"about.csv":      "begin,27.03.2027 06:00\nTime zone,Europe/Berlin\n",
	}
	maps.Copy(files, tables)
	return folderOf(t, files)
}

func TestDatesInTables(t *testing.T) {
	d := instanceAt(t, clockFolder(t, map[string]string{
		"jobs.csv": "Job,Release date,Due (min),Deadline\n" +
			"blue,2027-03-01,2027-03-27,-\nred,90,-5,28/03/2027 06:00\n",
		"unavailable.csv": "machine,from,to\nall,2027-03-27 05:00,2027-03-27 07:00\nnew,2027-03-28,2027-03-28\n",
		"prices.csv":      "from,price (EUR/MWh)\n2027-03-26,1\n2027-03-27,70.1\n2027-03-27 22:00,-3\n",
	})).Data()
	want := problem.Data{
		Name: d.Name, Processing: d.Processing, Jobs: d.Jobs, Machines: d.Machines,
		Begin: "2027-03-27T06:00", Timezone: "Europe/Berlin",
		Release: []float64{90, 0}, Due: []float64{-5, 18 * 60}, Deadline: []float64{23 * 60, problem.Never()},
		Unavailable: [][]problem.Interval[float64]{{{To: 60}}, {{To: 60}, {From: 18 * 60, To: 41 * 60}}},
		Price:       &problem.Profile{Unit: "EUR", From: []float64{0, 960}, Value: []float64{0.0701, -0.003}},
	}
	if !reflect.DeepEqual(d, want) {
		t.Errorf("got %+v, %v", d, d.Price)
	}
}

func TestDatesCountFromTheOptions(t *testing.T) {
	dir := clockFolder(t, map[string]string{"jobs.csv": "job,due\nred,2027-03-27 08:00\nblue,\n"})
	in, _, err := ReadOptions{Begin: "2027-03-27T07:30"}.ReadFile(dir)
	if err != nil || in.Data().Due[0] != 30 {
		t.Errorf("got %v, %v", in, err)
	}
}

func TestDateWithoutItsFormatIsNoted(t *testing.T) {
	_, notes, err := ReadInstanceFile(clockFolder(t, map[string]string{"jobs.csv": "job,due\nred,46474.25\nblue,5\n"}))
	if err != nil || len(notes) != 1 || !strings.Contains(notes[0], "numbers near 46473 are read as minutes") {
		t.Errorf("got %q, %v", notes, err)
	}
}

func TestDateCells(t *testing.T) {
	const day, dayAndTime, timeOfDay, january11 = 14, 22, 20, 46398
	read := func(from1904 bool, due float64, format int) (*problem.Instance, error) {
		book := excelize.NewFile()
		must(0, book.SetWorkbookProps(&excelize.WorkbookPropsOptions{Date1904: &from1904}))
		for sheet, rows := range map[string][2][]any{
			"Sheet1": {{"job", "a"}, {"red", 1}}, "jobs": {{"job", "due"}, {"red", due}},
			"about": {{"key", "value"}, {"begin", january11 + 0.25}},
		} {
			must(book.NewSheet(sheet))
			must(0, book.SetSheetRow(sheet, "A1", &rows[0]))
			must(0, book.SetSheetRow(sheet, "A2", &rows[1]))
		}
		must(0, book.SetCellStyle("jobs", "B2", "B2", must(book.NewStyle(&excelize.Style{NumFmt: format}))))
		must(0, book.SetCellStyle("about", "B2", "B2", must(book.NewStyle(&excelize.Style{NumFmt: dayAndTime}))))
		in, _, err := ReadInstance(must(book.WriteToBuffer()), "")
		return in, err
	}
	for format, want := range map[int]float64{day: 42 * 60, dayAndTime: 18 * 60} {
		if d := must(read(false, january11+1, format)).Data(); d.Begin != "2027-01-11T06:00" || d.Due[0] != want {
			t.Errorf("format %d: got %s and %v", format, d.Begin, d.Due)
		}
	}
	if got := must(read(true, 0, 0)).Data().Begin; got != "2031-01-12T06:00" {
		t.Errorf("from 1904: got %s", got)
	}
	for _, format := range []int{day, timeOfDay} {
		_, err := read(false, 90.5, format)
		wantError(t, err, `sheet "jobs": cell B2: it is formatted as a date or a time`)
	}
}

func TestOtherTablesKeepTheirMeaning(t *testing.T) {
	if in := instanceAt(t, folderOf(t, map[string]string{"jobs.csv": "job,a\nred,1\n"})); in.Jobs() != 1 {
		t.Error("a lone table named jobs does not hold the processing times")
	}
	in, notes, err := ReadInstanceFile(clockFolder(t, map[string]string{
		"about.csv": "version,1\nsetup,by hand\nsite,north\n", "jobs.csv": "job,customer\nred,Ada\n",
		"docs.csv": "a,b\n",
	}))
	if err != nil || in.HasClock() || strings.Count(strings.Join(notes, " "), "not used") != 1 {
		t.Errorf("got %q, %v", notes, err)
	}
}

func TestBadClockTables(t *testing.T) {
	for _, c := range [][3]string{
		{"processing.csv", "job,a,Release (h)\nred,1,2\n", `cell C1: "Release (h)" looks like a heading`},
		{"jobs.csv", "job,dedline\nred,1\n", `the nearest known one is "deadline"`},
		{"jobs.csv", "job,due,due date\nred,1,2\n", `cell C1: a second column for "due"`},
		{"jobs.csv", "job,due\nred,03/04/2027\n", `cell B2: "03/04/2027" may have the day or the month first`},
		{"jobs.csv", "job,due\nred,2027-02-30\n", `cell B2: "2027-02-30" is no date`},
		{"jobs.csv", "job,due\nred,2027-03-28 02:30\n", "does not exist in Europe/Berlin"},
		{"jobs.csv", "job,due\nred,14:00\n", "looks like a time of day"},
		{"jobs.csv", "job,deadline\nred,2027-03-01\n", "the deadline is before the begin"},
		{"jobs.csv", "job,release\nred,-1\n", "cell B2: -1 is negative"},
		{"jobs.csv", "job,weight\nrde,1\n", `has no job "rde"`},
		{"unavailable.csv", "machine,from,to\nold,5,4\n", "cell C2: the interval ends before it starts"},
		{"unavailable.csv", "machine,from,to\nold,5,\n", "cell C2: the time is missing"},
		{"unavailble.csv", "from,to\n1,2\n", `the nearest known one is "unavailable"`},
		{"price.csv", "from,price\n5,1\n", "cell A2: nothing holds from minute 0"},
		{"price.csv", "from,price\n0,1\n0,2\n", "cell A3: the time is not after"},
		{"price.csv", "from,price (EUR/therm)\n0,1\n", "cell B1: the unit of"},
		{"price.csv", "from,to,price\n0,5,1\n", "no row gives the price of Mon 05:00"},
		{"carbon.csv", "from,carbon\n0,-1\n", "cell B2: -1 is negative"},
		{"about.csv", "step,5\nversion,1\n", "cell A1: this needs version 2"},
		{"about.csv", "step,0\n", "cell B1: it must be above 0"},
		{"about.csv", "step,5\nstep,6\n", `cell A2: "step" repeats row 1`},
		{"about.csv", "horizon,48,h\n", "cell C1: a second value"},
		{"about.csv", "horizon,2027-01-01\n", "cell B1: a date needs the date of minute 0"},
		{"about.csv", "begin,soon\n", `cell B1: "soon" is no date`},
		{"about.csv", "pausable,maybe\n", "expected true or false"},
		{"about.csv", "price unit,EUR/MWh\n", "is not per kWh"},
		{"about.csv", "price repeat,1440\n", "it describes a price table, and there is none"},
	} {
		_, _, err := ReadInstanceFile(clockFolder(t, map[string]string{c[0]: c[1]}))
		wantError(t, err, c[2])
	}
}
