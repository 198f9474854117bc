package problem

import (
	"fmt"
	"math"
)

// A Matrix is a square table of setup minutes. It takes two bytes an entry
// while every entry is a whole number below 65,536, which keeps instances of
// thousands of jobs small.
type Matrix struct {
	n      int
	narrow []uint16
	wide   []float64
}

// NewMatrix returns an n × n matrix of zeros.
func NewMatrix(n int) *Matrix { return &Matrix{n: n, narrow: make([]uint16, n*n)} }

// MatrixOf copies rows into a matrix. It fails if they are not square.
func MatrixOf(rows [][]float64) (*Matrix, error) {
	for from, row := range rows {
		if len(row) != len(rows) {
			return nil, fmt.Errorf("setup row %d has %d entries, but the matrix has %d rows",
				from+1, len(row), len(rows))
		}
	}
	s := NewMatrix(len(rows))
	for from, row := range rows {
		for to, v := range row {
			s.Set(from, to, v)
		}
	}
	return s, nil
}

// Size returns the number of rows.
func (s *Matrix) Size() int { return s.n }

// At returns the minutes between job from and job to.
func (s *Matrix) At(from, to int) float64 {
	if s.wide != nil {
		return s.wide[from*s.n+to]
	}
	return float64(s.narrow[from*s.n+to])
}

// Set stores the minutes between job from and job to.
func (s *Matrix) Set(from, to int, minutes float64) {
	if s.wide == nil {
		if minutes >= 0 && minutes <= math.MaxUint16 && float64(uint16(minutes)) == minutes {
			s.narrow[from*s.n+to] = uint16(minutes)
			return
		}
		s.widen()
	}
	s.wide[from*s.n+to] = minutes
}

// anyBetweenJobs reports whether an entry off the diagonal is not zero.
func (s *Matrix) anyBetweenJobs() bool {
	for from := range s.n {
		for to := range s.n {
			if from != to && s.At(from, to) != 0 {
				return true
			}
		}
	}
	return false
}

func (s *Matrix) widen() {
	s.wide = make([]float64, len(s.narrow))
	for i, v := range s.narrow {
		s.wide[i] = float64(v)
	}
	s.narrow = nil
}

// tickMatrix is a Matrix ready for evaluation: whole minutes, shared with the
// Matrix, or ticks. With neither, every setup is zero.
type tickMatrix struct {
	narrow []uint16
	wide   []int64
}
