package bench

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"

	"github.com/greenfront/greenfront/cmd/greenfront/internal/compare"
	"github.com/greenfront/greenfront/result"
)

// A sample is what the summary keeps of a run.
type sample struct {
	*Run
	// values is by the key of a measure, and lacks those that do not apply.
	values map[string]float64
	// coverage is the mean share of another method's fronts that this one covers.
	coverage map[*Method]float64
	// toTarget is when a solve reached the target: +Inf if never, NaN if it has none.
	toTarget float64

	objective, stopped, version string
	front                       []compare.Point
	improvements                []result.Improvement
}

// collect reads the results one at a time, and measures each against the others
// of its instance.
func (e *Experiment) collect(ctx context.Context) (samples []*sample, missing []*Run, err error) {
	first := 0
	for i, r := range e.runs {
		if err := ctx.Err(); err != nil {
			return nil, nil, err
		}
		if res := e.result(r); res != nil {
			samples = append(samples, newSample(r, res))
		} else {
			missing = append(missing, r)
		}
		if i+1 == len(e.runs) || e.runs[i+1].instance != r.instance {
			measureFronts(samples[first:])
			e.measureSolves(samples[first:])
			first = len(samples)
		}
	}
	return samples, missing, nil
}

// valueOf returns what a solve with a point minimised.
func valueOf(res *result.Result) float64 {
	m, _ := res.Measure(res.Points[0], res.Objective) // a result that was read names one of its objectives
	return float64(m.Value)
}

func newSample(r *Run, res *result.Result) *sample {
	v := map[string]float64{"seconds": res.Run.Seconds}
	s := &sample{
		Run: r, values: v, toTarget: math.NaN(), front: res.Coordinates(), improvements: res.Run.Improvements,
		objective: res.Objective, stopped: res.Stopped, version: res.Run.Versions["greenfront"],
	}
	isFront, count := r.method.Command == "front", len(s.front)
	if isFront {
		v["points"] = float64(count)
	} else {
		v["proven"] = 0
		if count > 0 && res.Points[0].Proven {
			v["proven"] = 1
		}
	}
	switch {
	case count == 0:
	case isFront:
		first, last := s.front[0], s.front[count-1]
		v["seconds_per_point"] = res.Run.Seconds / float64(count)
		v["least_makespan"], v["greatest_makespan"] = first.X, last.X
		v["least_energy"], v["greatest_energy"] = last.Y, first.Y
	default:
		v[res.Objective] = valueOf(res)
	}
	return s
}

// measureFronts scores all fronts of one instance in one box.
func measureFronts(all []*sample) {
	samples := slices.DeleteFunc(slices.Clone(all), func(s *sample) bool { return s.method.Command != "front" })
	fronts := make([][]compare.Point, len(samples))
	for i, s := range samples {
		fronts[i], s.front = s.front, nil
	}
	scores := compare.Measure(fronts, nil)
	for i, s := range samples {
		score, shares := scores.Fronts[i], map[*Method][]float64{}
		s.values["hypervolume"], s.values["cluster_counting"] = score.ScaledHypervolume, score.ClusterCounting
		if score.Points > 0 {
			s.values["igd_plus"], s.values["additive_epsilon"] = score.IGDPlus, score.Epsilon
			s.values["reference_makespan"], s.values["reference_energy"] = scores.Reference.X, scores.Reference.Y
		}
		for k, other := range samples {
			if other.method != s.method && len(fronts[k]) > 0 {
				shares[other.method] = append(shares[other.method], score.Coverage[k])
			}
		}
		s.coverage = map[*Method]float64{}
		for method, list := range shares {
			s.coverage[method] = stat.Mean(list, nil)
		}
	}
}

// measureSolves sets the deviations of one instance's runs (equation 4.3 of
// Cota, 2018), and their times to the target.
func (e *Experiment) measureSolves(samples []*sample) {
	least := map[string]float64{"makespan": math.Inf(1), "energy": math.Inf(1)}
	for _, s := range samples {
		if v, ok := s.values[s.objective]; ok {
			least[s.objective] = min(least[s.objective], v)
		}
	}
	for _, s := range samples {
		key, base := s.objective, least[s.objective]
		if e.plan.BestKnown.File != "" && key != "energy" {
			base = s.instance.bestKnown
			if key == "" {
				key = "least_makespan"
			}
		}
		if !(base > 0) || math.IsInf(base, 0) {
			continue
		}
		if v, ok := s.values[key]; ok {
			s.values["deviation"], s.values["deviation_base"] = 100*(v-base)/base, base
		}
		if s.objective != "" {
			s.toTarget = s.timeTo(base * (1 + e.plan.Target/100))
		}
	}
}

// timeTo takes a method that traces no improvements to have found its value at its end.
func (s *sample) timeTo(target float64) float64 {
	target *= 1 + 1e-12 // so that rounding does not put an equal value above it
	for _, step := range s.improvements {
		if float64(step.Value) <= target {
			return step.Seconds
		}
	}
	if v, ok := s.values[s.objective]; ok && v <= target {
		return s.values["seconds"]
	}
	return math.Inf(1)
}
