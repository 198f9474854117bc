package bench

import (
	"errors"
	"fmt"
	"maps"
	"path/filepath"
	"slices"
	"strings"

	"github.com/greenfront/greenfront/internal/files/textio"
)

// Slurm says how to share runs out on a cluster.
type Slurm struct {
	// Program is the path of greenfront on the nodes.
	Program string
	// Shards is the most tasks in the array, and Jobs the runs side by side in each.
	Shards, Jobs int
	// Sbatch is what the user asks of sbatch.
	Sbatch Sbatch
}

// CheckSlurmFolder fails for a folder in which Slurm could not open its logs, and
// so would start no job.
func CheckSlurmFolder(dir string) error {
	path, err := filepath.Abs(dir)
	if err == nil {
		path, err = filepath.EvalSymlinks(path)
	}
	if err == nil && strings.ContainsAny(filepath.ToSlash(path), `%\`) {
		const cause = `Slurm takes % and \ in the path of a log for patterns; name a folder without them`
		err = textio.Describe(path, errors.New(cause)) //nolint:staticcheck // Slurm is a name.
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
	count := min(s.Shards, len(e.runs))
	shardOf := e.deal(count)
	shards := map[int][]*Run{}
	threads := 1
	for _, r := range missing {
		shards[shardOf[r]] = append(shards[shardOf[r]], r)
		threads = max(threads, *r.method.Threads)
	}
	tasks := ranges(slices.Sorted(maps.Keys(shards)))
	if s.Sbatch.throttle > 0 {
		tasks += fmt.Sprint("%", s.Sbatch.throttle)
	}
	if s.Sbatch.indices != "" {
		e.Log("Note: the array is %s, the shards with work left, and not %s.", tasks,
			textio.Printable(s.Sbatch.indices))
	}
	task := e.taskNeeds(shards, s.Jobs)
	if task.minutes == 0 && !s.Sbatch.setsTime {
		e.Log("Note: some runs have no time limit, so a task gets the partition's default time; " +
			"give the plan a time, or use --sbatch=--time=MINUTES.")
	}
	// No user's text goes on an #SBATCH line, whose quoting is not the shell's.
	array := fmt.Sprintf(`#!/bin/sh
#SBATCH --job-name=greenfront
#SBATCH --array=%s
#SBATCH --cpus-per-task=%d
%s#SBATCH --output=shard-%%A-%%a.log
exec %s --jobs=%d --shard="$SLURM_ARRAY_TASK_ID/%d"
`, tasks, threads*s.Jobs, s.Sbatch.directives(task), command, s.Jobs, count)
	summary := fmt.Sprintf(`#!/bin/sh
#SBATCH --job-name=greenfront-summary
%s#SBATCH --output=summary-%%j.log
exec %s --summary
`, s.Sbatch.directives(e.summaryNeeds()), command)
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
