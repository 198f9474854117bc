package cli

import (
	"github.com/spf13/cobra"

	"github.com/greenfront/greenfront"
)

func (a *app) solveCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "solve INSTANCE",
		Short: "Find one best schedule, with or without caps",
		Long: `Minimise the makespan or the energy, within optional caps on either.

The default method proves the optimum where the built-in exact engine can
finish, and otherwise searches for a few seconds. Every answer comes with a
lower bound, and is called proven only when it meets that bound.`,
		Example: `  greenfront solve testdata/workshop.json
  greenfront solve testdata/workshop.json --objective energy --max-makespan 150
  greenfront solve testdata/workshop.json --method milp --solver cbc --max-energy 330`,
		Args: cobra.ExactArgs(1),
	}
	f := a.newRunFlags(cmd, greenfront.SolveMethods())
	f.objective = "makespan"
	objectiveFlag(cmd, &f.objective)
	cmd.Flags().Var(capFlag{&f.options.MaxEnergy}, "max-energy", "use at most this many `kWh`")
	cmd.Flags().Var(capFlag{&f.options.MaxMakespan}, "max-makespan", "finish within this many `minutes`")
	f.addThesisFlags(cmd, false)
	f.finish(cmd)
	return cmd
}
