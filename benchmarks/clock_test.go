package benchmarks

import (
	"fmt"
	"os"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"

	"golang.org/x/sync/errgroup"
	"gonum.org/v1/gonum/stat"

	"github.com/greenfront/greenfront"
	"github.com/greenfront/greenfront/format"
	"github.com/greenfront/greenfront/internal/testkit"
	"github.com/greenfront/greenfront/internal/testkit/refdata"
	"github.com/greenfront/greenfront/internal/testkit/solvertest"
	"github.com/greenfront/greenfront/model"
	"github.com/greenfront/greenfront/pareto"
	"github.com/greenfront/greenfront/problem"
	"github.com/greenfront/greenfront/result"
	"github.com/greenfront/greenfront/solver"
)

// chosen returns the items whose names match the regular expression ONLY.
func chosen[T any](b *testing.B, items []T, name func(T) string) []T {
	only, err := regexp.Compile(os.Getenv("ONLY"))
	if err != nil {
		b.Fatal("ONLY: ", err)
	}
	items = slices.DeleteFunc(items, func(item T) bool { return !only.MatchString(name(item)) })
	if len(items) == 0 {
		b.Skipf("no instance matches ONLY=%s", only)
	}
	return items
}

func chosenFronts(b *testing.B, cases []refdata.ClockCase) []refdata.ClockCase {
	return chosen(b, cases, func(c refdata.ClockCase) string { return c.Name })
}

// eachTariffGroup measures the chosen instances among 1–60, and then those among 61–90.
func eachTariffGroup(b *testing.B, measure func(label string, group []refdata.Tariff)) {
	all := chosen(b, refdata.Tariffs(b), func(t refdata.Tariff) string { return t.Name })
	small := slices.DeleteFunc(slices.Clone(all), refdata.Tariff.Large)
	if len(small) > 0 {
		measure("1–60", small)
	}
	if large := all[len(small):]; len(large) > 0 {
		measure("61–90", large)
	}
}

// limitOr returns LIMIT seconds, or so many if that is not set.
func limitOr(seconds int) time.Duration {
	return time.Duration(setting("LIMIT", seconds)) * time.Second
}

// onAllCores is [searching] with the default number of threads.
func onAllCores(limit time.Duration) greenfront.Options {
	o := searching(limit)
	o.Threads = 0
	return o
}

func BenchmarkClockFronts(b *testing.B) {
	cases := chosenFronts(b, slices.Concat(refdata.ClockFronts(b), refdata.KeyedCosts(b)))
	var right int
	var slowest, slowestSmall float64
	for _, c := range cases {
		res := frontOf(b, c.Instance, greenfront.Options{Objectives: c.Objectives})
		beaten, missed := refdata.Compare(res.Coordinates(), c.Front)
		equal := beaten == 0 && missed == 0 && len(res.Points) == len(c.Front)
		fmt.Printf("%-36s %4d points, complete %v, equal %v, %6.2f s\n",
			c.Name, len(res.Points), res.Complete, equal, res.Run.Seconds)
		if res.Complete && equal {
			right++
		}
		slowest = max(slowest, res.Run.Seconds)
		if c.Instance.Jobs() <= 10 {
			slowestSmall = max(slowestSmall, res.Run.Seconds)
		}
	}
	fmt.Printf("%d of %d fronts are complete and equal; the slowest takes %.2f s, and up to 10 jobs %.2f s\n",
		right, len(cases), slowest, slowestSmall)
	if right < len(cases) {
		b.Fail()
	}
}

// BenchmarkClockTariffs has no time limit, unless LIMIT gives one.
func BenchmarkClockTariffs(b *testing.B) {
	eachTariffGroup(b, func(label string, group []refdata.Tariff) {
		var complete, equal, better int
		var seconds []float64
		for _, t := range group {
			res := frontOf(b, t.Instance, greenfront.Options{TimeLimit: limitOr(0)})
			beaten, missed := refdata.Compare(res.Coordinates(), t.Front)
			fmt.Printf("%-10s %3d×%-2d %3d points, complete %-5v; of %3d published, %d beaten, %d missed; "+
				"%3d solves, %6.2f s\n", t.Name, t.Instance.Jobs(), t.Instance.Machines(), len(res.Points),
				res.Complete, len(t.Front), beaten, missed, res.Run.Solves, res.Run.Seconds)
			seconds = append(seconds, res.Run.Seconds)
			if res.Complete {
				complete++
			}
			switch {
			case missed > 0 && res.Complete:
				b.Errorf("%s is called complete, but misses published points", t.Name)
			case missed > 0:
			case beaten > 0 || len(res.Points) > len(t.Front):
				better++
			default:
				equal++
			}
		}
		fmt.Printf("%s: of %d fronts, %d are complete, %d equal the published one and %d beat it; "+
			"mean %.2f s, the slowest %.2f s\n",
			label, len(group), complete, equal, better, stat.Mean(seconds, nil), slices.Max(seconds))
	})
}

