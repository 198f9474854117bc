package flow

import (
	"context"
	"slices"

	"github.com/greenfront/greenfront/internal/annealing"
)

const (
	// offPath marks a node that a machine's path does not visit.
	offPath = -2
	// repairMoves take about as long as a solver needs for an easy model. A small
	// network gets no more than movesPerArc.
	repairMoves, movesPerArc = 100_000, 300
	// triedBits is the size of the table of tried detours, which have up to maxTriedArcs.
	triedBits, maxTriedArcs = 14, 17
	// maxDetour is the most arcs in one move.
	maxDetour = 40
)

// A route is one machine's path: for each node, its tight arc into it, or offPath.
type route struct {
	graph int
	into  []int32
}

// A repair is a simulated annealing over the routes of all machines, which changes
// them until every class of jobs has its count.
type repair struct {
	*pricer
	random annealing.Random
	tightNetwork
	routes []route

	// missing is each class's jobs less its arcs, and wrong the sum of their sizes.
	missing     []int32
	wrong       int32
	reducedCost float64

	// hash is a linear function of missing, with a random code for each class.
	hash  uint64
	codes []uint64

	detour []int32
	// tried holds detours that were not kept, by the hash of what they add.
	tried []triedDetour
}

// A triedDetour is kept in case another comes to leave missing just what this one adds.
// So each move tries thousands of pairs, where alone it would try one detour.
type triedDetour struct {
	adds        uint64
	reducedCost float64 // that it adds
	route, top  int32
	length      int32
	arcs        [maxTriedArcs]int32
}

// findSchedule looks among the tight arcs for paths that hold every job once, and whose
// reduced costs are within the gap. It starts from the given paths, and may return nil.
func (r *repair) findSchedule(ctx context.Context, t tightNetwork, start [][]path, moves int) [][]path {
	r.tightNetwork = t
	r.load(start)
	arcs := 0
	for _, own := range t.tight {
		arcs += len(own.arcs)
	}
	moves = min(moves, movesPerArc*arcs)
	for move := 0; move < moves && (move%1024 != 0 || ctx.Err() == nil); move++ {
		if r.wrong == 0 && r.reducedCost <= r.gap {
			return r.paths()
		}
		// The temperature rises in a few stages, and then falls back.
		const stageMoves, stages, coldest, perStage = 4096, 4, 0.22, 0.1
		r.tryDetour(coldest + perStage*float64(move/stageMoves%stages))
	}
	return nil
}

// load follows each path as far as it is tight, and elsewhere a shortest one.
func (r *repair) load(paths [][]path) {
	r.missing, r.codes = r.missing[:0], r.codes[:0]
	r.wrong, r.reducedCost, r.hash = 0, 0, 0
	r.tried = slices.Grow(r.tried[:0], 1<<triedBits)[:1<<triedBits]
	clear(r.tried)
	for class, jobs := range r.jobs {
		r.codes = append(r.codes, r.random.Next())
		r.hash += r.codes[class] * uint64(len(jobs))
		r.missing = append(r.missing, int32(len(jobs)))
		r.wrong += int32(len(jobs))
	}
	r.routes = r.routes[:0]
	for graph, t := range r.tight {
		for _, p := range paths[graph] {
			own := route{graph, slices.Repeat([]int32{offPath}, len(t.first)-1)}
			for node := int32(len(own.into) - 1); node > 0; node = t.arcs[own.into[node]].from {
				for len(p) > 0 && p[0].node > node {
					p = p[1:]
				}
				wanted := int32(idle)
				if len(p) > 0 && p[0].node == node {
					wanted = p[0].run
				}
				own.into[node] = t.find(node, wanted, r.into[graph][node])
				r.count(&t.arcs[own.into[node]], 1)
			}
			own.into[0] = idle
			r.routes = append(r.routes, own)
		}
	}
}

// count adds an arc to the routes' totals, or with −1 takes it away.
func (r *repair) count(a *tightArc, times int32) {
	r.reducedCost += float64(times) * a.reducedCost
	if a.class == idle {
		return
	}
	before := r.missing[a.class]
	after := before - times
	r.missing[a.class] = after
	r.hash -= r.codes[a.class] * uint64(times)
	r.wrong += max(after, -after) - max(before, -before)
}

// energy is what the annealing lowers.
func (r *repair) energy() float64 {
	const within, beyond = 3, 1 // jobs, for a whole gap of reduced cost
	return float64(r.wrong) + (within*r.reducedCost+beyond*max(0, r.reducedCost-r.gap))/r.gap
}

