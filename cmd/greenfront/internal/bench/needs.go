package bench

import (
	"math"
	"slices"
	"strings"

	"github.com/greenfront/greenfront"
	"github.com/greenfront/greenfront/exact"
)

// needs is what a job asks of a cluster. Minutes is 0 if the plan does not say.
type needs struct {
	minutes, bytes int64
}

const (
	// A run is counted at timeFactor times its limit, and runSeconds to start and
	// save. A task takes taskSeconds to read the plan's instances and the results.
	timeFactor  = 1.25
	runSeconds  = 10
	taskSeconds = 5 * 60
	// maxMinutes is a year. Slurm keeps a time limit in 32 bits.
	maxMinutes = 365 * 24 * 60
	// processBytes is for a process with a small instance.
	processBytes = 256 << 20
)

// taskNeeds returns what suffices for any of the shards, with so many runs at a time.
func (e *Experiment) taskNeeds(shards map[int][]*Run, jobs int) needs {
	var seconds float64
	var bytes int64
	for _, runs := range shards {
		seconds = max(seconds, shardSeconds(runs, jobs))
		bytes = max(bytes, shardBytes(runs, jobs))
	}
	n := needs{bytes: e.ownBytes() + bytes}
	if !math.IsInf(seconds, 1) {
		n.minutes = wholeMinutes(taskSeconds + seconds)
	}
	return n
}

// summaryNeeds allows a second for each result, which are read one at a time.
func (e *Experiment) summaryNeeds() needs {
	return needs{minutes: wholeMinutes(float64(2*taskSeconds + len(e.runs))), bytes: e.ownBytes()}
}

func wholeMinutes(seconds float64) int64 { return int64(min(math.Ceil(seconds/60), maxMinutes)) }

// shardSeconds bounds the time of runs that start as soon as one of k places is
// free: the last starts by (total − its time)/k, so all end by total/k + (1 − 1/k)
// times the longest. It is infinite if a run has no limit.
func shardSeconds(runs []*Run, k int) float64 {
	var total, longest float64
	for _, r := range runs {
		limit := r.method.rule.limit(r.instance.jobs, r.instance.machines)
		if limit == 0 {
			return math.Inf(1)
		}
		seconds := timeFactor*limit.Seconds() + runSeconds
		total += seconds
		longest = max(longest, seconds)
	}
	return (total-longest)/float64(k) + longest
}

// shardBytes returns the memory of the k largest runs.
func shardBytes(runs []*Run, k int) (total int64) {
	var sizes []int64
	for _, r := range runs {
		sizes = append(sizes, r.bytes())
	}
	slices.Sort(sizes)
	for _, size := range sizes[max(0, len(sizes)-k):] {
		total += size
	}
	return total
}

// ownBytes is the memory of bench itself, which reads each instance and result.
func (e *Experiment) ownBytes() int64 {
	var most int64
	for _, r := range e.runs {
		most = max(most, r.instance.bytes(), 3*r.resultBytes())
	}
	return processBytes + most
}

// bytes allows for five modes, and for setups that are not whole numbers.
func (in *instance) bytes() int64 {
	pairs := int64(in.jobs) * int64(in.machines)
	if !in.hasSetups {
		return 100 * pairs
	}
	return 100*pairs + 16*pairs*int64(in.jobs)
}

// resultBytes allows 64 bytes for each task. At the default resolution a front has
// at most 20,000 points, and 2,000 from 500 jobs on.
func (r *Run) resultBytes() int64 {
	n, points := int64(r.instance.jobs), int64(1)
	if r.method.Command == "front" {
		points = min(max(1_000_000/n, 2_000), 20_000)
	}
	return 64 * n * points
}

// bytes estimates the memory in which the run does not have to shrink.
func (r *Run) bytes() int64 {
	n, m, threads := int64(r.instance.jobs), int64(r.instance.machines), int64(*r.method.Threads)
	total := processBytes + r.instance.bytes() + 2*r.resultBytes()
	switch method := r.method.name(); {
	case (method == greenfront.Auto || method == greenfront.Exact) && n <= exact.MaxJobs:
		// A machine has 2ⁿ sets of jobs, of 16 bytes each and as much for scratch.
		// The tables get three fifths of the memory, so this allows for 2 GB of them.
		return total + min(64*m<<min(n, 30), 3<<30)
	case method == greenfront.MILP || method == greenfront.Epsilon || method == greenfront.SmartPool:
		// A solver's tree, and a model of n²m arcs up to the largest that is built.
		return total + threads*(512<<20+min(3000*n*n*m, 4<<30))
	}
	return total + threads*(200*n*m+10_000*n)
}

// name returns the value of the method's last --method.
func (m *Method) name() string {
	name := greenfront.Auto
	for at, flag := range m.Flags {
		if value, ok := strings.CutPrefix(flag, "--method="); ok {
			name = value
		} else if flag == "--method" && at+1 < len(m.Flags) {
			name = m.Flags[at+1]
		}
	}
	return name
}
