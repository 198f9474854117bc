package report

import (
	"bytes"
	"compress/gzip"
	"crypto/sha256"
	_ "embed"
	"encoding/base64"
	"encoding/json"
	"errors"
	"fmt"
	"html"
	"io"
	"strconv"
	"strings"

	"github.com/greenfront/greenfront/result"
)

var (
	//go:embed assets/page.html
	pageHTML string
	//go:embed assets/page.css
	pageCSS string
	//go:embed assets/front.js
	frontJS string
	//go:embed assets/schedule.js
	scheduleJS string
	//go:embed assets/page.js
	pageJS string
)

type pageData struct {
	Instance result.InstanceRef `json:"instance"`
	General  bool               `json:"general"`
	Axes     [2]string          `json:"axes"`
	Modes    []legendMode       `json:"modes"`
	Series   []pageSeries       `json:"series"`
	// Rows holds each distinct sequence of a machine once, as job, mode, the start
	// of the setup, start, end and energy for each task.
	// Neighbouring points share most of theirs.
	Rows []string `json:"rows"`
}

type pageSeries struct {
	Label  string        `json:"label"`
	Status string        `json:"status"`
	Colour string        `json:"colour"`
	Result result.Result `json:"result"` // without its points and run
	Run    string        `json:"run"`    // as text, because JavaScript would round a 64-bit seed
	Unit   string        `json:"unit"`   // of a single objective
	Bound  [][2]float64  `json:"bound"`
	Points []pagePoint   `json:"points"`
}

type pagePoint struct {
	X      float64            `json:"x"`
	Y      float64            `json:"y"`
	Proven bool               `json:"proven"`
	Rows   []int              `json:"rows,omitempty"`
	Values map[string]float64 `json:"values,omitempty"`
}

// WriteHTML writes one page that needs no other file and no network. Users'
// text reaches it only as packed data, which the script inserts as text.
func (r *Report) WriteHTML(w io.Writer) error {
	var packed bytes.Buffer
	zipper := gzip.NewWriter(&packed)
	if err := errors.Join(json.NewEncoder(zipper).Encode(r.pageData()), zipper.Close()); err != nil {
		return err
	}
	// A browser hashes the text with Unix line ends, whatever a checkout gave it.
	script := strings.ReplaceAll("'use strict';\n"+frontJS+scheduleJS+pageJS, "\r", "")
	style := strings.ReplaceAll(pageCSS, "\r", "")
	_, err := strings.NewReplacer(
		"{{policy}}", "default-src 'none'; base-uri 'none'; form-action 'none'; img-src data:; "+
			"script-src "+hash(script)+"; style-src "+hash(style),
		"{{title}}", html.EscapeString(strings.TrimSpace(r.instance.Name+" report")),
		"{{style}}", style, "{{script}}", script,
		"{{data}}", base64.StdEncoding.EncodeToString(packed.Bytes()),
	).WriteString(w, pageHTML)
	return err
}

func hash(text string) string {
	sum := sha256.Sum256([]byte(text))
	return "'sha256-" + base64.StdEncoding.EncodeToString(sum[:]) + "'"
}

func (r *Report) pageData() pageData {
	d := pageData{Instance: r.instance, General: r.sources[0].General(), Axes: r.axes(), Modes: r.modes()}
	colours, index := seriesColours(), map[string]int{}
	for i, s := range r.sources {
		series := pageSeries{
			Label: s.Label, Status: s.status(), Colour: colours[i%len(colours)],
			Result: *s.Result, Bound: s.bound(), Points: []pagePoint{},
		}
		series.Result.Points, series.Result.LowerBoundCurve, series.Result.Starts = nil, nil, nil
		run, _ := json.Marshal(s.Run) // it was read from JSON
		series.Run, series.Result.Run = string(run), result.Run{}
		if m, ok := s.Measure(result.Point{}, s.Objective); ok {
			series.Unit = m.Unit
		}
		coordinates := s.Coordinates()
		for at, p := range s.Points {
			point := pagePoint{X: coordinates[at].X, Y: coordinates[at].Y, Proven: p.Proven, Values: p.Values}
			for _, tasks := range p.Schedule {
				row := encodeRow(tasks)
				if _, seen := index[row]; !seen {
					index[row], d.Rows = len(d.Rows), append(d.Rows, row)
				}
				point.Rows = append(point.Rows, index[row])
			}
			series.Points = append(series.Points, point)
		}
		d.Series = append(d.Series, series)
	}
	return d
}

func encodeRow(tasks []result.Task) string {
	var b []byte
	for _, t := range tasks {
		b = fmt.Appendf(b, "%d,%d,", t.Job, t.Mode)
		for _, v := range [...]result.Number{t.SetupStart, t.Start, t.End, t.Energy} {
			b = append(strconv.AppendFloat(b, float64(v), 'f', -1, 64), ',')
		}
	}
	return strings.TrimSuffix(string(b), ",")
}