// tryDetour leaves a route at some node, and goes back in time by tight arcs until it
// meets the route again. It keeps that by the Metropolis rule.
func (r *repair) tryDetour(temperature float64) {
	index := r.random.Below(len(r.routes))
	own := &r.routes[index]
	t := &r.tight[own.graph]
	if len(t.choices) == 0 {
		return
	}
	top := t.choices[r.random.Below(len(t.choices))]
	if own.into[top] == offPath {
		return
	}
	threshold := r.energy() + temperature*r.random.Exponential()
	reducedCost, hash := r.reducedCost, r.hash
	r.detour = r.detour[:0]
	node, old := top, top // the old route is taken away down to old
	for len(r.detour) == 0 || node != old && len(r.detour) < maxDetour {
		for old > 0 && old >= node {
			r.count(&t.arcs[own.into[old]], -1)
			old = t.arcs[own.into[old]].from
		}
		next := r.chooseArc(t, node, own.into[node])
		r.detour = append(r.detour, next)
		r.count(&t.arcs[next], 1)
		node = t.arcs[next].from
		for old > node {
			r.count(&t.arcs[own.into[old]], -1)
			old = t.arcs[own.into[old]].from
		}
	}
	if node == old && (r.completeWithTried(index) || r.energy() <= threshold) {
		r.follow(own, top, r.detour)
		return
	}
	if node == old && len(r.detour) <= maxTriedArcs {
		added := r.reducedCost - reducedCost
		r.remember(triedDetour{adds: hash - r.hash, reducedCost: added, route: int32(index), top: top})
	}
	for _, at := range r.detour {
		r.count(&t.arcs[at], -1)
	}
	for node := top; node > old; node = t.arcs[own.into[node]].from {
		r.count(&t.arcs[own.into[node]], 1)
	}
	r.reducedCost = reducedCost
}

// remember keeps the present detour, unless its place has a cheaper one of the same
// effect. That one may be out of date, so now and then it goes anyway.
func (r *repair) remember(d triedDetour) {
	const renewal = 8
	place := &r.tried[d.adds>>(64-triedBits)]
	if place.adds == d.adds && place.reducedCost < d.reducedCost-1e-9 && r.random.Below(renewal) > 0 {
		return
	}
	d.length = int32(copy(d.arcs[:], r.detour))
	*place = d
}

// completeWithTried looks for a tried detour, on any route but one, that leaves no job
// missing and keeps within the gap. If that still works, it takes it and reports true.
func (r *repair) completeWithTried(but int) bool {
	d := &r.tried[r.hash>>(64-triedBits)]
	if d.adds != r.hash || d.length == 0 || int(d.route) == but || r.reducedCost+d.reducedCost > r.gap {
		return false
	}
	own, arcs := &r.routes[d.route], d.arcs[:d.length]
	t := &r.tight[own.graph]
	bottom := t.arcs[arcs[d.length-1]].from
	if own.into[d.top] == offPath || own.into[bottom] == offPath {
		return false
	}
	exchange := func(times int32) {
		for node := d.top; node > bottom; node = t.arcs[own.into[node]].from {
			r.count(&t.arcs[own.into[node]], -times)
		}
		for _, at := range arcs {
			r.count(&t.arcs[at], times)
		}
	}
	exchange(1)
	if r.wrong > 0 || r.reducedCost > r.gap {
		exchange(-1)
		return false
	}
	r.follow(own, d.top, arcs)
	return true
}

// chooseArc draws an arc into the node, other than one, and prefers a class that is missing.
func (r *repair) chooseArc(t *tightGraph, node, other int32) int32 {
	const preference = 3
	best, bestScore := t.first[node], -1e18
	for at := t.first[node]; at < t.first[node+1]; at++ {
		a := &t.arcs[at]
		score := r.random.Exponential() - a.reducedCost/r.gap
		if a.class == idle || r.missing[a.class] > 0 {
			score += preference
		}
		if at != other && score > bestScore {
			best, bestScore = at, score
		}
	}
	return best
}

// follow makes a detour part of the route, from a node down.
func (r *repair) follow(own *route, top int32, detour []int32) {
	node := top
	for _, at := range detour {
		from := r.tight[own.graph].arcs[at].from
		own.into[node] = at
		for node--; node > from; node-- {
			own.into[node] = offPath
		}
	}
}

func (r *repair) paths() [][]path {
	paths := make([][]path, len(r.graphs))
	for _, own := range r.routes {
		var p path
		for node := int32(len(own.into) - 1); node > 0; node-- {
			if at := own.into[node]; at != offPath && r.tight[own.graph].arcs[at].run != idle {
				p = append(p, arc{r.tight[own.graph].arcs[at].run, node})
			}
		}
		paths[own.graph] = append(paths[own.graph], p)
	}
	return paths
}
