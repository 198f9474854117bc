package cli

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/greenfront/greenfront/internal/method"
)

// benchUsage checks a plan's flags with front and solve themselves.
type benchUsage struct{}

// benchReserved says why a plan may not hold a flag.
var benchReserved = map[string]string{
	"seed":       "use the key seeds",
	"time-limit": "use the key time",
	"threads":    "use the key threads",
	"output":     "bench names the result files",
	"format":     "bench names the result files",
	"help":       "it makes no result",
	"start":      "a schedule fits only one instance",
	"checkpoint": "all runs would share the file",
	"trace":      "all runs would share the file",
	"solver-log": "all runs would share the log",
}

func (benchUsage) command(name string) *cobra.Command {
	a := &app{stdout: io.Discard, stderr: io.Discard}
	cmd := a.solveCommand()
	if name == "front" {
		cmd = a.frontCommand()
	}
	cmd.SilenceErrors, cmd.SilenceUsage = true, true
	cmd.InitDefaultHelpFlag()
	return cmd
}

func (u benchUsage) Seeded(command string, flags []string) (seeded bool, err error) {
	cmd := u.command(command)
	if err := cmd.ParseFlags(flags); err != nil {
		return false, fmt.Errorf(`%w; flags are listed as in ["--method", "exact"]`, err)
	}
	if cmd.Flags().NArg() > 0 || cmd.Flags().ArgsLenAtDash() >= 0 {
		return false, fmt.Errorf("%q is no flag; a switch takes its value as in --polish=false",
			cmp.Or(cmd.Flags().Arg(0), "--"))
	}
	cmd.Flags().Visit(func(flag *pflag.Flag) {
		if reason := benchReserved[flag.Name]; reason != "" {
			err = fmt.Errorf("--%s cannot be in a plan: %s", flag.Name, reason)
		}
	})
	return method.Named(cmd.Flag("method").Value.String()).Uses("seed"), cmp.Or(err, cmd.ValidateFlagGroups())
}

// Check starts the command on an instance of one job, already interrupted, so
// that it makes all its own checks and does no work.
func (u benchUsage) Check(command string, flags []string) error {
	dir, err := os.MkdirTemp("", "greenfront-")
	if err != nil {
		return err
	}
	defer os.RemoveAll(dir) //nolint:errcheck // The check does not depend on it.
	path := filepath.Join(dir, "instance.json")
	if err := os.WriteFile(path, []byte(`{"processing": [[1]], "power": [1]}`), 0o600); err != nil {
		return err
	}
	ctx, cancel := context.WithCancel(context.Background())
	cancel()
	cmd := u.command(command)
	cmd.SetArgs(append([]string{path, "--quiet"}, flags...))
	if exit, ok := errors.AsType[*exitError](cmd.ExecuteContext(ctx)); ok && exit.code == exitUsage {
		return errors.New(strings.TrimPrefix(exit.Error(), path+": "))
	}
	return nil
}
