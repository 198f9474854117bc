package bench

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"maps"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/greenfront/greenfront/internal/textio"
)

// Slurm says how to share runs out on a cluster.
type Slurm struct {
	// Program is the path of greenfront on the nodes.
	Program string
	// Shards is the most tasks in the array, and Jobs the runs side by side in each.
	Shards, Jobs int
	// Options are further arguments for sbatch.
	Options []string
}

// CheckSlurmFolder fails for a folder in which Slurm could not open its logs, and
// so would start no job.
func CheckSlurmFolder(dir string) error {
	path, err := filepath.Abs(dir)
	if err == nil {
		path, err = filepath.EvalSymlinks(path)
	}
	if err == nil && strings.ContainsAny(filepath.ToSlash(path), `%\`) {
		err = textio.Describe(path, errors.New(`Slurm takes % and \ in the path of a log for patterns; name a folder without them`)) //nolint:staticcheck // Slurm is a name.
	}
	return err
}

// WriteSlurm writes array.sh, whose tasks are the shards that hold the missing
// runs, and summary.sh. It returns their folder.
func (e *Experiment) WriteSlurm(s Slurm, missing []*Run) (string, error) {
	command, err := e.benchCommand(s.Program)
	if err != nil {
		return "", err
	}
	count, threads, needed := min(s.Shards, len(e.runs)), 1, map[int]bool{}
	shards := e.deal(count)
	for _, r := range missing {
		needed[shards[r]], threads = true, max(threads, *r.method.Threads)
	}
	// No user's text goes on an #SBATCH line, whose quoting is not the shell's.
	array := fmt.Sprintf(`#!/bin/sh
#SBATCH --job-name=greenfront
#SBATCH --array=%s
#SBATCH --cpus-per-task=%d
#SBATCH --output=shard-%%A-%%a.log
exec %s --jobs=%d --shard="$SLURM_ARRAY_TASK_ID/%d"
`, ranges(slices.Sorted(maps.Keys(needed))), threads*s.Jobs, command, s.Jobs, count)
	summary := fmt.Sprintf(`#!/bin/sh
#SBATCH --job-name=greenfront-summary
#SBATCH --output=summary-%%j.log
exec %s --summary
`, command)
	return filepath.Join(e.dir, slurmFolder), errors.Join(
		e.write(filepath.Join(slurmFolder, "array.sh"), []byte(array)),
		e.write(filepath.Join(slurmFolder, "summary.sh"), []byte(summary)))
}

// benchCommand returns a shell command for this experiment that works from any folder.
func (e *Experiment) benchCommand(program string) (string, error) {
	command := shellQuote(program) + " bench"
	for _, arg := range [][2]string{{"", e.plan.path}, {"--output=", e.dir}, {"--data=", e.data}} {
		if arg[1] == "" {
			continue
		}
		path, err := filepath.Abs(arg[1])
		if err != nil {
			return "", err
		}
		command += " " + arg[0] + shellQuote(path)
	}
	return command, nil
}

func shellQuote(text string) string { return "'" + strings.ReplaceAll(text, "'", `'\''`) + "'" }

// ranges spells rising numbers as 1-3,7.
func ranges(numbers []int) string {
	var parts []string
	for last := 0; last < len(numbers); last++ {
		first := last
		for last+1 < len(numbers) && numbers[last+1] == numbers[last]+1 {
			last++
		}
		part := fmt.Sprint(numbers[first])
		if last > first {
			part += fmt.Sprint("-", numbers[last])
		}
		parts = append(parts, part)
	}
	return strings.Join(parts, ",")
}

// Submit submits the scripts in dir, and returns the two jobs' numbers. The
// summary follows the array however its tasks end.
func (s Slurm) Submit(ctx context.Context, dir string) (array, summary string, err error) {
	if array, err = s.sbatch(ctx, dir, "array.sh"); err != nil {
		return "", "", err
	}
	if summary, err = s.sbatch(ctx, dir, "--dependency=afterany:"+array, "summary.sh"); err != nil {
		err = fmt.Errorf("the runs are job %s, but their summary was not submitted; make it later with --summary: %w", array, err)
	}
	return array, summary, err
}

var jobNumber = regexp.MustCompile(`(?m)^(\d+)(;.*)?$`)

func (s Slurm) sbatch(ctx context.Context, dir string, args ...string) (string, error) {
	var stderr bytes.Buffer
	cmd := exec.CommandContext(ctx, "sbatch", slices.Concat([]string{"--parsable"}, s.Options, args)...)
	cmd.Dir, cmd.Stderr = dir, &stderr
	stdout, err := cmd.Output()
	if errors.Is(err, exec.ErrNotFound) {
		return "", errors.New("there is no sbatch here; run this on the cluster's login node, or share the work out with --shard")
	} else if err != nil {
		return "", fmt.Errorf("sbatch failed (%w): %s", err, textio.Printable(strings.Join(strings.Fields(stderr.String()), " ")))
	}
	if m := jobNumber.FindSubmatch(stdout); m != nil {
		return string(m[1]), nil
	}
	return "", fmt.Errorf("sbatch gave no job number, but %q", stdout)
}
