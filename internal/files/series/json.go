package series

import (
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strings"

	"github.com/greenfront/greenfront/internal/files/table"
	"github.com/greenfront/greenfront/internal/files/textio"
)

var jsonStart = regexp.MustCompile(`^\s*(\[\s*)?\{`)

// A cell is any JSON value, as text. Null is empty.
type cell string

func (c *cell) UnmarshalJSON(b []byte) error {
	if string(b) != "null" {
		*c = cell(strings.Trim(string(b), `"`))
	}
	return nil
}

// A download has the fields of every market whose JSON is known.
type download struct {
	// aWATTar
	Data []struct {
		Start       cell `json:"start_timestamp"`
		End         cell `json:"end_timestamp"`
		MarketPrice cell
		Unit        cell
	}
	// Nord Pool, whose prices are per MWh
	Currency         cell
	MultiAreaEntries []struct {
		DeliveryStart, DeliveryEnd cell
		EntryPerArea               map[string]cell
	}
	// Octopus Energy, whose prices are in pence per kWh
	Results []struct {
		From    cell `json:"valid_from"`
		To      cell `json:"valid_to"`
		Without cell `json:"value_exc_vat"`
		With    cell `json:"value_inc_vat"`
	}
}

// An entry is a period with its values, by heading.
type entry struct {
	start, end cell
	values     map[string]cell
}

func (d download) entries() (entries []entry) {
	for _, e := range d.Data {
		entries = append(entries, entry{e.Start, e.End, map[string]cell{
			fmt.Sprintf("marketprice (%s)", e.Unit): e.MarketPrice,
		}})
	}
	for _, e := range d.MultiAreaEntries {
		values := map[string]cell{}
		for area, price := range e.EntryPerArea {
			values[fmt.Sprintf("%s (%s/MWh)", area, d.Currency)] = price
		}
		entries = append(entries, entry{e.DeliveryStart, e.DeliveryEnd, values})
	}
	for _, e := range d.Results {
		entries = append(entries, entry{e.From, e.To, map[string]cell{
			"value_exc_vat (p/kWh)": e.Without, "value_inc_vat (p/kWh)": e.With,
		}})
	}
	return entries
}

// maxAreas bounds the columns of a table from JSON, each of which every row gets.
const maxAreas = 200

// tableOfJSON returns a header, and a row for each entry, numbered from 1.
func tableOfJSON(text string) (*table.Sheet, error) {
	var d download
	err := json.Unmarshal([]byte(text), &d)
	if syntax, ok := errors.AsType[*json.SyntaxError](err); ok {
		line := 1 + strings.Count(text[:syntax.Offset], "\n")
		return nil, fmt.Errorf("line %d: the JSON is damaged or cut short: %s", line, textio.Printable(err.Error()))
	}
	entries, seen := d.entries(), map[string]cell{}
	for _, e := range entries {
		maps.Copy(seen, e.values)
	}
	hasStart := func(e entry) bool { return e.start != "" }
	if err != nil || len(seen) > maxAreas || !slices.ContainsFunc(entries, hasStart) {
		return nil, errors.New("the JSON holds no prices as aWATTar, Nord Pool or Octopus Energy give them; " +
			"a CSV file of dates and values will do")
	}
	headings := slices.Sorted(maps.Keys(seen))
	rows := []table.Row{{Cells: slices.Concat([]string{"start", "end"}, headings)}}
	for at, e := range entries {
		cells := []string{string(e.start), string(e.end)}
		for _, heading := range headings {
			cells = append(cells, string(e.values[heading]))
		}
		rows = append(rows, table.Row{Line: at + 1, Cells: cells})
	}
	return &table.Sheet{Rows: rows}, nil
}
