package model

import "github.com/greenfront/greenfront/problem"

// A Size counts a MILP's parts.
type Size struct {
	Vars, Rows, Nonzeros int64
}

// Estimate returns about how large the model is without caps, which can only
// shrink it. It takes no memory and builds nothing.
func Estimate(in *problem.Instance, f Formulation) Size {
	n, m, o := int64(in.Jobs()), int64(in.Machines()), int64(in.Modes())
	var pairs, arcs, triples int64
	for i := range in.Machines() {
		jobs := int64(0)
		for k := range in.Jobs() {
			if in.Eligible(i, k) {
				jobs++
			}
		}
		pairs, arcs, triples = pairs+jobs, arcs+jobs*jobs, triples+jobs*jobs*jobs
	}
	switch f {
	case ValladaRuiz:
		return Size{arcs + pairs + 1, 2*n + m + 2*arcs, triples + 5*arcs}
	case AvalosRosales:
		return Size{arcs + pairs + n + m + 1, 2*n + 3*m + pairs + arcs, 8 * arcs}
	case Thesis:
		return Size{o*arcs + pairs + n + m + 2, 2*n + 3*m + pairs + o*arcs + 1, 9 * o * arcs}
	default:
		return Size{arcs + (o+1)*pairs + n + 1, n*n + 2*m + 2*pairs, 5*arcs + 4*o*pairs + 2*n*n}
	}
}
