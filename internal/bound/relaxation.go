package bound

import (
	"math"
	"slices"

	"github.com/greenfront/greenfront/problem"
)

// A Relaxation charges every job its cheapest incoming setup, and replaces the
// limit on each machine's load by a price on its time (Lagrangian relaxation).
// Any prices give a valid bound.
type Relaxation struct {
	in    *problem.Instance
	Hulls []Hull
	// A machine's setups are at least the sum of Entry[machine][job] over its
	// jobs, less Refund[machine], which allows for the one job that goes first.
	Entry  [][]int64
	Refund []int64
	// entries and refunds are the same as Entry and Refund, or tighter.
	entries [][]float64
	refunds []float64

	cheapestSetups [][]int64 // by machine and job, after another job
	cheapest       []int64   // by job: its least duration and setup on any machine
	typicalPrice   float64   // lets a price grow from 0
}

// NewRelaxation reads every setup of the instance once.
func NewRelaxation(in *problem.Instance) *Relaxation {
	n := in.Jobs()
	r := &Relaxation{in: in, cheapest: slices.Repeat([]int64{math.MaxInt64}, n)}
	for i := range in.Machines() {
		entry := in.CheapestSetups(i)
		r.cheapestSetups = append(r.cheapestSetups, slices.Clone(entry))
		var gains []int64
		for k := range n {
			if !in.Eligible(i, k) {
				continue
			}
			first := in.Setup(i, problem.NoJob, k)
			gains = append(gains, max(0, entry[k]-first))
			for l := range in.Modes() {
				r.cheapest[k] = min(r.cheapest[k], min(entry[k], first)+in.Duration(i, k, l))
			}
		}
		// Any refund is valid. The best is about the largest gain among the jobs
		// that the machine gets, which is one in m of them.
		slices.Sort(gains)
		refund := int64(0)
		if at := len(gains) - in.Machines(); at >= 0 {
			refund = gains[at]
		}
		entries, hull := make([]float64, n), NewHull(in, i)
		for k := range entry {
			entry[k] = min(entry[k], in.Setup(i, problem.NoJob, k)+refund)
			entries[k] = float64(entry[k])
		}
		r.Hulls, r.Entry, r.Refund = append(r.Hulls, hull), append(r.Entry, entry), append(r.Refund, refund)
		r.entries, r.refunds = append(r.entries, entries), append(r.refunds, float64(refund))
		r.typicalPrice += hull[len(hull)-1].Energy / hull[len(hull)-1].Time / float64(4*in.Machines())
	}
	return r
}

// Thesis returns the makespan bound of equations 4.4–4.6, in ticks: the larger
// of the longest job and the mean load, each job at its cheapest.
func (r *Relaxation) Thesis() float64 {
	total := 0.0
	for _, t := range r.cheapest {
		total += float64(t)
	}
	return max(total/float64(r.in.Machines()), float64(slices.Max(r.cheapest)))
}

// A Line is the bound: energy ≥ Intercept - Slope·makespan, in ticks. If it
// was made without energy, the left side is 0.
type Line struct {
	Intercept, Slope float64
}

// At returns the line's energy at a makespan.
func (l Line) At(makespan float64) float64 { return l.Intercept - l.Slope*makespan }

// An Answer is where each job goes at some prices.
type Answer struct {
	Line
	// Loads are by machine. Costs are by job: midway between its cost on its
	// best machine and on the next best.
	Loads, Costs []float64
	rates, times []float64
}

// NewAnswer returns room for an answer.
func (r *Relaxation) NewAnswer() *Answer {
	m := r.in.Machines()
	return &Answer{Loads: make([]float64, m), Costs: make([]float64, r.in.Jobs()), rates: make([]float64, m), times: make([]float64, m)}
}

// setRates starts an answer with each machine's best mode at its price.
func (r *Relaxation) setRates(a *Answer, prices []float64, energy bool) {
	a.Line = Line{}
	for i, h := range r.Hulls {
		v := Vertex{Time: h[0].Time}
		if energy {
			v = h.Cheapest(prices[i])
		}
		a.rates[i], a.times[i] = v.Energy+prices[i]*v.Time, v.Time
		a.Slope += prices[i]
	}
}

