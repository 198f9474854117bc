package cbc

import (
	"bytes"
	"encoding/binary"
	"strconv"
	"strings"

	"github.com/greenfront/greenfront/solver/internal/program"
)

// textDigits is how many significant digits CBC prints.
const textDigits = 8

// binaryValues reads the file of saveSolution: the numbers of rows and columns,
// the objective, then row values, duals, column values and reduced costs.
func binaryValues(data []byte, vars int) []float64 {
	const header, size = 16, 8
	if len(data) < header {
		return nil
	}
	rows, cols := int(binary.NativeEndian.Uint32(data)), int(binary.NativeEndian.Uint32(data[4:]))
	if cols != vars || len(data) != header+2*size*(rows+cols) {
		return nil
	}
	values := make([]float64, cols)
	if _, err := binary.Decode(data[header+2*size*rows:], binary.NativeEndian, values); err != nil {
		return nil
	}
	return values
}

// textValues reads a solution file: a status, then the index, name, value and
// cost of each variable that is not zero.
func textValues(data []byte, vars int) []float64 {
	headline, body, _ := strings.Cut(string(data), "\n")
	if headline == "" || !bytes.HasSuffix(data, []byte("\n")) {
		return nil
	}
	values := make([]float64, vars)
	for line := range strings.Lines(body) {
		fields := strings.Fields(strings.TrimPrefix(line, "**"))
		if len(fields) != 4 {
			return nil
		}
		j, err := strconv.Atoi(fields[0])
		if err != nil || j < 0 || j >= vars || fields[1] != program.VarName(j) {
			return nil
		}
		values[j], err = strconv.ParseFloat(fields[2], 64)
		if err != nil {
			return nil
		}
	}
	return values
}
