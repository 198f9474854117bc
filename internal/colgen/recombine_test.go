package colgen_test

import (
	"math/rand/v2"
	"testing"

	"github.com/greenfront/greenfront/internal/colgen"
	"github.com/greenfront/greenfront/internal/testkit"
)

// Each schedule but the first has lost the sequence of one machine, so only a mixture, or
// the first, is a partition.
func TestRecombinerFindsAPartitionOnlyIfThereIsOne(t *testing.T) {
	const jobs, machines = 24, 4
	in := testkit.Generated(jobs, machines, 1, 9)
	for seed := range uint64(20) {
		rng := rand.New(rand.NewPCG(seed, 1))
		var sequences []colgen.Sequence
		for range 6 {
			order := rng.Perm(jobs)
			for i := range machines {
				s := colgen.Sequence{Machine: i, Load: 0.5 + rng.Float64()/2}
				for _, k := range order[i*jobs/machines:][:jobs/machines] {
					s.Jobs = append(s.Jobs, int16(k))
				}
				if len(sequences) < machines || i > 0 {
					sequences = append(sequences, s)
				}
			}
		}
		r, never := colgen.NewRecombiner(in), func() bool { return false }
		schedule, gaveUp := r.Partition(t.Context(), sequences, 1, 1e9, never)
		if _, err := in.Evaluate(schedule); err != nil || gaveUp {
			t.Errorf("seed %d: %v; gave up %v", seed, err, gaveUp)
		}
		if schedule, gaveUp := r.Partition(t.Context(), sequences[1:], 1, 1e9, never); schedule != nil || gaveUp {
			t.Errorf("seed %d: without a first machine, got %v; gave up %v", seed, schedule, gaveUp)
		}
	}
}
