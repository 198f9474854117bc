package format

import (
	"fmt"

	"github.com/greenfront/greenfront/internal/files/number"
	"github.com/greenfront/greenfront/problem"
)

// The limits of every reader. docs/formats.md states them.
const (
	maxJobs     = 10_000
	maxMachines = 1_000
	maxModes    = 100
	maxOptions  = 20_000_000  // jobs × machines × modes
	maxSetups   = 250_000_000 // jobs × jobs × machines
	maxPeriods  = 1_000_000   // entries of a profile, or unavailable intervals of a machine
	maxColumns  = 100         // that are carried along
	maxName     = 1_000       // bytes in a name
	maxValue    = 1e15
)

// The ranges of the numbers in an instance. Only prices and due dates are signed.
var (
	amounts       = number.Range{Max: maxValue}
	signedAmounts = number.Range{Max: maxValue, Signed: true}
)

// CheckSize returns an error if an instance of this size is past the limits of
// the readers, which it names. Matrices is the number of setup matrices.
func CheckSize(jobs, machines, modes, matrices int) error {
	n := int64(jobs)
	switch {
	case jobs > maxJobs:
		return fmt.Errorf("%d jobs are past the limit of %d", jobs, maxJobs)
	case max(machines, matrices) > maxMachines:
		return fmt.Errorf("%d machines are past the limit of %d", max(machines, matrices), maxMachines)
	case modes > maxModes:
		return fmt.Errorf("%d modes are past the limit of %d", modes, maxModes)
	case n*int64(machines)*int64(modes) > maxOptions:
		return fmt.Errorf("%d jobs × %d machines × %d modes are past the limit of %d combinations",
			jobs, machines, modes, maxOptions)
	case n*n*int64(matrices) > maxSetups:
		return fmt.Errorf("%d setup matrices of %d × %d are past the limit of %d setup entries",
			matrices, jobs, jobs, maxSetups)
	}
	return nil
}

// A matrixBuilder takes the entries of setup matrices in any order. It holds
// them back until they are a fair share of a matrix, so that memory follows the
// data that a file has and not the size that it claims. Once memory is short it
// drops them, and set and finish fail.
type matrixBuilder struct {
	n      int
	matrix *problem.Matrix
	held   []matrixEntry
	wide   bool // the matrix has an entry that does not fit in two bytes
	ration ration
}

type matrixEntry struct {
	from, to int32
	minutes  float64
}

func (b *matrixBuilder) set(from int, row []float64) error {
	for to, v := range row {
		if b.hasRoomFor(v) {
			b.matrix.Set(from, to, v) // as setOne would, without a call for each entry
		} else {
			b.setOne(from, to, v)
		}
	}
	return b.err()
}

// hasRoomFor reports whether the matrix can take v without more memory.
func (b *matrixBuilder) hasRoomFor(v float64) bool { return b.matrix != nil && (b.wide || isNarrow(v)) }

func (b *matrixBuilder) err() error {
	if b.ration.err == nil {
		return nil
	}
	return fmt.Errorf("a setup matrix of %d × %d needs %w", b.n, b.n, b.ration.err)
}

func (b *matrixBuilder) setOne(from, to int, v float64) {
	switch {
	case b.hasRoomFor(v):
		b.matrix.Set(from, to, v)
	case b.ration.err != nil:
	case b.matrix != nil:
		b.wide = b.ration.take(wideBytes * int64(b.n*b.n))
		b.setOne(from, to, v)
	default:
		b.held = append(b.held, matrixEntry{int32(from), int32(to), v})
		if len(b.held) > b.n*b.n/256 {
			b.allocate()
		}
	}
}

func (b *matrixBuilder) allocate() {
	if !b.ration.take(narrowBytes * int64(b.n*b.n)) {
		return
	}
	b.matrix, b.wide = problem.NewMatrix(b.n), false
	for _, e := range b.held {
		b.setOne(int(e.from), int(e.to), e.minutes)
	}
	b.held = b.held[:0]
}

// finish returns the matrix, and makes the builder ready for the next.
func (b *matrixBuilder) finish() (*problem.Matrix, error) {
	if b.matrix == nil {
		b.allocate()
	}
	s := b.matrix
	b.matrix = nil
	return s, b.err()
}