// BenchmarkClockTariffsCold sets the default method against one MILP for each point.
// HiGHS solves POINTS of them, two at a time, so the whole front would take
// points · mean time / 2. A solve is stopped after CAP seconds, and counts as that long.
func BenchmarkClockTariffsCold(b *testing.B) {
	const atATime = 2
	highs := solvertest.Require(b, "highs")
	eachTariffGroup(b, func(label string, group []refdata.Tariff) {
		var ratios []float64
		for _, t := range group {
			res := frontOf(b, t.Instance, greenfront.Options{Threads: atATime})
			points := evenlySpaced(t.Front, setting("POINTS", 4))
			seconds := make([]float64, len(points))
			var solves errgroup.Group
			solves.SetLimit(atATime)
			for i, p := range points {
				solves.Go(func() (err error) {
					seconds[i], err = solveFromCold(b, highs, t, p)
					return err
				})
			}
			if err := solves.Wait(); err != nil {
				b.Fatalf("%s: %v", t.Name, err)
			}
			whole := float64(len(t.Front)) * stat.Mean(seconds, nil) / atATime
			ratios = append(ratios, whole/res.Run.Seconds)
			fmt.Printf("%-10s cold %.2f s, so %.1f s for %d points; default %.2f s, complete %v; ratio %.1f\n",
				t.Name, seconds, whole, len(t.Front), res.Run.Seconds, res.Complete, whole/res.Run.Seconds)
		}
		fmt.Printf("%s: %.1f times faster (geometric mean of %d), and at least %.1f\n",
			label, stat.GeometricMean(ratios, nil), len(ratios), slices.Min(ratios))
	})
}

// evenlySpaced returns the middle item of each of count equal parts.
func evenlySpaced[T any](items []T, count int) (some []T) {
	count = min(count, len(items))
	for part := range count {
		some = append(some, items[(2*part+1)*len(items)/(2*count)])
	}
	return some
}

// solveFromCold returns the seconds that the solver takes for the least cost within the
// point's makespan, with no start. Building the model is not counted.
func solveFromCold(b *testing.B, s solver.Solver, t refdata.Tariff, p pareto.Point[float64]) (float64, error) {
	m := testkit.Must(model.Build(t.Instance, model.Settings{
		Formulation: model.TimeIndexed,
		Objectives:  []problem.Objective{problem.Cost},
		MaxMakespan: t.Instance.Cap(problem.Makespan, p.X),
	}))
	// Every cost is a multiple of the divisor, so a smaller gap is a proof.
	divisor := t.Instance.Scale(problem.Cost).Float(model.Divisor(t.Instance, problem.Cost))
	limit := time.Duration(setting("CAP", 120)) * time.Second
	began := time.Now()
	res, err := s.Solve(b.Context(), m.MILP, solver.Settings{AbsoluteGap: 0.99 * divisor, TimeLimit: limit})
	seconds := time.Since(began).Seconds()
	switch {
	case err != nil:
		return 0, err
	case res.Status == solver.TimeLimit:
		fmt.Printf("%s: the solve at makespan %v was stopped\n", t.Name, p.X)
	case res.Status != solver.Optimal || res.Objective > p.Y+divisor/2:
		return 0, fmt.Errorf("makespan %v: %v at cost %v, but %v is published", p.X, res.Status, res.Objective, p.Y)
	}
	return seconds, nil
}

// BenchmarkClockSearchTariffs takes each published makespan as a cap, and sets the
// search's least cost within it against the published one.
func BenchmarkClockSearchTariffs(b *testing.B) {
	eachTariffGroup(b, func(label string, group []refdata.Tariff) {
		var means, seconds []float64
		var caps, unmet int
		for _, t := range group {
			res := frontOf(b, t.Instance, onAllCores(limitOr(20)))
			above := percentsAboveFront(res.Coordinates(), t.Front)
			fmt.Printf("%-10s %+.4f%%; %d of %d caps have no schedule; %5.2f s\n",
				t.Name, stat.Mean(above, nil), len(t.Front)-len(above), len(t.Front), res.Run.Seconds)
			if len(above) > 0 {
				means = append(means, stat.Mean(above, nil))
			}
			seconds = append(seconds, res.Run.Seconds)
			caps += len(t.Front)
			unmet += len(t.Front) - len(above)
		}
		fmt.Printf("%s: %+.4f%% from the published costs (mean of %d); %d of %d caps have no schedule; mean %.2f s\n",
			label, stat.Mean(means, nil), len(means), unmet, caps, stat.Mean(seconds, nil))
	})
}

