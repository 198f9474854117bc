package model

import (
	"slices"

	"github.com/greenfront/greenfront/problem"
)

// A Size counts a MILP's parts.
type Size struct {
	Vars, Rows, Nonzeros int64
}

// Estimate returns about how large the model is without caps, which can only
// shrink it. It builds nothing.
func Estimate(in *problem.Instance, f Formulation) Size { return Settings{Formulation: f}.Estimate(in) }

// Estimate returns about how large the model is, and builds nothing. On a clock that
// depends on the objectives and the caps, which must pass [Settings.Check].
func (s Settings) Estimate(in *problem.Instance) Size {
	switch f := s.Chosen(in); {
	case f == TimeIndexed && in.HasClock():
		return newScope(in, s).timeIndexedSize()
	case f == StartTime && in.HasClock():
		return newScope(in, s).startTimeSize()
	default:
		return sequenceSize(in, f)
	}
}

// sizeOf saturates, as a horizon can hold more steps than any sum should count.
func sizeOf(vars, rows, nonzeros float64) Size {
	const most = 1e15
	return Size{int64(min(vars, most)), int64(min(rows, most)), int64(min(nonzeros, most))}
}

func (c *scope) timeIndexedSize() Size {
	n := newNetwork(c.in)
	var runs, readies, setups, waits float64
	for job, jobs := range n.jobs {
		slack := c.lastEnd(jobs[0]) - c.steps(c.in.Release(jobs[0]))
		for _, g := range n.machines {
			starts := 0.0
			for l := 0; l < c.in.Modes() && c.in.Eligible(g.members[0], jobs[0]); l++ {
				duration := c.steps(c.in.Duration(g.members[0], jobs[0], l))
				own := float64(max(0, slack-duration+1))
				if duration == 0 {
					own *= float64(g.positions - 1)
				}
				runs += own
				starts = max(starts, own)
			}
			if g.direct {
				continue
			}
			readies += starts
			for _, state := range g.states {
				if state.setups[job] != noSetup {
					setups += starts
				}
			}
		}
	}
	for _, g := range n.machines {
		waits += float64(len(g.states)) * float64(g.positions) * float64(c.horizon+1)
	}
	vars, rows, nonzeros := runs+setups+waits, float64(len(n.jobs))+waits+readies, 3*runs+2*setups+2*waits
	if slices.Contains(c.objectives, problem.Makespan) {
		steps, lines := float64(c.horizon), float64(len(n.machines))
		return sizeOf(vars+steps, rows+steps*(1+lines), nonzeros+runs+waits+steps*(3+lines))
	}
	return sizeOf(vars, rows, nonzeros)
}

func (c *scope) startTimeSize() Size {
	changes := 0.0
	for _, p := range c.profiles() {
		changes += max(0, p.entries(c.horizon)-1)
	}
	if c.uses(problem.Tardiness) {
		changes += 0.5 // only the end meets a due date
	}
	var windows float64
	for i := range c.in.Machines() {
		isPast := func(b problem.Interval[int64]) bool { return c.steps(b.From) > c.horizon }
		breaks := slices.DeleteFunc(c.in.Breaks(i), isPast)
		// A start and an end each meet every edge, and two starts always make a window.
		each := min(1+2*(changes+float64(len(breaks))), float64(c.horizon/2+1))
		for k := range c.in.Jobs() {
			if c.in.Eligible(i, k) {
				windows += each * float64(c.in.Modes())
			}
		}
	}
	compact, n := sequenceSize(c.in, Compact), float64(c.in.Jobs())
	return sizeOf(float64(compact.Vars)+2*windows+3*n, float64(compact.Rows)+windows+n*n+4*n,
		1.4*float64(compact.Nonzeros)+9*windows)
}

func sequenceSize(in *problem.Instance, f Formulation) Size {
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
