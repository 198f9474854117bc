package compatibility

import (
	"bytes"
	"encoding/csv"
	"encoding/json"
	"os"
	"path/filepath"
	"testing"

	"github.com/xuri/excelize/v2"

	"github.com/greenfront/greenfront/internal/testkit"
)

func TestOutputFields(t *testing.T) {
	t.Parallel()
	_, outputs := writeFiles(t)
	today := promises{}
	for _, entry := range testkit.Must(os.ReadDir(outputs)) {
		addFile(t, today, filepath.Join(outputs, entry.Name()))
	}
	eachRelease(t, func(t *testing.T, dir string) {
		list := filepath.Join(dir, "fields.txt")
		whenRecording(t, list, today.String())
		checkKept(t, readPromises(t, list), today)
	})
}

// addFile adds the fields of a CSV file, a workbook or a JSON file.
func addFile(t *testing.T, p promises, path string) {
	t.Helper()
	text, err := os.ReadFile(path)
	must(t, err)
	switch name := filepath.Base(path); filepath.Ext(name) {
	case ".csv":
		rows, err := csv.NewReader(bytes.NewReader(bytes.TrimPrefix(text, []byte("\ufeff")))).ReadAll()
		must(t, err)
		addColumns(p, name, rows)
	case ".xlsx":
		book, err := excelize.OpenReader(bytes.NewReader(text))
		must(t, err)
		for _, sheet := range book.GetSheetList() {
			rows, err := book.GetRows(sheet)
			must(t, err)
			addColumns(p, name+" "+sheet, rows)
		}
		must(t, book.Close())
	default:
		var value any
		must(t, json.Unmarshal(text, &value))
		addKeys(p, name+" $", value)
	}
}

// addColumns adds each column with its place, by which a tool such as cut finds
// it. A table in long form names its fields in the column "measure" or "key".
func addColumns(p promises, file string, rows [][]string) {
	for i, column := range rows[0] {
		p.add(file+" "+column, "column %d", i+1)
		if column == "measure" || column == "key" {
			for _, row := range rows[1:] {
				p.add(file+" "+column, "has %s", row[i])
			}
		}
	}
}

// addKeys adds the type of the JSON value at the path, and of all within it.
func addKeys(p promises, path string, value any) {
	switch value := value.(type) {
	case map[string]any:
		p.add(path, "object")
		for key, member := range value {
			addKeys(p, path+"."+key, member)
		}
	case []any:
		p.add(path, "array")
		for _, item := range value {
			addKeys(p, path+"[]", item)
		}
	case string:
		p.add(path, "string")
	case float64:
		p.add(path, "number")
	case bool:
		p.add(path, "boolean")
	}
}
