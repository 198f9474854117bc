// Package lpwriter writes a [milp.Model] as an LP or free MPS file, and a
// solution as a MIP start. The same model always gives the same bytes, numbers
// read back exactly, and no line is longer than 255 bytes.
//
// Files keep to what CBC, CPLEX, GLPK, Gurobi, HiGHS, lp_solve and SCIP take
// the same way:
//   - Names are made safe and unique; see [Names].
//   - Every variable has explicit bounds, and an integer's are whole.
//   - An objective's constant is the coefficient of a variable fixed at 1.
//   - A row with two sides is two rows, unless an MPS range states it exactly.
//   - A row with no side is left out, and a crossed upper bound becomes a row.
//   - MPS always minimises: a single objective to maximise is negated, and the
//     header says so.
//
// Several objectives are written in the syntax that Gurobi and CPLEX share, the
// first with the higher priority.
package lpwriter

import (
	"compress/gzip"
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"strings"

	"github.com/greenfront/greenfront/internal/files/atomicfile"
	"github.com/greenfront/greenfront/internal/files/textio"
	"github.com/greenfront/greenfront/milp"
)

// WriteLP writes m in the CPLEX LP format. It fails, before writing anything,
// if m is not valid.
func WriteLP(w io.Writer, m *milp.Model) error {
	if err := m.Validate(); err != nil {
		return err
	}
	f := lpFile{newText(w), newPlan(m, false)}
	return f.write()
}

// WriteMPS writes m in the free MPS format. It fails, before writing anything,
// if m is not valid.
func WriteMPS(w io.Writer, m *milp.Model) error {
	if err := m.Validate(); err != nil {
		return err
	}
	f := mpsFile{newText(w), newPlan(m, true)}
	return f.write()
}

// CheckName reports whether [WriteFile] knows the extension of path.
func CheckName(path string) error {
	if ext := textio.Ext(path); ext != ".lp" && ext != ".mps" {
		return fmt.Errorf("%s: the name must end in .lp, .mps, .lp.gz or .mps.gz", textio.Printable(path))
	}
	return nil
}

// WriteFile writes m in the format that path ends in: .lp or .mps, with .gz
// after it to compress. The file appears whole or not at all.
func WriteFile(path string, m *milp.Model) error {
	if err := CheckName(path); err != nil {
		return err
	}
	write := WriteLP
	if textio.Ext(path) == ".mps" {
		write = WriteMPS
	}
	return atomicfile.Write(path, func(w io.Writer) error {
		if !strings.EqualFold(filepath.Ext(path), ".gz") {
			return write(w, m)
		}
		z, _ := gzip.NewWriterLevel(w, gzip.BestSpeed) // fails only for an unknown level
		return errors.Join(write(z, m), z.Close())
	})
}
