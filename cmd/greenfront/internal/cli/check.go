package cli

import (
	"errors"

	"github.com/spf13/cobra"

	"github.com/greenfront/greenfront/cmd/greenfront/internal/exchange"
)

func (a *app) checkCommand() *cobra.Command {
	var out resultOutput
	var instance instanceFlags
	cmd := &cobra.Command{
		Use:   "check INSTANCE SOLUTION",
		Short: "Rebuild and evaluate schedules, and name any rule that they break",
		Long: `Check evaluates every schedule in SOLUTION exactly, and compares the values that
the file claims. SOLUTION is one of:

  - a JSON result of greenfront;
  - a list from 'show', or one typed by hand, with a machine and a job in each row;
  - a solution file of Gurobi, CPLEX, HiGHS or CBC, for a model from 'export',
    with one solution or a pool;
  - a schedule in the Vallada–Ruiz solution layout;
  - a folder from 'export --subproblems' with NAME.sol beside each model, which
    becomes a front.

Give the instance the same --price, --step and other such flags as when the
solution was made, and --tariff if that asked for the cost of a keyed file.

It checks schedules, not proofs, so its result marks nothing as proven.
The exit code is 1 for a broken rule or a false claim, and 2 for a file that
cannot be read or holds no schedule.`,
		Example: `  greenfront front testdata/workshop.json -o front.json
  greenfront check testdata/workshop.json front.json`,
		Args: cobra.ExactArgs(2),
		RunE: func(_ *cobra.Command, args []string) error { return a.checkRun(args[0], args[1], &instance, &out) },
	}
	out.register(cmd)
	instance.register(cmd)
	return cmd
}

func (a *app) checkRun(instance, solution string, flags *instanceFlags, out *resultOutput) error {
	if err := out.check(a, append(flags.files(), instance, solution)...); err != nil {
		return err
	}
	in, err := flags.read(a, instance, false, false)
	if err != nil {
		return err
	}
	res, err := exchange.Check(in, solution)
	if _, violated := errors.AsType[*exchange.ViolationError](err); err != nil && !violated {
		return badInput(err)
	}
	if res == nil {
		return err
	}
	flags.record(res)
	return errors.Join(err, out.write(a, res))
}
