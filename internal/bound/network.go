package bound

import (
	"cmp"
	"math"
	"slices"

	"github.com/greenfront/greenfront/problem"
)

// A network is the compact formulation without cycle rows, kept small. Each job
// takes a placement and an arc into it, and no job has more successors than one.
// Only likely placements have their cheapest arcs spelled out. Every other arc
// is still there, merged into one that costs the least among them, so that a
// bound on the network is a bound on every schedule.
type network struct {
	*Relaxation
	energy     bool
	placements [][]placement // by job, the likeliest first
	// A tail is what an arc uses up. The first m are the machines' starts, the
	// next m their unlikely jobs together, and the rest the likely placements.
	tails int
}

// noTail is the tail of a merged arc, which uses nothing up.
const noTail = -1

type placement struct {
	machine, tail int
	work          float64
	regret        float64 // its cost above the job's least
	arcs          []arc   // by rising setup
}

type arc struct {
	setup float64
	tail  int
}

// newNetwork returns a network of about that many arcs, for prices at which it
// should be tight.
func (r *Relaxation) newNetwork(prices []float64, energy bool, arcs int) *network {
	n, m := r.in.Jobs(), r.in.Machines()
	net := &network{Relaxation: r, energy: energy, placements: make([][]placement, n), tails: 2 * m}
	a := r.NewAnswer()
	r.Evaluate(a, prices, energy)
	var regrets []float64
	for k := range n {
		var own []placement
		for i, row := range r.in.Data().Processing {
			if r.in.Eligible(i, k) {
				own = append(own, placement{machine: i, tail: m + i, work: row[k], regret: row[k] * a.rates[i]})
			}
		}
		slices.SortStableFunc(own, func(a, b placement) int { return cmp.Compare(a.regret, b.regret) })
		for at := len(own) - 1; at >= 0; at-- {
			own[at].regret -= own[0].regret
			regrets = append(regrets, own[at].regret)
		}
		net.placements[k] = own
	}
	// A share of the placements is likely, and each has arcs from a share of those.
	share, fanIn := 1.0, n
	for ; share*float64(len(regrets)*(fanIn+4)) > float64(arcs) && share > 0.01; share *= 0.95 {
		fanIn = 4 + int(share*float64(n)*max(share, 0.2))
	}
	slices.Sort(regrets)
	threshold, room := regrets[int(share*float64(len(regrets)-1))], int(2*share*float64(len(regrets)))
	byMachine := make([][]*placement, m)
	for k, own := range net.placements {
		for at := range own {
			p := &own[at]
			if byMachine[p.machine] == nil {
				byMachine[p.machine] = make([]*placement, n)
			}
			if byMachine[p.machine][k] = p; p.regret <= threshold && net.tails < 2*m+room {
				p.tail = net.tails
				net.tails++
			}
		}
	}
	for i, byJob := range byMachine {
		net.connect(i, byJob, fanIn)
	}
	return net
}

// connect gives the placements on a machine their arcs.
func (net *network) connect(machine int, byJob []*placement, fanIn int) {
	unlikely := net.in.Machines() + machine
	bySetup := func(a, b arc) int { return cmp.Or(cmp.Compare(a.setup, b.setup), a.tail-b.tail) }
	var likely []arc
	for k, p := range byJob {
		if p == nil {
			continue
		}
		p.arcs = []arc{{float64(net.in.Setup(machine, problem.NoJob, k)), machine}}
		if p.tail == unlikely {
			p.arcs = append(p.arcs, arc{float64(net.cheapestSetups[machine][k]), noTail})
		} else {
			merged := arc{math.Inf(1), unlikely}
			likely = likely[:0]
			for j, from := range byJob {
				switch {
				case j == k || from == nil:
				case from.tail == unlikely:
					merged.setup = min(merged.setup, float64(net.in.Setup(machine, j, k)))
				default:
					likely = append(likely, arc{float64(net.in.Setup(machine, j, k)), from.tail})
				}
			}
			if slices.SortFunc(likely, bySetup); len(likely) > fanIn {
				likely = append(likely[:fanIn], arc{likely[fanIn].setup, noTail})
			}
			if p.arcs = append(p.arcs, likely...); !math.IsInf(merged.setup, 1) {
				p.arcs = append(p.arcs, merged)
			}
		}
		slices.SortFunc(p.arcs, bySetup)
	}
}

