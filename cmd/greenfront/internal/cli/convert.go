package cli

import (
	"errors"
	"os"
	"strings"

	"github.com/spf13/cobra"

	"github.com/greenfront/greenfront/format"
	"github.com/greenfront/greenfront/internal/files/atomicfile"
	"github.com/greenfront/greenfront/internal/files/textio"
	"github.com/greenfront/greenfront/problem"
)

func (a *app) convertCommand() *cobra.Command {
	var (
		instance instanceFlags
		out      instanceOutput
	)
	cmd := &cobra.Command{
		Use:   "convert INPUT [OUTPUT]",
		Short: "Write an instance in another layout, or a result as CSV or a workbook",
		Long: `Convert reads an instance in any layout and writes it in another. The layout
comes from --to, or from the output's name: .json, .xlsx, .csv (one table of
jobs × machines), .txt (Vallada–Ruiz), or a folder of CSV files for a name
with no extension. Add .gz to compress a text layout. Without an output, it
writes to standard output.

A conversion that would lose data is refused, unless --lossy is given.
--price, --tariff and the other flags of the clock become part of the instance.

A JSON result becomes .csv, .xlsx, .json, or a table in .txt.`,
		Example: `  # A filled-in workbook, to edit into your own instance
  greenfront convert testdata/workshop.json workshop.xlsx

  # A folder of CSV files, with a row for each setup
  greenfront convert testdata/workshop.json -o workshop --setups long`,
		Args: cobra.RangeArgs(1, 2),
		RunE: func(cmd *cobra.Command, args []string) error {
			if len(args) == 2 {
				if cmd.Flags().Changed("output") {
					return badInputf("the output is named twice; give OUTPUT or -o")
				}
				out.path = args[1]
			}
			if err := refuseOverwrite(out.path, append(instance.files(), args[0])...); err != nil {
				return err
			}
			in, err := instance.read(a, args[0], false, false)
			if errors.Is(err, format.ErrResultFile) {
				if err := instance.refuse("a result"); err != nil {
					return err
				}
				return a.convertResult(args[0], out)
			}
			if err == nil {
				err = out.check(a)
			}
			if err == nil {
				err = cmd.Context().Err()
			}
			if err != nil {
				return err
			}
			return out.write(a, in)
		},
	}
	out.register(cmd, "write to `PATH`, a file or a folder")
	instance.register(cmd)
	return cmd
}

func (a *app) convertResult(path string, to instanceOutput) error {
	out := resultOutput{path: to.path, format: to.layout}
	if _, err := format.KindOf("." + to.layout); to.lossy || to.setups != "" || to.layout != "" && err != nil {
		return badInputf("%s is a result, which takes --to json, csv or xlsx, and neither --lossy nor --setups",
			textio.Printable(path))
	}
	if _, err := format.KindOf(to.path); err != nil && to.path != "" && to.layout == "" {
		return badInput(err)
	}
	if err := out.check(a); err != nil {
		return err
	}
	res, err := format.ReadResultFile(path)
	if err != nil {
		return badInput(err)
	}
	return out.write(a, res)
}

// instanceOutput is where and how convert and generate write an instance.
type instanceOutput struct {
	path, layout, setups string
	lossy                bool
}

// convertExtensions has the extension of each layout.
var convertExtensions = map[format.Layout]string{
	format.LayoutJSON: ".json", format.LayoutXLSX: ".xlsx", format.LayoutCSV: ".csv", format.LayoutFolder: "",
	format.LayoutValladaRuiz: ".txt", format.LayoutRabadi: ".dat", format.LayoutKeyed: ".dat",
}

func (o *instanceOutput) register(cmd *cobra.Command, usage string) {
	cmd.Flags().StringVarP(&o.path, "output", "o", "", usage)
	choiceFlag(cmd, &o.layout, "to", "the layout (default: by the output's name, or json)",
		"json", "xlsx", "folder", "csv", "vallada-ruiz", "rabadi", "keyed")
	choiceFlag(cmd, &o.setups, "setups", "how a workbook or folder holds the setups (default matrix)", "matrix", "long")
	cmd.Flags().BoolVar(&o.lossy, "lossy", false, "leave out what the layout cannot hold")
}

func (o *instanceOutput) options() format.WriteOptions {
	return format.WriteOptions{Layout: format.Layout(o.layout), LongSetups: o.setups == "long", Lossy: o.lossy}
}

// check settles the layout, and fails if the output cannot be written.
func (o *instanceOutput) check(a *app) error {
	if err := o.settleLayout(); err != nil {
		return err
	}
	switch layout := format.Layout(o.layout); {
	case o.path == "" && (layout == format.LayoutFolder || layout == format.LayoutXLSX && writesToTerminal(a.stdout)):
		return badInputf("--to %s needs an output; name one with -o", layout)
	case o.path == "":
		return nil
	case layout == format.LayoutFolder:
		return badInput(atomicfile.CheckFolder(o.path))
	}
	return badInput(atomicfile.Check(o.path))
}

func (o *instanceOutput) settleLayout() error {
	ext, implied := textio.Ext(o.path), ""
	switch info, err := os.Stat(o.path); {
	case o.path == "" || err == nil && !info.IsDir() && !info.Mode().IsRegular():
		implied = "json"
	case err == nil && info.IsDir() || os.IsPathSeparator(o.path[len(o.path)-1]):
		ext, implied = "", "folder"
	case ext == "" && !strings.HasSuffix(strings.ToLower(o.path), ".gz"):
		implied = "folder"
	case ext == ".txt":
		implied = "vallada-ruiz"
	case ext == ".json" || ext == ".xlsx" || ext == ".csv":
		implied = ext[1:]
		if o.layout != "" && o.layout != implied {
			return badInputf("--to %s conflicts with %s, whose extension means %s",
				o.layout, textio.Printable(o.path), implied)
		}
	}
	if o.layout == "" {
		o.layout = implied
	}
	switch {
	case o.layout == "":
		return badInputf("%s: the extension %q names no layout; choose one with --to", textio.Printable(o.path), ext)
	case o.setups != "" && o.layout != "xlsx" && o.layout != "folder":
		return badInputf("--setups is for the xlsx and folder layouts, not %s", o.layout)
	}
	return nil
}

func (o *instanceOutput) write(a *app, in *problem.Instance) (err error) {
	if o.path == "" {
		err = format.WriteInstance(a.stdout, in, o.options())
	} else {
		err = format.WriteInstanceFile(o.path, in, o.options())
	}
	lost := format.Losses(in, format.Layout(o.layout))
	if err == nil && len(lost) > 0 {
		a.warn("Left out: %s.", strings.Join(lost, ", "))
	}
	return convertError(err)
}

// convertError marks a layout that does not fit as the user's choice.
func convertError(err error) error {
	switch {
	case errors.Is(err, format.ErrLossy):
		return badInputf("%w; use json, xlsx or folder, or allow the loss with --lossy", err)
	case errors.Is(err, errors.ErrUnsupported):
		return badInput(err)
	}
	return err
}
