package format

import (
	"cmp"
	"fmt"
	"math"
	"sort"
	"strings"

	"github.com/greenfront/greenfront/internal/files/textio"
	"github.com/greenfront/greenfront/result"
)

// facts returns what a reader must know about a result, as labels and sentences.
func (res resultFile) facts() [][2]string {
	var facts [][2]string
	add := func(label, text string) {
		if text != "" {
			facts = append(facts, [2]string{label, text})
		}
	}
	add("Instance", res.Instance.Name)
	add("Method", res.methodText())
	add("Status", res.statusText())
	add("Resolution", res.resolutionText())
	add("Proof", res.proofText())
	if res.Objective != "" && len(res.Points) > 0 && !res.General() {
		for _, m := range res.Measures(res.Points[0]) {
			if !m.Absent {
				add(textio.Capitalised(m.Name), short(m.Value)+" "+m.Unit)
			}
		}
	}
	add("Bound", res.boundText())
	add("Bound", res.curveText())
	add("Start", res.startText())
	for _, note := range res.Notes {
		add("Note", note)
	}
	return facts
}

func (res resultFile) methodText() string {
	text := res.Method
	if solver := res.Run.Options["solver"]; solver != "" {
		text += " with " + solver
	}
	if res.Objective != "" {
		text += ", minimising " + res.Objective
	}
	if res.Run.Seconds > 0 {
		text += fmt.Sprintf(", %.2f s", res.Run.Seconds)
	}
	return text
}

func (res resultFile) provenCount() (n int) {
	for _, p := range res.Points {
		if p.Proven {
			n++
		}
	}
	return n
}

// statusText says "complete" and "proven" only where they are true, not even
// after a "not", so that a search of the output cannot mislead.
func (res resultFile) statusText() string {
	var text string
	switch n, proven := len(res.Points), res.provenCount(); {
	case n == 0:
		text = "no solution found"
	case res.Objective != "" && proven == n:
		text = "proven optimal"
	case res.Objective != "":
		text = "feasible; a better schedule may exist"
	case res.Complete && proven == n:
		text = "complete front, " + count(n, "point") + ", all proven"
	case res.Complete:
		text = "complete front, " + count(n, "point")
	case proven == n:
		text = "partial front, " + count(n, "point") + ", all proven nondominated; others may exist"
	case proven > 0:
		text = fmt.Sprintf("partial front, %s, %d proven nondominated; others may exist", count(n, "point"), proven)
	default:
		text = "partial front, " + count(n, "point") + "; better ones may exist"
	}
	why := map[string]string{
		StoppedTimeLimit:   "stopped at the time limit",
		StoppedInterrupted: "interrupted",
		StoppedSolverError: "stopped by a solver error",
	}[res.Stopped]
	if res.Stopped != StoppedFinished {
		why = cmp.Or(why, res.Stopped)
	}
	why = strings.Trim(why+": "+res.Reason, ": ")
	if why != "" {
		text += " (" + why + ")"
	}
	return text
}

func (res resultFile) resolutionText() string {
	if len(res.CompleteTo) != 2 {
		return ""
	}
	axes := res.axes()
	return fmt.Sprintf("no solution beats this front by more than %.3g in %s or %.3g in %s",
		float64(res.CompleteTo[0]), axes[0].Name, float64(res.CompleteTo[1]), axes[1].Name)
}

func (res resultFile) proofText() string {
	switch res.Proof {
	case result.ProofExact:
		return "exact arithmetic"
	case result.ProofSolver:
		return cmp.Or(res.Run.Options["solver"], "the solver") + ", within its tolerances"
	}
	return ""
}

func (res resultFile) boundText() string {
	if res.LowerBound == nil {
		return ""
	}
	var best Point
	if len(res.Points) > 0 {
		best = res.Points[0]
	}
	m, known := res.Measure(best, res.Objective)
	text := strings.TrimSpace("lower bound " + short(*res.LowerBound) + " " + m.Unit)
	if !known || len(res.Points) == 0 {
		return text
	}
	return text + ", gap " + percent(gap(m.Value, *res.LowerBound))
}

// gap returns the share of value that lies above its lower bound.
func gap(value, bound Number) float64 {
	if value <= bound || value <= 0 {
		return 0
	}
	return float64((value - bound) / value)
}

// percent rounds up, so that only no gap at all prints as zero.
func percent(share float64) string {
	if share == 0 {
		return "0%"
	}
	return fmt.Sprintf("%.2f%%", max(1, math.Ceil(share*1e4-1e-9))/100)
}

// curveText gives the least gap g such that each corner of the curve, and so
// each schedule, has a point of the front within g of it in both objectives.
func (res resultFile) curveText() string {
	if len(res.LowerBoundCurve) == 0 || len(res.Points) == 0 || res.Complete {
		return ""
	}
	worst := 0.0
	for _, c := range res.LowerBoundCurve {
		// Along the front one gap rises and the other falls; the best is where they cross.
		cross := sort.Search(len(res.Points), func(at int) bool {
			return gap(res.Points[at].Makespan, c.Makespan) >= gap(res.Points[at].Energy, c.Energy)
		})
		best := math.Inf(1)
		for _, p := range res.Points[max(0, cross-1):min(cross+1, len(res.Points))] {
			best = min(best, max(gap(p.Makespan, c.Makespan), gap(p.Energy, c.Energy)))
		}
		worst = max(worst, best)
	}
	return "gap at most " + percent(worst) + ": by the lower-bound curve, " +
		"every schedule has a point here that it beats by no more than that in either objective"
}

func (res resultFile) startText() string {
	if len(res.Starts) == 0 {
		return ""
	}
	if res.Objective == "" {
		accepted := 0
		for _, s := range res.Starts {
			if s.Accepted {
				accepted++
			}
		}
		return fmt.Sprintf("%s, %d accepted by the solver", count(len(res.Starts), "warm start"), accepted)
	}
	s := res.Starts[0]
	text := "from " + s.Source + ", makespan " + short(s.Makespan) + " min"
	if !res.Instance.NoEnergy {
		text += ", energy " + short(s.Energy) + " kWh"
	}
	switch {
	case s.Accepted:
		text += "; the solver accepted it"
	case res.Run.Solves > 0:
		text += "; the solver did not confirm it"
	}
	return text
}
