package cli

import (
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"
)

// takeStandardInput replaces an input named "-" by a copy of standard input in a file. Layouts
// are told apart by reading a file more than once, which a pipe does not allow.
func (a *app) takeStandardInput(cmd *cobra.Command, args []string) error {
	inputs := args
	switch cmd.Name() {
	case "convert":
		inputs = args[:1]
		if len(args) == 2 && args[1] == "-" {
			args[1] = "" // standard output
		}
	case "init", "bench", "help":
		return nil
	}
	var places []func(path string) error
	for at := range slices.All(inputs) {
		if inputs[at] == "-" {
			places = append(places, func(path string) error { inputs[at] = path; return nil })
		}
	}
	for _, name := range []string{"start", "instance", "price", "carbon"} {
		if flag := cmd.Flags().Lookup(name); flag != nil && flag.Value.String() == "-" {
			places = append(places, flag.Value.Set)
		}
	}
	if len(places) > 1 {
		return badInputf("only one input can be -, standard input")
	}
	if len(places) == 0 {
		return nil
	}
	if err := a.copyStandardInput(); err != nil {
		return fmt.Errorf("standard input: %w", err)
	}
	return places[0](a.stdinCopy)
}

func (a *app) copyStandardInput() error {
	dir, err := os.MkdirTemp("", "greenfront")
	if err != nil {
		return err
	}
	a.stdinCopy = filepath.Join(dir, "stdin")
	f, err := os.Create(a.stdinCopy)
	if err != nil {
		return err
	}
	_, err = io.Copy(f, os.Stdin)
	return errors.Join(err, f.Close())
}

// withoutCopy names standard input in a text, and not the copy of it.
func (a *app) withoutCopy(text string) string {
	if a.stdinCopy == "" {
		return text
	}
	return strings.ReplaceAll(text, a.stdinCopy, "standard input")
}

func (a *app) removeCopy() {
	if a.stdinCopy != "" {
		_ = os.RemoveAll(filepath.Dir(a.stdinCopy)) // it is only a temporary file
	}
}
