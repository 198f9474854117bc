package cli

import "github.com/spf13/cobra"

func (a *app) frontCommand() *cobra.Command { return &cobra.Command{Use: "front", Hidden: true} }
