package flow

import (
	"context"
	"slices"

	"github.com/greenfront/greenfront/internal/annealing"
)

const (
	// offPath marks a node that a machine's path does not visit.
	offPath = -2
	// repairMoves take about as long as a solver needs to start.
	repairMoves = 50_000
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

	detour []int32
}

// findSchedule looks among the tight arcs for paths that hold every job once, and whose
// reduced costs are within the gap. It starts from the given paths, and may return nil.
func (r *repair) findSchedule(ctx context.Context, t tightNetwork, start [][]path) [][]path {
	r.tightNetwork = t
	r.load(start)
	for move := 0; move < repairMoves && (move%1024 != 0 || ctx.Err() == nil); move++ {
		if r.wrong == 0 && r.reducedCost <= r.gap {
			return r.paths()
		}
		// The temperature rises in a few stages, and then falls back.
		const stageMoves, stages, coldest, perStage = 4096, 4, 0.12, 0.06
		r.tryDetour(coldest + perStage*float64(move/stageMoves%stages))
	}
	return nil
}

// load follows each path as far as it is tight, and elsewhere a shortest one.
func (r *repair) load(paths [][]path) {
	r.missing = r.missing[:0]
	r.wrong, r.reducedCost = 0, 0
	for _, jobs := range r.jobs {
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
	r.wrong += max(after, -after) - max(before, -before)
}

// energy is what the annealing lowers.
func (r *repair) energy() float64 {
	const within, beyond = 0.5, 4 // jobs, for a whole gap of reduced cost
	return float64(r.wrong) + (within*r.reducedCost+beyond*max(0, r.reducedCost-r.gap))/r.gap
}

// tryDetour leaves a route at some node, and goes back in time by tight arcs until it
// meets the route again. It keeps that by the Metropolis rule.
func (r *repair) tryDetour(temperature float64) {
	own := &r.routes[r.random.Below(len(r.routes))]
	t := &r.tight[own.graph]
	if len(t.choices) == 0 {
		return
	}
	top := t.choices[r.random.Below(len(t.choices))]
	if own.into[top] == offPath {
		return
	}
	threshold := r.energy() + temperature*r.random.Exponential()
	reducedCost := r.reducedCost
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
	if node == old && r.energy() <= threshold {
		r.follow(own, top, node)
		return
	}
	for _, at := range r.detour {
		r.count(&t.arcs[at], -1)
	}
	for node := top; node > old; node = t.arcs[own.into[node]].from {
		r.count(&t.arcs[own.into[node]], 1)
	}
	r.reducedCost = reducedCost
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

// follow makes the detour the route between two nodes.
func (r *repair) follow(own *route, top, bottom int32) {
	for node := bottom + 1; node <= top; node++ {
		own.into[node] = offPath
	}
	node := top
	for _, at := range r.detour {
		own.into[node] = at
		node = r.tight[own.graph].arcs[at].from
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
