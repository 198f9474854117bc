package search

import (
	"math"
	"math/rand/v2"
	"slices"
	"sync/atomic"

	"github.com/greenfront/greenfront/internal/bound"
	"github.com/greenfront/greenfront/problem"
)

// A link holds both setups between a job and another, in counts of setups.unit.
// They share a cache line, since an insertion needs both.
type link struct {
	in, out uint16
}

// setups holds the instance's setups narrowly. A row is built when first used,
// because a job only ever tries a few machines. Counts are rounded up and
// saturate, which at worst misleads the search: every schedule that leaves it
// is evaluated again.
type setups struct {
	in   *problem.Instance
	rows []atomic.Pointer[[]link] // by machine and job; job n is the machine's start and end
	unit int64
	// spread is how much a typical setup exceeds the least, in ticks.
	spread float64

	zeros []link // every row of an instance without setups
	// Each time that maxRows more are built, unless that is 0, all are forgotten
	// and a new generation begins.
	maxRows           int64
	built, generation atomic.Int64
}

// sampleSize is how many setups decide the unit and the spread.
const sampleSize = 4096

func newSetups(in *problem.Instance) *setups {
	s := &setups{in: in, rows: make([]atomic.Pointer[[]link], in.Machines()*(in.Jobs()+1))}
	if d := in.Data(); len(d.Setup) == 0 && len(d.InitialSetup) == 0 {
		s.zeros = make([]link, in.Jobs()+1)
	}
	rng := rand.New(rand.NewPCG(1, 1))
	sample := make([]int64, sampleSize)
	for at := range sample {
		from, to := rng.IntN(in.Jobs()), rng.IntN(in.Jobs())
		if from == to {
			from = problem.NoJob
		}
		sample[at] = in.Setup(rng.IntN(in.Machines()), from, to)
		s.unit = bound.CommonStep(s.unit, sample[at])
	}
	slices.Sort(sample)
	// Quantiles, so that a few forbidding setups change nothing.
	least := sample[sampleSize/100]
	s.spread = float64(min(sample[sampleSize/2]-least, 6*(sample[sampleSize/8]-least)))
	above, _ := slices.BinarySearch(sample, least+1)
	typical := float64(least)
	if above < sampleSize {
		typical = float64(sample[above+(sampleSize-above)/4])
		if s.spread == 0 {
			s.spread = (typical - float64(least)) * float64(sampleSize-above) / sampleSize
		}
	}
	if s.unit == 0 {
		s.unit = in.TimeScale().PerUnit
	}
	s.unit *= 1 + int64(min(200*typical, float64(sample[sampleSize-1]))/float64(s.unit)/math.MaxUint16)
	return s
}

// row returns the links of a job on a machine, by the other job.
func (s *setups) row(machine, job int32) []link {
	slot := &s.rows[int(machine)*(s.in.Jobs()+1)+int(job)]
	if row := slot.Load(); row != nil {
		return *row
	}
	return s.build(slot, int(machine), int(job))
}

func (s *setups) build(slot *atomic.Pointer[[]link], machine, job int) []link {
	if s.zeros != nil {
		return s.zeros
	}
	if s.maxRows > 0 && s.built.Add(1)%s.maxRows == 0 {
		for at := range s.rows {
			s.rows[at].Store(nil)
		}
		s.generation.Add(1)
	}
	n := s.in.Jobs()
	count := func(from, to int) uint16 {
		if to == n || from == to {
			return 0
		}
		if from == n {
			from = problem.NoJob
		}
		return uint16(min((s.in.Setup(machine, from, to)+s.unit-1)/s.unit, math.MaxUint16))
	}
	row := make([]link, n+1)
	for other := range row {
		row[other] = link{in: count(other, job), out: count(job, other)}
	}
	slot.Store(&row)
	return row
}