// Evaluate sends each job to the machine where it costs least at the prices,
// counting energy or only time.
func (r *Relaxation) Evaluate(a *Answer, prices []float64, energy bool) {
	r.setRates(a, prices, energy)
	work, size := r.in.Data().Processing, 0.0
	for i, refund := range r.refunds {
		a.Loads[i], a.Intercept, size = -refund, a.Intercept-prices[i]*refund, size+prices[i]*refund
	}
	for k := range a.Costs {
		best, second, where := math.Inf(1), math.Inf(1), 0
		for i, rate := range a.rates {
			// An ineligible job costs infinity or NaN, and loses both comparisons.
			if c := work[i][k]*rate + prices[i]*r.entries[i][k]; c < best {
				best, second, where = c, best, i
			} else if c < second {
				second = c
			}
		}
		a.Intercept, size = a.Intercept+best, size+math.Abs(best)+math.Abs(prices[where]*r.entries[where][k])
		a.Loads[where] += work[where][k]*a.times[where] + r.entries[where][k]
		a.Costs[k] = (best + min(second, 4*best)) / 2
	}
	a.Intercept -= a.Slope*Slack(r.in, problem.Makespan, 0) + size*1e-11
	if energy {
		a.Intercept -= Slack(r.in, problem.Energy, 0)
	}
}

// movePrices raises the price of each machine that the answer loads past the
// makespan, and lowers the others. Without energy only their ratios count.
func (r *Relaxation) movePrices(prices []float64, a *Answer, makespan, size float64, energy bool) {
	for i, p := range prices {
		change := size * max(-1, min(1, a.Loads[i]/max(makespan, 1)-1))
		if energy {
			prices[i] = max(0, min(1e6*r.typicalPrice, p+(p+r.typicalPrice)*change))
		} else {
			prices[i] *= float64(len(prices)) / a.Slope * (1 + change)
		}
	}
}

// Balance returns the prices, found in that many steps, that give the best
// bound on the makespan alone, and that bound.
func (r *Relaxation) Balance(steps int) (prices []float64, makespan int64) {
	prices = slices.Repeat([]float64{1}, r.in.Machines())
	return prices, r.balance(prices, steps)
}

func (r *Relaxation) balance(prices []float64, steps int) int64 {
	a, now := r.NewAnswer(), slices.Clone(prices)
	plain, best := r.Thesis()*(1-1e-12), math.Inf(-1)
	for step := range steps {
		if r.Evaluate(a, now, false); a.Intercept/a.Slope > best {
			best = a.Intercept / a.Slope
			copy(prices, now)
		}
		r.movePrices(now, a, max(plain, best), stepSize(step, steps), false)
	}
	return max(int64(math.Ceil(max(plain, best))), slices.Max(r.cheapest))
}

// Price improves the prices in place, in that many steps, for the best bound on
// energy at a makespan. It returns their line.
func (r *Relaxation) Price(prices []float64, makespan float64, steps int) Line {
	a, now := r.NewAnswer(), slices.Clone(prices)
	best := Line{Intercept: math.Inf(-1)}
	for step := range steps {
		if r.Evaluate(a, now, true); a.At(makespan) > best.At(makespan) {
			best = a.Line
			copy(prices, now)
		}
		r.movePrices(now, a, makespan, stepSize(step, steps), true)
	}
	return best
}

// stepSize falls geometrically over a run of subgradient steps.
func stepSize(step, steps int) float64 { return 0.6 * math.Pow(0.02, float64(step)/float64(steps)) }

// LeastEnergy returns each job's least energy on any machine, and their sum.
func LeastEnergy(in *problem.Instance) (byJob []int64, total int64) {
	byJob = make([]int64, in.Jobs())
	for k := range byJob {
		i, l := LeastEnergyPlacement(in, k)
		byJob[k] = in.Energy(i, k, l)
		total += byJob[k]
	}
	return byJob, total
}

// LeastEnergyPlacement returns the machine and mode in which a job uses least energy,
// and among those takes least time.
func LeastEnergyPlacement(in *problem.Instance, job int) (machine, mode int) {
	best := problem.Value{Energy: math.MaxInt64}
	for i := range in.Machines() {
		for l := range in.Modes() {
			v := problem.Value{Makespan: in.Duration(i, job, l), Energy: in.Energy(i, job, l)}
			if in.Eligible(i, job) && (problem.Goal{Minimize: problem.Energy}).Better(v, best) {
				best, machine, mode = v, i, l
			}
		}
	}
	return machine, mode
}
