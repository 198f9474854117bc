package testkit

import (
	"math"
	"testing"

	"github.com/greenfront/greenfront/problem"
)

// bends change an instance in the ways that strain arithmetic and bounds.
var bends = map[string]func(*problem.Data){
	"plain": func(*problem.Data) {},
	"rounded": func(d *problem.Data) {
		for _, row := range d.Processing {
			for k := range row {
				row[k] *= math.Pi
			}
		}
	},
	"identical machines": func(d *problem.Data) {
		for i := range d.Processing {
			d.Power[i] = d.Power[0]
			for k, p := range d.Processing[0] {
				d.Processing[i][k] = min(p, 30)
			}
			if d.Setup != nil {
				d.Setup[i] = d.Setup[0]
			}
		}
		d.InitialSetup = nil
	},
	"forbidding and fine setups": func(d *problem.Data) {
		for i, s := range d.Setup {
			for j := range s.Size() {
				s.Set(j, (j+1+i)%s.Size(), 1e6)
				s.Set(j, (j+2)%s.Size(), float64(j)+0.0001)
			}
		}
	},
	"free machine": func(d *problem.Data) { d.Power[0] = 0 },
	"no energy":    func(d *problem.Data) { d.Power = nil },
}

// EachBent runs a subtest for each way to bend an instance: times that must be
// rounded, identical machines, huge and tiny setups, free energy, or none. It
// calls check with that many instances of up to six jobs, and their fronts.
func EachBent(t *testing.T, count uint64, check func(*testing.T, *problem.Instance, []problem.Value)) {
	t.Helper()
	for name, bend := range bends {
		t.Run(name, func(t *testing.T) {
			for seed := range count {
				d := Data(seed, 6, 4)
				bend(&d)
				in := Must(problem.New(d))
				check(t, in, Front(in))
			}
		})
	}
}

// Values evaluates the solutions, and fails if one claims another value.
func Values(t *testing.T, in *problem.Instance, solutions ...problem.Solution) []problem.Value {
	t.Helper()
	var all []problem.Value
	for _, s := range solutions {
		if v, err := in.Evaluate(s.Schedule); err != nil || v != s.Value {
			t.Fatalf("%s: a schedule has value %v (%v), but was reported as %v", in.Name(), v, err, s.Value)
		}
		all = append(all, s.Value)
	}
	return all
}
