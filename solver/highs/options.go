package highs

import (
	"math"
	"slices"

	"github.com/greenfront/greenfront/solver"
	"github.com/greenfront/greenfront/solver/internal/driver"
)

// ranges are what HiGHS keeps under the options below. It warns of a dropped
// coefficient, but not of a cost or bound that it takes as infinite. It is made
// to accept any large coefficient, for the solutions that it may find, but past
// its default limit it calls feasible models infeasible.
var ranges = driver.Ranges{
	Solver:           "HiGHS",
	SmallCoefficient: 1e-12, // the least small_matrix_value that it allows
	LargeCoefficient: 1e15, LargeCost: 1e20, LargeBound: 1e20,
}

// An option is a HiGHS option with a bool, int, float64 or string value.
type option struct {
	name  string
	value any
}

// The options that a library too old for them goes without.
var (
	always = []option{
		// Presolve's rule 16, enumeration, can drop an equation and with it the
		// optimum (HiGHS issue 3216), even in a model of four jobs.
		{"presolve_rule_off", 1 << 16},
	}
	withoutHeuristics = []option{
		{"mip_heuristic_effort", 0.0},
		{"mip_heuristic_run_feasibility_jump", false},
		{"mip_heuristic_run_rins", false},
		{"mip_heuristic_run_rens", false},
		{"mip_heuristic_run_root_reduced_cost", false},
		{"mip_heuristic_run_zi_round", false},
		{"mip_heuristic_run_shifting", false},
		// In a proof of a few hundred nodes, these cost more than they save.
		{"mip_allow_restart", false},
		{"mip_allow_cut_separation_at_nodes", false},
		{"mip_pool_soft_limit", 100},
		{"mip_pscost_minreliable", 2},
	}
)

// options are those of one solve.
type options struct{ required, tuning []option }

func optionsFor(s solver.Settings, d *arrays) options {
	o := options{tuning: always, required: []option{
		{"threads", 1},
		{"mip_rel_gap", 0.0},
		{"mip_abs_gap", s.AbsoluteGap},
		{"random_seed", int(s.Seed % math.MaxInt32)},
		{"large_matrix_value", math.Inf(1)},
	}}
	// HiGHS drops coefficients up to 1e-9, also those that presolve derives. The
	// option is the zero of its cuts and propagation too, so it keeps its default
	// unless the model comes near it.
	if slices.ContainsFunc(d.value, func(v float64) bool { return v != 0 && math.Abs(v) < 1e-6 }) {
		o.required = append(o.required, option{"small_matrix_value", ranges.SmallCoefficient})
	}
	if s.Cutoff != nil {
		o.required = append(o.required, option{"objective_bound", *s.Cutoff})
	}
	if s.Tolerance > 0 {
		const tightest, usualLP = 1e-10, 1e-7
		tolerance := max(s.Tolerance, tightest)
		o.required = append(o.required,
			option{"mip_feasibility_tolerance", tolerance},
			option{"primal_feasibility_tolerance", min(tolerance, usualLP)})
	}
	if s.NoPresolve {
		o.required = append(o.required, option{"presolve", "off"})
	}
	if s.NoHeuristics {
		o.tuning = slices.Concat(always, withoutHeuristics)
	}
	return o
}