// percentsAboveFront leaves out each reference point whose X none of the points meets.
func percentsAboveFront(points, reference []pareto.Point[float64]) (above []float64) {
	for _, r := range reference {
		for _, p := range slices.Backward(points) {
			if p.X <= r.X {
				above = append(above, percentAbove(p.Y, r.Y))
				break
			}
		}
	}
	return above
}

// BenchmarkClockSearchFronts counts a front of one or two points, which has no area
// in its own box, by the share of its points that are found.
func BenchmarkClockSearchFronts(b *testing.B) {
	var shares []float64
	var single, singleFound int
	for _, c := range chosenFronts(b, refdata.ClockFronts(b)) {
		o := onAllCores(limitOr(2))
		o.Objectives = c.Objectives
		points := frontOf(b, c.Instance, o).Coordinates()
		_, missed := refdata.Compare(points, c.Front)
		found := len(c.Front) - missed
		share := refdata.Share(points, c.Front)
		if len(c.Front) <= 2 {
			share = float64(found) / float64(len(c.Front))
		}
		fmt.Printf("%-36s share %.5f, %d of %d points\n", c.Name, share, found, len(c.Front))
		shares = append(shares, share)
		if len(c.Front) == 1 {
			single++
			singleFound += found
		}
	}
	fmt.Printf("mean share %.5f of %d fronts, the least %.5f; %d of %d one-point fronts are found\n",
		stat.Mean(shares, nil), len(shares), slices.Min(shares), singleFound, single)
}

func BenchmarkClockTardiness(b *testing.B) {
	records := chosen(b, refdata.Tardiness(b), func(r refdata.Record) string { return r.Name })
	reached := 0
	for _, r := range records {
		o := greenfront.Options{Objective: problem.Tardiness, TimeLimit: limitOr(2), Seed: uint64(setting("SEED", 0))}
		res := solveOf(b, r.Load(), o)
		value := float64(res.Points[0].Of(problem.Tardiness))
		fmt.Printf("%-9s %7.0f, best known %7.0f, bound %7.0f, %.2f s\n",
			r.Name, value, r.BestKnown, *res.LowerBound, res.Run.Seconds)
		if value <= r.BestKnown {
			reached++
		}
	}
	fmt.Printf("%d of %d (%.1f%%) are at the best known value\n",
		reached, len(records), 100*float64(reached)/float64(len(records)))
}

// BenchmarkClockLarge plans two weeks of quarter-hour prices. Its peak memory is the
// process's, so run it alone. The gap is the one that the result's table states.
func BenchmarkClockLarge(b *testing.B) {
	var recipes []problem.Recipe
	for seed := range uint64(3) {
		recipes = append(recipes, problem.Recipe{
			Jobs: 250, Machines: 10, Modes: 3, MaxSetup: 49, Seed: seed + 1,
			DueDates: true, Breaks: true, Prices: problem.DayAheadPrices, Horizon: 14 * 24 * 60,
		})
	}
	var points, seconds, gaps []float64
	for _, r := range chosen(b, recipes, problem.Recipe.Name) {
		res := frontOf(b, testkit.Must(problem.Generate(r)), greenfront.Options{TimeLimit: limitOr(30)})
		gap := statedGap(b, res)
		fmt.Printf("%s: %d points in %.1f s; peak so far %d MB; gap at most %.2f%%\n",
			r.Name(), len(res.Points), res.Run.Seconds, peakMegabytes(), gap)
		points = append(points, float64(len(res.Points)))
		seconds = append(seconds, res.Run.Seconds)
		gaps = append(gaps, gap)
	}
	fmt.Printf("at least %.0f points in at most %.1f s and %d MB; mean gap %.1f%%\n",
		slices.Min(points), slices.Max(seconds), peakMegabytes(), stat.Mean(gaps, nil))
}

// statedGap returns the percentage in the table of a front that is not complete.
func statedGap(b *testing.B, res *result.Result) (percent float64) {
	var table strings.Builder
	if err := format.WriteResult(&table, res, format.Table); err != nil {
		b.Fatal(err)
	}
	_, rest, _ := strings.Cut(table.String(), "gap at most ")
	if _, err := fmt.Sscanf(rest, "%f%%", &percent); err != nil {
		b.Errorf("%s states no gap", res.Instance.Name)
	}
	return percent
}
