package bench

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/greenfront/greenfront/internal/files/textio"
)

// arrayVariable is --array in the environment. By sbatch(1), a variable overrides
// a script's #SBATCH lines, and an option overrides both.
const arrayVariable = "SBATCH_ARRAY_INX"

// Sbatch is what the user asks of sbatch, by options or in the environment.
type Sbatch struct {
	options  []string // for both jobs, so without --array
	throttle int      // the most tasks at a time, or 0
	indices  string   // what stood before the throttle

	setsTime, setsMemory bool
}

// These match an option as getopt_long does. A long one may be cut short while it
// is unambiguous, and a short one may follow others that take no value.
var (
	arrayOption  = regexp.MustCompile(`(?s)^(?:--ar(?:r|ra|ray)?(?:[= ]|$)|-([HOQsvW]*)a)(.*)$`)
	timeOption   = regexp.MustCompile(`^(--time=|-[HOQsvW]*t)`)
	memoryOption = regexp.MustCompile(`^--mem(-per-[cg]p?u?)?=`)
)

// ParseSbatch reads the values of --sbatch, and sbatch's environment variables.
// It fails on a word that is no option, and on an array without a throttle.
func ParseSbatch(words []string) (Sbatch, error) {
	isSet := func(variable string) bool { return os.Getenv(variable) != "" }
	s := Sbatch{
		setsTime:   isSet("SBATCH_TIMELIMIT"),
		setsMemory: isSet("SBATCH_MEM_PER_NODE") || isSet("SBATCH_MEM_PER_CPU") || isSet("SBATCH_MEM_PER_GPU"),
	}
	array, source := os.Getenv(arrayVariable), ""
	if array != "" {
		source = fmt.Sprintf("%s=%q", arrayVariable, array)
	}
	for at := 0; at < len(words); at++ {
		word := words[at]
		if match := arrayOption.FindStringSubmatch(word); match != nil {
			if switches := match[1]; switches != "" {
				s.options = append(s.options, "-"+switches)
			}
			array = match[2]
			if array == "" && at+1 < len(words) && !strings.HasPrefix(words[at+1], "-") {
				at++
				array = words[at]
				word += " " + array
			}
			source = fmt.Sprintf("--sbatch %q", word)
			continue
		}
		if !strings.HasPrefix(word, "-") || word == "-" || word == "--" {
			return s, fmt.Errorf("--sbatch %q: give an option and its value as one word, "+
				"as in --sbatch=--time=4:00:00", word)
		}
		s.options = append(s.options, word)
		s.setsTime = s.setsTime || timeOption.MatchString(word)
		s.setsMemory = s.setsMemory || memoryOption.MatchString(word)
	}
	if source == "" {
		return s, nil
	}
	if err := s.setArray(array); err != nil {
		return s, fmt.Errorf("%s: %w", source, err)
	}
	return s, nil
}

// setArray takes the throttle from a value such as 1-100%4.
func (s *Sbatch) setArray(value string) error {
	indices, throttle, found := strings.Cut(strings.TrimSpace(value), "%")
	if !found {
		return errors.New("the array's tasks are the shards with work left, so they cannot be chosen; " +
			"set their number with --shards, or how many run at a time with --sbatch=--array=%N")
	}
	most, err := strconv.ParseInt(throttle, 10, 32)
	if err != nil || most < 1 {
		return errors.New("after % comes the most tasks that run at a time, a whole number above 0")
	}
	s.indices, s.throttle = indices, int(most)
	return nil
}

// directives returns the #SBATCH lines for what the user has not asked for. An
// option would override its own line, but the three for memory exclude each other.
func (s Sbatch) directives(n needs) string {
	lines := ""
	if n.minutes > 0 && !s.setsTime {
		lines += fmt.Sprintf("#SBATCH --time=%d\n", n.minutes)
	}
	if !s.setsMemory {
		lines += fmt.Sprintf("#SBATCH --mem=%dM\n", (n.bytes+1<<20-1)>>20)
	}
	return lines
}

// A Job is what sbatch submitted. Its number means something only on its cluster,
// which is empty for the local one.
type Job struct{ number, cluster string }

func (j Job) String() string {
	if j.cluster == "" {
		return j.number
	}
	return j.number + " on cluster " + textio.Printable(j.cluster)
}

// Submit submits the scripts in dir. The summary follows the array, on the same
// cluster, however its tasks end.
func (s Sbatch) Submit(ctx context.Context, dir string) (array, summary Job, err error) {
	array, err = s.submit(ctx, dir, "array.sh")
	if err != nil {
		return Job{}, Job{}, err
	}
	// These come after the user's options, and so replace them.
	args := []string{"--dependency=afterany:" + array.number}
	if array.cluster != "" {
		args = append(args, "--clusters="+array.cluster)
	}
	summary, err = s.submit(ctx, dir, append(args, "summary.sh")...)
	if err != nil {
		err = fmt.Errorf("the runs are job %v, but their summary was not submitted; "+
			"make it later with --summary: %w", array, err)
	}
	return array, summary, err
}

// parsableJob matches the line of --parsable: a number, and perhaps a cluster.
var parsableJob = regexp.MustCompile(`(?m)^(\d+)(?:;(.*))?$`)

func (s Sbatch) submit(ctx context.Context, dir string, args ...string) (Job, error) {
	var stderr bytes.Buffer
	cmd := exec.CommandContext(ctx, "sbatch", slices.Concat([]string{"--parsable"}, s.options, args)...)
	cmd.Dir, cmd.Stderr = dir, &stderr
	cmd.Env = slices.DeleteFunc(cmd.Environ(), func(v string) bool { return strings.HasPrefix(v, arrayVariable+"=") })
	stdout, err := cmd.Output()
	if errors.Is(err, exec.ErrNotFound) {
		return Job{}, errors.New("there is no sbatch here; " +
			"run this on the cluster's login node, or share the work out with --shard")
	} else if err != nil {
		said := strings.Join(strings.Fields(stderr.String()), " ")
		return Job{}, fmt.Errorf("sbatch failed (%w): %s", err, textio.Printable(said))
	}
	match := parsableJob.FindSubmatch(stdout)
	if match == nil {
		return Job{}, fmt.Errorf("sbatch gave no job number, but %q", stdout)
	}
	return Job{number: string(match[1]), cluster: string(match[2])}, nil
}
