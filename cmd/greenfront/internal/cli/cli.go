// Package cli is the greenfront command line: one file for each command.
package cli

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/signal"
	"syscall"
	"time"

	"github.com/spf13/cobra"
)

// The exit codes.
const (
	exitResult      = 0
	exitFailure     = 1
	exitUsage       = 2
	exitInfeasible  = 3
	exitInterrupted = 130
)

// Main runs the process's command line and returns its exit code.
func Main() int {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM, syscall.SIGHUP)
	defer stop()
	// Saving takes a moment. If it drags on, another signal ends the process.
	context.AfterFunc(ctx, func() { time.AfterFunc(5*time.Second, stop) })
	return Run(ctx, os.Args[1:], os.Stdout, os.Stderr)
}

// Run runs one command line and returns its exit code. The end of ctx is an
// interrupt.
func Run(ctx context.Context, args []string, stdout, stderr io.Writer) int {
	a := &app{stdout: stdout, stderr: stderr}
	defer a.removeCopy()
	root := a.rootCommand()
	root.SetArgs(args)
	cmd, err := root.ExecuteContextC(ctx)
	if err == nil {
		return exitResult
	}
	a.warn("greenfront: %v", err)
	if coded, ok := errors.AsType[*exitError](err); ok {
		return coded.code
	}
	switch {
	case !a.started:
		fmt.Fprintf(stderr, "See '%s --help'.\n", cmd.CommandPath())
		return exitUsage
	case ctx.Err() != nil:
		return exitInterrupted
	}
	return exitFailure
}

// app is what the commands share.
type app struct {
	stdout, stderr io.Writer
	stdinCopy      string // a file, if an input is standard input
	started        bool   // the arguments and flags were accepted
}

func (a *app) rootCommand() *cobra.Command {
	root := &cobra.Command{
		Use:           "greenfront",
		Short:         "Pareto fronts of schedules on parallel machines, and of any MILP",
		Example:       "  greenfront front testdata/workshop.json",
		SilenceErrors: true,
		SilenceUsage:  true,
		PersistentPreRunE: func(cmd *cobra.Command, args []string) error {
			if err := errors.Join(cmd.ValidateRequiredFlags(), cmd.ValidateFlagGroups()); err != nil {
				return err
			}
			a.started = true
			return a.takeStandardInput(cmd, args)
		},
	}
	groupFlagsInHelp(root)
	root.SetOut(a.stdout)
	root.SetErr(a.stderr)
	root.AddCommand(
		a.initCommand(), a.frontCommand(), a.solveCommand(), a.showCommand(), a.exportCommand(), a.checkCommand(),
		a.generateCommand(), a.convertCommand(), a.compareCommand(), a.reportCommand(),
		a.explainCommand(), a.benchCommand(), a.solversCommand(), a.versionCommand(),
	)
	return root
}

// warn prints one line to standard error.
func (a *app) warn(format string, args ...any) {
	fmt.Fprintln(a.stderr, a.withoutCopy(fmt.Sprintf(format, args...)))
}

// An exitError chooses the exit code; any other error is a failure.
type exitError struct {
	code int
	error
}

func (e *exitError) Unwrap() error { return e.error }

// badInput marks err, unless nil, as the fault of a flag, argument or file.
func badInput(err error) error {
	if err == nil {
		return nil
	}
	return &exitError{exitUsage, err}
}

// badInputf is badInput with a new message.
func badInputf(format string, args ...any) error { return badInput(fmt.Errorf(format, args...)) }
