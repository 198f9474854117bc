package cli

import (
	"github.com/spf13/cobra"

	"github.com/greenfront/greenfront/heuristics/laalns"
	"github.com/greenfront/greenfront/internal/method"
)

// addThesisFlags adds the parameters of the thesis's heuristics, with its defaults.
func (f *runFlags) addThesisFlags(cmd *cobra.Command, isFront bool) {
	flags, t, d := cmd.Flags(), &f.options.Thesis, laalns.DefaultParams()
	t.Params = d
	p := &t.Params
	flags.Float64Var(&p.RemovalShare, "removal-share", d.RemovalShare,
		"q: the `share` of the jobs removed in an iteration")
	flags.IntVar(&p.UpdatePeriod, "update-period", d.UpdatePeriod,
		"K: the iterations between updates of the probabilities")
	flags.Float64Var(&p.RewardBest, "reward-best", d.RewardBest, "a1: the reward for a new best schedule")
	flags.Float64Var(&p.RewardBetter, "reward-better", d.RewardBetter, "a2: the reward for a better schedule")
	flags.Float64Var(&p.RewardAccepted, "reward-accepted", d.RewardAccepted,
		"a3: the reward for a worse one that is accepted")
	flags.Float64Var(&p.Penalty, "penalty", d.Penalty, "b: the penalty for a rejected schedule")
	temperature := "the worsening, as a `share`, that is at first accepted half the time"
	if isFront {
		temperature += "; half as much for mo-alns and mo-lns"
	}
	flags.Float64Var(&p.InitialTemperature, "initial-temperature", d.InitialTemperature, temperature)
	flags.Float64Var(&p.Cooling, "cooling", d.Cooling, "what multiplies the temperature in each iteration")
	flags.Float64Var(&p.Greediness, "greediness", d.Greediness,
		"the `share` of best candidates that semi-greedy steps draw from")
	if isFront {
		flags.IntVar(&t.Subproblems, "subproblems", 50, "S: how many weight vectors")
		flags.IntVar(&t.Neighbors, "neighbors", 2, "T: the size of a vector's neighbourhood")
		flags.IntVar(&t.Generations, "generations", 50, "G: how many generations")
		flags.Var(durationFlag{&t.SubproblemTime}, "subproblem-time",
			"the time for one visit to a subproblem (default: 20ms a job, shortened to fit the time limit)")
		cmd.MarkFlagsMutuallyExclusive("subproblem-time", "iterations")
	} else {
		flags.Float64Var(&p.ConstructionShare, "construction-share", d.ConstructionShare,
			"the `share` of the run spent on first schedules")
	}
	flags.StringVar(&f.trace, "trace", "",
		"write the objective and the operators' probabilities over time to a CSV `FILE`")
}

// settleThesisFlags gives the method its own default temperature.
func (f *runFlags) settleThesisFlags(cmd *cobra.Command) {
	if params := method.Named(f.options.Method).Params; params != nil && !cmd.Flags().Changed("initial-temperature") {
		f.options.Thesis.Params.InitialTemperature = params().InitialTemperature
	}
}
