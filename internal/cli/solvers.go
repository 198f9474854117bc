package cli

import "github.com/spf13/cobra"

func (a *app) solversCommand() *cobra.Command { return &cobra.Command{Use: "solvers", Hidden: true} }
