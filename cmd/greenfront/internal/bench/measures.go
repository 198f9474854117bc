package bench

import (
	"cmp"
	"slices"

	"gonum.org/v1/gonum/stat"
)

// A measure is a figure of each run that the summary tabulates.
type measure struct {
	key, title, note string
	decimals         int
	// better is 1 if more is better, −1 if less is, and 0 if neither.
	better float64
	// tested measures also get tests and a box plot.
	tested bool
}

var measures = []measure{
	{"deviation", "Deviation (%)", "", 2, -1, true},
	{"makespan", "Makespan (minutes)", "", 2, -1, false},
	{"energy", "Energy (kWh)", "", 2, -1, false},
	// These have tests of their own, since a best value of 0 leaves no deviation.
	{"tardiness", "Tardiness (weighted minutes)", "", 2, -1, true},
	{"cost", "Cost", "In the unit of each instance's price.", 2, -1, true},
	{"carbon", "Carbon (kg)", "", 2, -1, true},
	{"proven", "Share proven optimal", "", 2, 0, false},
	{
		"hypervolume", "Hypervolume",
		"Scaled to the box between the best and the worst values in all fronts of the instance.", 4, 1, true,
	},
	{
		"igd_plus", "IGD+",
		"Against the nondominated points of all fronts of the instance, scaled to the box.", 4, -1, true,
	},
	{"additive_epsilon", "Additive epsilon", "On the same reference as IGD+.", 4, -1, true},
	{"cluster_counting", "Cluster counting", "In the objectives' own units, unscaled.", 1, 1, true},
	{"points", "Points", "", 1, 0, false},
	{"seconds", "Time (s)", "", 3, -1, true},
	{"seconds_per_point", "Time per point (s)", "", 5, -1, true},
}

// extraKeys are the other values of a sample.
var extraKeys = []string{
	"least_makespan", "greatest_makespan", "least_energy", "greatest_energy",
	"reference_makespan", "reference_energy", "deviation_base",
	"least_tardiness", "greatest_tardiness", "least_cost", "greatest_cost", "least_carbon", "greatest_carbon",
	"reference_tardiness", "reference_cost", "reference_carbon",
}

// A series is one figure of one method, with a value for each seed on each instance.
type series struct {
	label, versus string
	values        map[*instance][]float64
}

// pick gathers the values that get finds in a method's samples.
func (s *summary) pick(m *Method, get func(*sample) (float64, bool)) series {
	r := series{label: m.Label, values: map[*instance][]float64{}}
	for _, x := range s.samples {
		if v, ok := get(x); ok && x.method == m {
			r.values[x.instance] = append(r.values[x.instance], v)
		}
	}
	return r
}

func valueAt(key string) func(*sample) (float64, bool) {
	return func(x *sample) (float64, bool) {
		v, ok := x.values[key]
		return v, ok
	}
}

// seriesOf returns a series for each method that has the value.
func (s *summary) seriesOf(key string) (all []series) {
	for i := range s.plan.Methods {
		r := s.pick(&s.plan.Methods[i], valueAt(key))
		if len(r.values) > 0 {
			all = append(all, r)
		}
	}
	return all
}

// coverages returns a series for each ordered pair of methods with fronts.
func (s *summary) coverages() (all []series) {
	for i := range s.plan.Methods {
		for k := range i {
			a, b := &s.plan.Methods[k], &s.plan.Methods[i]
			for _, pair := range [][2]*Method{{a, b}, {b, a}} {
				r := s.pick(pair[0], func(x *sample) (float64, bool) {
					v, ok := x.coverage[pair[1]]
					return v, ok
				})
				r.versus = pair[1].Label
				if len(r.values) > 0 {
					all = append(all, r)
				}
			}
		}
	}
	return all
}

// means returns the mean over seeds for each of the instances that has a value.
func (r series) means(instances []*instance) (means []float64) {
	for _, in := range instances {
		if values := r.values[in]; len(values) > 0 {
			means = append(means, stat.Mean(values, nil))
		}
	}
	return means
}

// all returns the value of every run on the instances.
func (r series) all(instances []*instance) (values []float64) {
	for _, in := range instances {
		values = append(values, r.values[in]...)
	}
	return values
}

// shared returns the instances on which every series has a value.
func shared(instances []*instance, all ...series) []*instance {
	return slices.DeleteFunc(slices.Clone(instances), func(in *instance) bool {
		return slices.ContainsFunc(all, func(r series) bool { return len(r.values[in]) == 0 })
	})
}

// A group is the instances of one size. The group of all has the size 0.
type group struct {
	size      [2]int // in the order of Plan.Group
	instances []*instance
}

func (e *Experiment) groups() (groups []group) {
	for _, in := range e.instances {
		var size [2]int
		for k, key := range e.plan.Group {
			size[k] = in.jobs
			if key == "machines" {
				size[k] = in.machines
			}
		}
		at := slices.IndexFunc(groups, func(g group) bool { return g.size == size })
		if at < 0 {
			at, groups = len(groups), append(groups, group{size: size})
		}
		groups[at].instances = append(groups[at].instances, in)
	}
	slices.SortFunc(groups, func(a, b group) int { return cmp.Or(a.size[0]-b.size[0], a.size[1]-b.size[1]) })
	if len(groups) > 1 {
		groups = append(groups, group{instances: e.instances})
	}
	return groups
}
