package problem

import (
	"errors"
	"fmt"
	"math"
	"strings"
)

// maxNumber bounds every input, so that scaling cannot overflow a float.
const maxNumber = 1e15

func (d *Data) validate() error {
	if len(d.Processing) == 0 || len(d.Processing[0]) == 0 {
		return errors.New("processing: at least one machine and one job are needed")
	}
	m, n := len(d.Processing), len(d.Processing[0])
	checks := []func(m, n int) error{
		d.checkProcessing, d.checkSetups, d.checkInitial, d.checkEnergy, d.checkNames, d.checkLabels,
		d.checkClock, d.checkJobDates, d.checkUnavailable,
	}
	for _, check := range checks {
		if err := check(m, n); err != nil {
			return err
		}
	}
	return nil
}

func checkNumber(v float64) error {
	switch {
	case math.IsNaN(v) || math.IsInf(v, 0):
		return fmt.Errorf("%v is not a finite number", v)
	case v < 0:
		return fmt.Errorf("%v is negative", v)
	case v > maxNumber:
		return fmt.Errorf("%v is above the limit of %v", v, maxNumber)
	}
	return nil
}

func checkTable(field string, rows [][]float64, n int, mayBeIneligible bool) error {
	for i, row := range rows {
		if len(row) != n {
			return fmt.Errorf("%s, machine %d: %d entries for %d jobs", field, i+1, len(row), n)
		}
		for k, v := range row {
			if mayBeIneligible && v == Ineligible() {
				continue
			}
			if err := checkNumber(v); err != nil {
				return fmt.Errorf("%s, machine %d, job %d: %w", field, i+1, k+1, err)
			}
		}
	}
	return nil
}

func (d *Data) checkProcessing(_, n int) error {
	if err := checkTable("processing", d.Processing, n, true); err != nil {
		return err
	}
	for k := range n {
		runs := false
		for _, row := range d.Processing {
			runs = runs || row[k] != Ineligible()
		}
		if !runs {
			return fmt.Errorf("processing, job %d: no machine can run it", k+1)
		}
	}
	return nil
}

func (d *Data) checkSetups(m, n int) error {
	if len(d.Setup) != 0 && len(d.Setup) != m {
		return fmt.Errorf("setup: %d matrices for %d machines", len(d.Setup), m)
	}
	for i, s := range d.Setup {
		if s == nil {
			return fmt.Errorf("setup, machine %d: the matrix is missing", i+1)
		}
		if s.n != n {
			return fmt.Errorf("setup, machine %d: %d rows for %d jobs", i+1, s.n, n)
		}
		for at, v := range s.wide {
			if err := checkNumber(v); err != nil {
				return fmt.Errorf("setup, machine %d, from job %d to job %d: %w", i+1, at/n+1, at%n+1, err)
			}
		}
	}
	return nil
}

func (d *Data) checkInitial(m, n int) error {
	if len(d.InitialSetup) != 0 && len(d.InitialSetup) != m {
		return fmt.Errorf("initial_setup: %d rows for %d machines", len(d.InitialSetup), m)
	}
	return checkTable("initial_setup", d.InitialSetup, n, false)
}

func (d *Data) checkEnergy(m, _ int) error {
	if len(d.Power) != 0 && len(d.Power) != m {
		return fmt.Errorf("power: %d entries for %d machines", len(d.Power), m)
	}
	for i, v := range d.Power {
		if err := checkNumber(v); err != nil {
			return fmt.Errorf("power, machine %d: %w", i+1, err)
		}
	}
	for l, mode := range d.Modes {
		if err := checkNumber(mode.Speed); err != nil {
			return fmt.Errorf("modes, mode %d, speed: %w", l+1, err)
		}
		if mode.Speed == 0 {
			return fmt.Errorf("modes, mode %d, speed: must be above 0", l+1)
		}
		if err := checkNumber(mode.Power); err != nil {
			return fmt.Errorf("modes, mode %d, power: %w", l+1, err)
		}
	}
	return nil
}

func (d *Data) checkNames(m, n int) error {
	if err := checkList("jobs", d.Jobs, n); err != nil {
		return err
	}
	return checkList("machines", d.Machines, m)
}

func (d *Data) checkLabels(_, n int) error {
	if err := checkList("mode_names", d.ModeNames, max(1, len(d.Modes))); err != nil {
		return err
	}
	if len(d.Family) != 0 && len(d.Family) != n {
		return fmt.Errorf("family: %d entries for %d jobs", len(d.Family), n)
	}
	if d.Quantity != nil && len(d.Quantity.Values) != n {
		return fmt.Errorf("quantity: %d entries for %d jobs", len(d.Quantity.Values), n)
	}
	for k := 0; k < n && d.Quantity != nil; k++ {
		if err := checkNumber(d.Quantity.Values[k]); err != nil {
			return fmt.Errorf("quantity, job %d: %w", k+1, err)
		}
	}
	var names []string
	for at, c := range d.Columns {
		if len(c.Values) != n {
			return fmt.Errorf("columns, column %d: %d entries for %d jobs", at+1, len(c.Values), n)
		}
		names = append(names, c.Name)
	}
	return checkList("columns", names, len(names))
}

func checkList(field string, names []string, want int) error {
	if len(names) != 0 && len(names) != want {
		return fmt.Errorf("%s: %d names for %d %s", field, len(names), want, strings.Replace(field, "_name", "", 1))
	}
	seen := make(map[string]int, len(names))
	for i, name := range names {
		if name == "" {
			return fmt.Errorf("%s: name %d is empty", field, i+1)
		}
		if first, ok := seen[name]; ok {
			return fmt.Errorf("%s: name %d, %q, repeats name %d", field, i+1, name, first+1)
		}
		seen[name] = i
	}
	return nil
}
