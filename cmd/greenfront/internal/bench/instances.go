package bench

import (
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"runtime"
	"slices"
	"strings"

	"github.com/greenfront/greenfront/format"
	"github.com/greenfront/greenfront/internal/files/textio"
	"github.com/greenfront/greenfront/problem"
)

// A Selection names a plan's instances: files, or a generated set. An empty
// filter admits every size.
type Selection struct {
	Files    []string `toml:"files"`
	Set      string   `toml:"set"`
	Seed     *uint64  `toml:"seed"`
	Jobs     []int    `toml:"jobs"`
	Machines []int    `toml:"machines"`
	Setups   []int    `toml:"setups"`
}

// An instance is what an experiment remembers of one, without its numbers.
type instance struct {
	name           string
	jobs, machines int
	variants       map[format.ReadOptions]variant
	hasSetups      bool
	path           string          // of its file, unless it has a recipe
	recipe         *problem.Recipe // how to generate it
	sha256         string          // of what the recipe gives
	bestKnown      float64         // NaN if there is none
}

func (s *Selection) validate() error {
	switch {
	case (len(s.Files) == 0) == (s.Set == ""):
		return errors.New("[instances] needs either files or set")
	case s.Set == "" && (s.Seed != nil || s.Setups != nil):
		return errors.New("[instances]: seed and setups are for a generated set, not for files")
	case s.Set == "":
		return nil
	case s.Set != "small" && s.Set != "large":
		return fmt.Errorf(`[instances]: set is %q, but must be "small" or "large"`, s.Set)
	}
	var jobs, machines, setups []int
	for _, r := range s.wholeSet() {
		jobs, machines, setups = append(jobs, r.Jobs), append(machines, r.Machines), append(setups, r.MaxSetup)
	}
	return errors.Join(
		checkFilter("jobs", s.Jobs, jobs),
		checkFilter("machines", s.Machines, machines),
		checkFilter("setups", s.Setups, setups),
	)
}

func checkFilter(key string, filter, present []int) error {
	for _, v := range filter {
		if !slices.Contains(present, v) {
			return fmt.Errorf("[instances]: %s lists %d, but the instances have only %v",
				key, v, slices.Compact(slices.Sorted(slices.Values(present))))
		}
	}
	return nil
}

func (s *Selection) wholeSet() []problem.Recipe {
	seed := uint64(1)
	if s.Seed != nil {
		seed = *s.Seed
	}
	if s.Set == "large" {
		return problem.LargeSet(seed)
	}
	return problem.SmallSet(seed)
}

func admits(filter []int, v int) bool { return len(filter) == 0 || slices.Contains(filter, v) }

func (p *Plan) generateInstances() ([]*instance, error) {
	s := &p.Instances
	var instances []*instance
	for _, r := range s.wholeSet() {
		if !admits(s.Jobs, r.Jobs) || !admits(s.Machines, r.Machines) || !admits(s.Setups, r.MaxSetup) {
			continue
		}
		data, err := problem.Generate(r)
		if err != nil {
			return nil, err
		}
		in, err := p.newInstance(r.Name(), func(o format.ReadOptions) (*problem.Instance, []string, error) {
			if o == (format.ReadOptions{}) {
				return data, nil, nil
			}
			return o.Apply(data.Data())
		})
		if err != nil {
			return nil, fmt.Errorf("%s: %w", r.Name(), err)
		}
		in.recipe, in.sha256 = &r, data.Fingerprint()
		instances = append(instances, in)
	}
	return instances, nil
}

// readInstances reads every file, so that a bad one is found before any run.
func (p *Plan) readInstances(ctx context.Context, data string) ([]*instance, error) {
	paths, err := p.instancePaths(data)
	if err != nil {
		return nil, err
	}
	var instances []*instance
	var jobs, machines []int
	s, named := &p.Instances, map[string]string{}
	for _, path := range paths {
		in, err := p.newInstance(textio.Stem(path), func(o format.ReadOptions) (*problem.Instance, []string, error) {
			return o.ReadFile(path)
		})
		if err := errors.Join(err, ctx.Err()); err != nil {
			return nil, err
		}
		in.path, jobs, machines = path, append(jobs, in.jobs), append(machines, in.machines)
		if other := named[strings.ToLower(in.name)]; other != "" {
			return nil, fmt.Errorf("%q and %q have the same name; rename one", other, path)
		}
		named[strings.ToLower(in.name)] = path
		if admits(s.Jobs, in.jobs) && admits(s.Machines, in.machines) {
			instances = append(instances, in)
		}
	}
	if len(instances) == 0 {
		err = errors.New("[instances]: no instance passes the filters")
	}
	return instances, errors.Join(checkFilter("jobs", s.Jobs, jobs), checkFilter("machines", s.Machines, machines), err)
}

func (p *Plan) instancePaths(data string) ([]string, error) {
	var paths []string
	for _, pattern := range p.Instances.Files {
		folder, rest := p.resolve(pattern, data)
		matches, err := filepath.Glob(filepath.Join(quoteGlob(folder), rest))
		if err != nil {
			return nil, fmt.Errorf("[instances]: %q: %w", pattern, err)
		}
		if len(matches) == 0 {
			return nil, fmt.Errorf("[instances]: no file matches %q; --data DIR sets the folder to look in",
				filepath.Join(folder, rest))
		}
		for _, path := range matches {
			// As in a shell, * passes over hidden files.
			hidden := strings.HasPrefix(filepath.Base(path), ".") && !strings.HasPrefix(filepath.Base(rest), ".")
			path, err = filepath.Abs(path)
			if err != nil {
				return nil, err
			}
			if !hidden && !slices.Contains(paths, path) {
				paths = append(paths, path)
			}
		}
	}
	return paths, nil
}

func quoteGlob(path string) string {
	if runtime.GOOS != "windows" {
		path = strings.ReplaceAll(path, `\`, `\\`)
	}
	return strings.NewReplacer("[", "[[]", "*", "[*]", "?", "[?]").Replace(path)
}
