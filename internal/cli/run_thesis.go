package cli

import "github.com/spf13/cobra"

func (f *runFlags) addThesisFlags(*cobra.Command, bool) {}

func ignoredThesisFlag(_, _ string) bool { return false }
