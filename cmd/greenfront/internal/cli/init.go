package cli

import (
	"os"
	"time"

	"github.com/spf13/cobra"

	"github.com/greenfront/greenfront/format"
	"github.com/greenfront/greenfront/internal/files/atomicfile"
	"github.com/greenfront/greenfront/internal/files/textio"
)

func (a *app) initCommand() *cobra.Command {
	return &cobra.Command{
		Use:   "init FILE.xlsx",
		Short: "Write a workbook to type your own shop into",
		Long: `Init writes a small shop whose plan starts next Monday: orders, rates,
changeovers, machines, shifts, downtime and a tariff. Each sheet says what it
holds. A name with no extension gives a folder of CSV files.`,
		Example: `  greenfront init plant.xlsx
  greenfront front plant.xlsx`,
		Args: cobra.ExactArgs(1),
		RunE: func(_ *cobra.Command, args []string) error { return a.initRun(args[0]) },
	}
}

func (a *app) initRun(path string) error {
	layout, check := format.LayoutXLSX, atomicfile.Check
	switch info, err := os.Stat(path); {
	case err == nil && !info.IsDir():
		return badInputf("%s is there already; give a new name", textio.Printable(path))
	case textio.Ext(path) == "":
		layout, check = format.LayoutFolder, atomicfile.CheckFolder
	case textio.Ext(path) != ".xlsx":
		return badInputf("%s: the name must end in .xlsx, or have no extension", textio.Printable(path))
	}
	if err := check(path); err != nil {
		return badInput(err)
	}
	now := time.Now()
	if err := format.WriteTemplate(path, layout, now.AddDate(0, 0, 7-(int(now.Weekday())+6)%7)); err != nil {
		return err
	}
	a.warn("Wrote %s. Type over its examples, and then run: greenfront front %[1]s", textio.Printable(path))
	return nil
}
