package format

import (
	"math/big"
	"slices"
	"strconv"

	"github.com/greenfront/greenfront/internal/rational"
	"github.com/greenfront/greenfront/problem"
)

// This file spreads what is given by family over the jobs, and finds it again for writing.

// familiesOf returns the distinct names, in the order of their first jobs, and each job's among them.
func familiesOf(byJob []string) (names []string, of []int) {
	index := map[string]int{}
	for _, name := range byJob {
		if _, known := index[name]; !known {
			index[name] = len(names)
			names = append(names, name)
		}
		of = append(of, index[name])
	}
	return names, of
}

// A timeRule turns a family's number on a machine into a job's minutes.
type timeRule struct {
	field string // in JSON
	// minutes takes a finite number. Of returns about the number that gives those minutes.
	minutes func(number, quantity *big.Rat) float64
	of      func(minutes, quantity float64) float64
}

var (
	wholeTime = &timeRule{
		"family_time",
		func(number, _ *big.Rat) float64 { return rational.Float(number) },
		func(minutes, _ float64) float64 { return minutes },
	}
	hourlyRate = &timeRule{
		"rate",
		func(number, quantity *big.Rat) float64 {
			if number.Sign() == 0 {
				return problem.Ineligible()
			}
			return rational.Float(rational.Quo(rational.Mul(quantity, big.NewRat(60, 1)), number))
		},
		func(minutes, quantity float64) float64 { return 60 * quantity / minutes },
	}
	pieceTime = &timeRule{
		"piece_time",
		func(number, quantity *big.Rat) float64 { return rational.Float(rational.Mul(number, quantity)) },
		func(minutes, quantity float64) float64 { return minutes / quantity },
	}
	timeRules = []*timeRule{wholeTime, hourlyRate, pieceTime}
)

// apply returns a job's minutes, or [problem.Ineligible] for that number.
func (r *timeRule) apply(number float64, quantity *big.Rat) float64 {
	if number == problem.Ineligible() || r == wholeTime {
		return number
	}
	return r.minutes(rational.Of(number), quantity)
}

// spreadSetups returns the setups between jobs, from those between their families.
func spreadSetups(between *problem.Matrix, familyOf []int) (*problem.Matrix, error) {
	b := matrixBuilder{n: len(familyOf)}
	row := make([]float64, b.n)
	for from := range b.n {
		for to := range row {
			row[to] = between.At(familyOf[from], familyOf[to])
		}
		row[from] = 0
		if err := b.set(from, row); err != nil {
			return nil, err
		}
	}
	return b.finish()
}

// spreadAllSetups keeps a matrix shared where machines share one.
func spreadAllSetups(byMachine []*problem.Matrix, familyOf []int) ([]*problem.Matrix, error) {
	spread := map[*problem.Matrix]*problem.Matrix{}
	var all []*problem.Matrix
	for _, between := range byMachine {
		if spread[between] == nil {
			err := CheckSize(len(familyOf), 1, 1, len(spread)+1)
			if err == nil {
				spread[between], err = spreadSetups(between, familyOf)
			}
			if err != nil {
				return nil, err
			}
		}
		all = append(all, spread[between])
	}
	return all, nil
}

// A familyView is what of an instance depends only on its families.
type familyView struct {
	names []string
	of    []int // by job
	// setups are by machine, or nil. Times are by machine and family, unless rule is nil.
	setups []*problem.Matrix
	rule   *timeRule
	times  [][]float64
}

func viewByFamily(d problem.Data) familyView {
	var v familyView
	v.names, v.of = familiesOf(d.Family)
	if len(v.names) == 0 || slices.Contains(v.names, "") {
		return familyView{}
	}
	for _, setups := range d.Setup {
		between, ok := v.gatherSetups(setups)
		if !ok {
			v.setups = nil
			break
		}
		v.setups = append(v.setups, between)
	}
	// Where each family has one job, every rule fits, and a quantity is there to be used.
	for _, rule := range []*timeRule{hourlyRate, pieceTime, wholeTime} {
		if times, ok := v.gatherTimes(d, rule); ok && (v.rule == nil || digitsOf(times) < digitsOf(v.times)) {
			v.rule, v.times = rule, times
		}
	}
	return v
}

func (v familyView) gatherSetups(setups *problem.Matrix) (*problem.Matrix, bool) {
	between, isSet := problem.NewMatrix(len(v.names)), make([]bool, len(v.names)*len(v.names))
	for from, f := range v.of {
		for to, g := range v.of {
			switch at := f*len(v.names) + g; {
			case from == to:
			case !isSet[at]:
				isSet[at] = true
				between.Set(f, g, setups.At(from, to))
			case between.At(f, g) != setups.At(from, to):
				return nil, false
			}
		}
	}
	return between, true
}

// gatherTimes reports false unless the rule gives back every processing time exactly.
func (v familyView) gatherTimes(d problem.Data, rule *timeRule) ([][]float64, bool) {
	quantities := slices.Repeat([]float64{1}, len(v.of))
	if rule != wholeTime {
		if d.Quantity == nil || slices.Contains(d.Quantity.Values, 0) {
			return nil, false
		}
		quantities = d.Quantity.Values
	}
	var times [][]float64
	for _, processing := range d.Processing {
		row := slices.Repeat([]float64{-1}, len(v.names))
		for k, f := range v.of {
			quantity := rational.Of(quantities[k])
			if row[f] < 0 {
				row[f] = rule.numberFor(processing[k], quantities[k])
			}
			if rule.apply(row[f], quantity) != processing[k] {
				return nil, false
			}
		}
		times = append(times, row)
	}
	return times, true
}

// numberFor prefers the short decimal that a planner would have written.
func (r *timeRule) numberFor(minutes, quantity float64) float64 {
	number := r.of(minutes, quantity)
	if minutes == problem.Ineligible() || !(number <= maxValue) {
		return problem.Ineligible()
	}
	short, _ := strconv.ParseFloat(strconv.FormatFloat(number, 'g', 11, 64), 64) // which is a number
	if r.apply(short, rational.Of(quantity)) == minutes {
		return short
	}
	return number
}

func digitsOf(table [][]float64) (digits int) {
	for _, row := range table {
		for _, v := range row {
			digits = max(digits, rational.Digits(min(v, maxValue))/rational.LongDigits)
		}
	}
	return digits
}
