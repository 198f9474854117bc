package model

import (
	"math"
	"slices"

	"github.com/greenfront/greenfront/problem"
)

// A filter rules out the placements and arcs that no schedule within the caps
// can use. Without caps it rules out nothing.
type filter struct {
	in         *problem.Instance
	together   func(machine, j, k int) bool
	maxLoad    int64
	spare      int64     // energy left when every job takes its least
	least      []int64   // by job: its least energy
	entry      [][]int64 // by machine and job: its cheapest setup
	quickest   [][]int64 // by machine and job: its least duration, or -1
	leastExtra [][]int64 // by machine and job: its least energy there, above least
}

func newFilter(in *problem.Instance, s Settings) *filter {
	f := &filter{in: in, maxLoad: s.MaxMakespan.Limit(), spare: math.MaxInt64, least: make([]int64, in.Jobs())}
	f.together = s.Together
	if s.Together == nil {
		f.together = func(_, _, _ int) bool { return true }
	}
	for i := range in.Machines() {
		entry := in.CheapestSetups(i)
		for k := range entry {
			entry[k] = min(entry[k], in.Setup(i, dummy, k))
		}
		f.entry = append(f.entry, entry)
	}
	spare := s.MaxEnergy.Limit()
	for k := range f.least {
		least := int64(math.MaxInt64)
		for i := range in.Machines() {
			for l := range in.Modes() {
				if f.placement(i, k, l) {
					least = min(least, in.Energy(i, k, l))
				}
			}
		}
		if least < math.MaxInt64 {
			f.least[k], spare = least, spare-least
		}
	}
	f.spare = spare
	for i := range in.Machines() {
		f.summarise(i)
	}
	return f
}

func (f *filter) summarise(i int) {
	quickest, extra := slices.Repeat([]int64{-1}, f.in.Jobs()), make([]int64, f.in.Jobs())
	for k := range quickest {
		for l := range f.in.Modes() {
			if !f.placement(i, k, l) {
				continue
			}
			d, e := f.in.Duration(i, k, l), f.in.Energy(i, k, l)-f.least[k]
			if quickest[k] < 0 {
				quickest[k], extra[k] = d, e
			}
			quickest[k], extra[k] = min(quickest[k], d), min(extra[k], e)
		}
	}
	f.quickest, f.leastExtra = append(f.quickest, quickest), append(f.leastExtra, extra)
}

func (f *filter) placement(i, k, l int) bool {
	return f.in.Eligible(i, k) && f.together(i, k, k) && f.entry[i][k]+f.in.Duration(i, k, l) <= f.maxLoad &&
		f.in.Energy(i, k, l)-f.least[k] <= f.spare
}

func (f *filter) arc(i, j, k int) bool {
	if j != dummy && k != dummy && !f.together(i, j, k) {
		return false
	}
	var load, extra int64
	if j != dummy {
		load, extra = f.entry[i][j]+f.quickest[i][j], f.leastExtra[i][j]
	}
	if k != dummy {
		load, extra = load+f.in.Setup(i, j, k)+f.quickest[i][k], extra+f.leastExtra[i][k]
	}
	return (j == dummy || f.quickest[i][j] >= 0) && (k == dummy || f.quickest[i][k] >= 0) && load <= f.maxLoad &&
		extra <= f.spare
}

// mostJobs bounds the number of jobs on one machine. It is at least 2.
func (f *filter) mostJobs() int {
	most := 2
	for i, quickest := range f.quickest {
		var times []int64
		for k, d := range quickest {
			if d >= 0 {
				times = append(times, d+f.entry[i][k])
			}
		}
		slices.Sort(times)
		load := int64(0)
		for count, t := range times {
			load += t
			if load <= f.maxLoad {
				most = max(most, count+1)
			}
		}
	}
	return most
}
