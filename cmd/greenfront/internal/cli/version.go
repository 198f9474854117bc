package cli

import (
	"fmt"
	"runtime"

	"github.com/spf13/cobra"

	"github.com/greenfront/greenfront"
)

func (a *app) versionCommand() *cobra.Command {
	return &cobra.Command{
		Use:     "version",
		Short:   "Print the version",
		Long:    "Print greenfront's version. 'greenfront solvers' gives those of the solvers.",
		Example: "  greenfront version",
		Args:    cobra.NoArgs,
		RunE: func(*cobra.Command, []string) error {
			_, err := fmt.Fprintf(a.stdout, "greenfront %s (%s, %s/%s)\n",
				greenfront.Version(), runtime.Version(), runtime.GOOS, runtime.GOARCH)
			return err
		},
	}
}
