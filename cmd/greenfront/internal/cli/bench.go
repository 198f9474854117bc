package cli

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"

	"github.com/greenfront/greenfront/cmd/greenfront/internal/bench"
	"github.com/greenfront/greenfront/internal/files/textio"
)

func init() { bench.FollowParent() }

type benchFlags struct {
	*app
	dir, data, shard       string
	cluster                bench.Slurm
	sbatch                 []string
	slurm, summary, dryRun bool
	quiet                  bool
}

func (a *app) benchCommand() *cobra.Command {
	f := &benchFlags{app: a}
	cmd := &cobra.Command{
		Use:   "bench PLAN -o DIR",
		Short: "Run instances × methods × seeds, and summarise the results",
		Long: `Bench does every run of a plan, keeps one result file for each, and writes
tables, statistical tests and plots to DIR/summary.

Stop it at any time: the same command does only what is missing, also after a
change to the plan or to an instance. A failed run does not stop the rest.
The folder plans/ has the thesis's experiments, and docs/experiments.md
describes plan files.`,
		Example: `  greenfront bench plans/example.toml -o results --jobs 2
  greenfront bench plans/example.toml -o results --shard 1/4
  greenfront bench plans/example.toml -o results --summary`,
		Args: cobra.ExactArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error { return f.run(cmd, args[0]) },
	}
	flags := cmd.Flags()
	flags.SortFlags = false
	flags.StringVarP(&f.dir, "output", "o", "", "keep the results in `DIR`")
	flags.StringVar(&f.data, "data", "", "find the plan's files in `DIR` (default: beside the plan)")
	flags.IntVarP(&f.cluster.Jobs, "jobs", "j", 1, "how many runs go side by side")
	flags.StringVar(&f.shard, "shard", "", "do only share `K/N` of the runs, and no summary")
	flags.BoolVar(&f.summary, "summary", false, "run nothing, and summarise the results so far")
	flags.BoolVar(&f.dryRun, "dry-run", false,
		"check the plan and list the missing runs; with --slurm, write the scripts but do not submit them")
	flags.BoolVar(&f.slurm, "slurm", false, "submit the missing runs as a Slurm job array, and a summary job after it")
	flags.IntVar(&f.cluster.Shards, "shards", 100, "the most tasks in the job array")
	flags.StringArrayVar(&f.sbatch, "sbatch", nil,
		"pass an `OPTION` to sbatch, as in --sbatch=--time=4:00:00; may be repeated")
	flags.BoolVarP(&f.quiet, "quiet", "q", false, "print no line for a run that succeeds")
	// These fail only for an unknown flag.
	_ = errors.Join(cmd.MarkFlagRequired("output"), cmd.MarkFlagDirname("output"), cmd.MarkFlagDirname("data"))
	return cmd
}

func (f *benchFlags) check(cmd *cobra.Command) (shard bench.Shard, err error) {
	given := cmd.Flags().Changed
	for _, name := range []string{"jobs", "shard", "slurm", "dry-run", "quiet"} {
		if f.summary && given(name) {
			return shard, fmt.Errorf("--%s does nothing with --summary", name)
		}
	}
	f.cluster.Sbatch, err = bench.ParseSbatch(f.sbatch)
	if err != nil {
		return shard, err
	}
	switch {
	case f.dir == "":
		err = errors.New("-o needs the name of a folder")
	case f.cluster.Jobs < 1 || f.cluster.Shards < 1:
		err = errors.New("--jobs and --shards must be above 0")
	case !f.slurm && (given("shards") || given("sbatch")):
		err = errors.New("--shards and --sbatch do nothing without --slurm")
	case f.dryRun && given("sbatch"):
		err = errors.New("--sbatch does nothing with --dry-run, which submits nothing")
	case f.slurm && given("shard"):
		err = errors.New("--slurm makes its own shards; set their number with --shards")
	case given("shard"):
		return bench.ParseShard(f.shard)
	}
	return shard, err
}