// entry returns the placement's cheapest arc when each tail has a toll, which
// the placement earns back for its own.
func (p *placement) entry(tolls []float64) (cost float64, tail int) {
	cost = math.Inf(1)
	for _, a := range p.arcs {
		if a.setup >= cost {
			break
		}
		if c := a.setup + tolls[a.tail+1]; c < cost {
			cost, tail = c, a.tail
		}
	}
	return cost - tolls[p.tail+1], tail
}

// tighten returns a relaxation whose setups carry tolls, found in that many
// subgradient steps, which keep many jobs from following the same one. It
// improves the prices along the way.
func (net *network) tighten(prices []float64, makespan float64, steps int) *Relaxation {
	m := net.in.Machines()
	// Tolls are by tail, shifted by one so that noTail has one, which stays 0.
	tolls, best, excess := make([]float64, net.tails+1), make([]float64, net.tails+1), make([]float64, net.tails+1)
	a, now := net.NewAnswer(), slices.Clone(prices)
	bestValue, scale := math.Inf(-1), net.typicalSetup()
	for step := range steps {
		net.setRates(a, now, net.energy)
		for i := range m {
			a.Intercept -= now[i] * tolls[i+1]
			a.Loads[i], excess[i+1] = -tolls[i+1], excess[i+1]-1
		}
		for _, own := range net.placements {
			a.Intercept += net.choose(own, a, now, tolls, excess)
		}
		value := a.At(makespan)
		if !net.energy {
			value = a.Intercept / a.Slope
			makespan = max(makespan, value)
		}
		if value > bestValue {
			bestValue = value
			copy(best, tolls)
			copy(prices, now)
		}
		size := stepSize(step, steps)
		for t := 1; t < len(tolls); t++ {
			tolls[t] = max(0, tolls[t]+size*scale*excess[t])
			excess[t] *= 0.8 // the rest carries over, which steadies the direction
		}
		net.movePrices(now, a, makespan, size/20, net.energy)
	}
	tight := *net.Relaxation
	tight.entries, tight.refunds = make([][]float64, m), best[1:m+1]
	for i := range m {
		tight.entries[i] = make([]float64, net.in.Jobs())
	}
	for k, own := range net.placements {
		for at := range own {
			tight.entries[own[at].machine][k], _ = own[at].entry(best)
		}
	}
	return &tight
}

// choose places one job where it costs least, and returns that cost.
func (net *network) choose(own []placement, a *Answer, prices, tolls, excess []float64) float64 {
	var chosen *placement
	least, setup, from := math.Inf(1), 0.0, 0
	for at := range own {
		p := &own[at]
		base, price := p.work*a.rates[p.machine], prices[p.machine]
		if base+price*(p.arcs[0].setup-tolls[p.tail+1]) >= least {
			continue
		}
		if entry, tail := p.entry(tolls); base+price*entry < least {
			chosen, least, setup, from = p, base+price*entry, entry, tail
		}
	}
	a.Loads[chosen.machine] += chosen.work*a.times[chosen.machine] + setup
	excess[from+1]++
	excess[chosen.tail+1]--
	return least
}

// typicalSetup sizes the steps of the tolls: how far the arcs into a job's
// likeliest placement spread, for most jobs.
func (net *network) typicalSetup() float64 {
	var spreads []float64
	for _, own := range net.placements {
		arcs := own[0].arcs
		spreads = append(spreads, arcs[min(len(arcs)-1, 2*net.in.Machines(), 8)].setup-arcs[0].setup)
	}
	slices.Sort(spreads)
	return 0.12 * spreads[len(spreads)*2/3]
}
