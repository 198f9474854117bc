package bench

import (
	"cmp"
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"io/fs"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/greenfront/greenfront/format"
	"github.com/greenfront/greenfront/internal/files/textio"
	"github.com/greenfront/greenfront/result"
)

// An Experiment is a plan's runs, and the folder that keeps their results.
type Experiment struct {
	// Log receives a line of news at a time.
	Log func(format string, args ...any)
	// Quiet leaves the runs that succeed out of the news.
	Quiet bool

	plan      *Plan
	dir, data string
	instances []*instance
	runs      []*Run // by instance, method and seed
}

// A Run is one method on one instance with one seed.
type Run struct {
	// Path is that of the result, within the folder. It holds a hash of the
	// instance's numbers and the flags, so a change to either makes a new run.
	Path string

	instance *instance
	method   *Method
	seed     uint64
	flags    []string
	hash     string
}

// New lists the runs of a plan. Its files are under data, unless that is empty.
// Every error is the fault of the input, and nothing is written.
func New(ctx context.Context, p *Plan, data, dir string) (*Experiment, error) {
	e := &Experiment{Log: func(string, ...any) {}, plan: p, dir: dir, data: data}
	err := p.placeFiles(data)
	namesFile := func(m Method) bool { return len(m.fileFlags()) > 0 }
	switch {
	case err != nil:
	case data != "" && p.Instances.Set != "" && p.BestKnown.File == "" && !slices.ContainsFunc(p.Methods, namesFile):
		err = errors.New("it names no file, so --data does nothing")
	case p.Instances.Set != "":
		e.instances, err = p.generateInstances()
	default:
		e.instances, err = p.readInstances(ctx, data)
	}
	if err == nil && p.BestKnown.File != "" {
		folder, rest := p.resolve(p.BestKnown.File, data)
		err = p.BestKnown.read(filepath.Join(folder, rest), e.instances)
	}
	if err != nil {
		return nil, textio.Describe(p.path, err)
	}
	slices.SortFunc(e.instances, func(a, b *instance) int {
		return cmp.Or(a.jobs-b.jobs, a.machines-b.machines, strings.Compare(a.name, b.name))
	})
	for _, in := range e.instances {
		for i := range p.Methods {
			m := &p.Methods[i]
			if err := in.checkObjectives(m); err != nil {
				return nil, textio.Describe(cmp.Or(in.path, in.name), err)
			}
			for _, seed := range m.Seeds {
				e.runs = append(e.runs, newRun(in, m, seed))
			}
		}
	}
	return e, nil
}

// newRun names the run. Folders of results outlive releases, so the hash and
// the name must not change.
func newRun(in *instance, m *Method, seed uint64) *Run {
	r := &Run{instance: in, method: m, seed: seed, flags: m.flags(in.jobs, in.machines, seed)}
	identity := append([]string{in.name, r.sha256(), m.Label, m.Command}, r.flags...)
	r.hash = fmt.Sprintf("%x", sha256.Sum256([]byte(strings.Join(identity, "\x00"))))[:12]
	name := slug(m.Label)
	if m.traits.Seeded {
		name += fmt.Sprint("-seed", seed)
	}
	r.Path = filepath.Join(runsFolder, slug(in.name), name+"-"+r.hash+".json")
	return r
}

var unsafeInName = regexp.MustCompile(`[^A-Za-z0-9_-]+`)

func slug(text string) string {
	return fmt.Sprintf("%.80s", cmp.Or(strings.Trim(unsafeInName.ReplaceAllString(text, "-"), "-"), "x"))
}

func (r *Run) String() string {
	text := r.method.Label + " on " + r.instance.name
	if r.method.traits.Seeded {
		text += fmt.Sprint(", seed ", r.seed)
	}
	return textio.Printable(text)
}

// Command returns the command and flags of the run, without its instance.
func (r *Run) Command() string {
	return textio.Printable(r.method.Command + " " + strings.Join(r.flags, " "))
}

// A Shard is share K of N, from 1. The zero Shard is the whole.
type Shard struct{ K, N int }

// ParseShard reads K/N.
func ParseShard(text string) (Shard, error) {
	before, after, _ := strings.Cut(text, "/")
	k, errK := strconv.Atoi(before)
	n, errN := strconv.Atoi(after)
	if errK != nil || errN != nil || k < 1 || k > n {
		return Shard{}, fmt.Errorf("--shard %q: give K/N with K from 1 to N, such as 2/8", text)
	}
	return Shard{k, n}, nil
}

// deal gives each run its shard of n. Dealing in the order of the hashes keeps a
// shard, and so one machine, from getting all the runs of one method.
func (e *Experiment) deal(n int) map[*Run]int {
	shards := map[*Run]int{}
	byHash := func(a, b *Run) int { return strings.Compare(a.hash, b.hash) }
	for i, r := range slices.SortedFunc(slices.Values(e.runs), byHash) {
		shards[r] = 1 + i%n
	}
	return shards
}

// Missing returns the shard's runs that have no result, and how many it has in all.
func (e *Experiment) Missing(ctx context.Context, s Shard) (missing []*Run, total int, err error) {
	shards := e.deal(max(s.N, 1))
	for _, r := range e.runs {
		if shards[r] != max(s.K, 1) {
			continue
		}
		total++
		if e.result(r) == nil {
			missing = append(missing, r)
		}
		if err := ctx.Err(); err != nil {
			return nil, 0, err
		}
	}
	if others := e.otherResults(); others > 0 {
		e.Log("Note: the plan or an instance has changed. "+
			"Results that no longer belong to it (%d) are kept, but not used.", others)
	}
	return missing, total, nil
}

// result returns the run's result, or nil if it has none that counts.
func (e *Experiment) result(r *Run) *result.Result {
	path := filepath.Join(e.dir, r.Path)
	res, err := format.ReadResultFile(path)
	if err == nil {
		err = textio.Describe(path, r.accepts(res))
	}
	if err == nil {
		return res
	}
	if !errors.Is(err, fs.ErrNotExist) {
		e.Log("Note: not counted as done: %v.", err)
	}
	return nil
}

// accepts fails unless res is the outcome of a run that came to its own end.
func (r *Run) accepts(res *result.Result) error {
	switch {
	case res.Instance.SHA256 != r.sha256():
		return errors.New("the result is for other numbers than the instance had at the start")
	case res.Stopped != result.StoppedFinished && res.Stopped != result.StoppedTimeLimit:
		return fmt.Errorf("it stopped with %q: %s", res.Stopped, textio.Printable(res.Reason))
	}
	return nil
}