func (f *benchFlags) run(cmd *cobra.Command, path string) error {
	ctx := cmd.Context()
	shard, err := f.check(cmd)
	if err != nil {
		return badInput(err)
	}
	plan, err := bench.ReadPlan(path, benchUsage{})
	if err != nil {
		return badInput(err)
	}
	e, err := bench.New(ctx, plan, f.data, f.dir)
	if ctx.Err() != nil {
		return ctx.Err()
	} else if err != nil {
		return badInput(err)
	}
	e.Log, e.Quiet = f.warn, f.quiet
	if _, err := os.Stat(f.dir); f.summary && err != nil {
		return badInput(textio.Describe(f.dir, textio.Cause(err)))
	}
	if !f.dryRun || f.slurm {
		release, err := e.Open()
		if err != nil {
			return badInput(err)
		}
		defer release()
	}
	if f.summary {
		return f.summarize(ctx, e)
	}
	return f.complete(ctx, e, shard)
}

// complete sees to the missing runs: it lists them, submits them or does them.
func (f *benchFlags) complete(ctx context.Context, e *bench.Experiment, shard bench.Shard) error {
	missing, total, err := e.Missing(ctx, shard)
	if err != nil {
		return err
	}
	f.cluster.Program, err = os.Executable()
	if err != nil {
		return err
	}
	f.warn("%d of %d runs are done; %d to do.", total-len(missing), total, len(missing))
	switch {
	case f.slurm && len(missing) > 0:
		return f.submit(ctx, e, missing)
	case f.dryRun:
		for _, r := range missing {
			fmt.Fprintf(f.stdout, "%v: %s\n", r, r.Command())
		}
		return nil
	}
	failed, err := e.Execute(ctx, f.cluster.Program, missing, f.cluster.Jobs)
	if ctx.Err() != nil {
		return errors.New("interrupted; finished runs are kept, and the same command does the rest")
	} else if err != nil {
		return err
	}
	if shard.N == 0 && failed < total {
		err = f.summarize(ctx, e)
	} else if failed == 0 {
		f.warn("Shard %d/%d is done. When all are, make the summary with --summary.", shard.K, shard.N)
	}
	if failed > 0 {
		err = errors.Join(err,
			fmt.Errorf("%d of %d runs failed; each has a .log file under %s, and the same command tries them again",
				failed, total, textio.Printable(filepath.Join(f.dir, "runs"))))
	}
	return err
}

func (f *benchFlags) summarize(ctx context.Context, e *bench.Experiment) error {
	page, lacking, err := e.Summarize(ctx)
	if errors.Is(err, bench.ErrNoResults) {
		return badInput(err)
	} else if err != nil {
		return err
	}
	if lacking > 0 {
		f.warn("Warning: the summary is incomplete; it lacks %d run(s).", lacking)
	}
	fmt.Fprintln(f.stdout, textio.Printable(page))
	return nil
}

func (f *benchFlags) submit(ctx context.Context, e *bench.Experiment, missing []*bench.Run) error {
	folder := filepath.Dir(f.cluster.Program)
	if filepath.Base(folder) == "exe" && strings.Contains(folder, "go-build") {
		return badInputf("a program made by go run is gone when the jobs start; " +
			"build greenfront where the nodes can reach it")
	}
	if err := bench.CheckSlurmFolder(f.dir); err != nil {
		return badInput(err)
	}
	dir, err := e.WriteSlurm(f.cluster, missing)
	if err != nil {
		return err
	}
	if f.dryRun {
		fmt.Fprintf(f.stdout, "Wrote array.sh and summary.sh in %s.\n", textio.Printable(dir))
		return nil
	}
	array, summary, err := f.cluster.Sbatch.Submit(ctx, dir)
	if err == nil {
		fmt.Fprintf(f.stdout, "Submitted job array %v and summary job %v; their logs go to %s.\n",
			array, summary, textio.Printable(dir))
	}
	return err
}
