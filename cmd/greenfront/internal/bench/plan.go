// Package bench runs a plan of instances × methods × seeds so that it survives
// interruption, and summarises the results.
package bench

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"path/filepath"
	"slices"
	"strings"

	"github.com/pelletier/go-toml/v2"

	"github.com/greenfront/greenfront/format"
	"github.com/greenfront/greenfront/internal/files/table"
	"github.com/greenfront/greenfront/internal/files/textio"
	"github.com/greenfront/greenfront/problem"
)

const planVersion = 1

// A Plan is a plan file. docs/experiments.md describes its keys.
type Plan struct {
	Version   int       `toml:"version"`
	Title     string    `toml:"title"`
	Seeds     []uint64  `toml:"seeds"`
	Time      string    `toml:"time"`
	Threads   *int      `toml:"threads"`
	Group     []string  `toml:"group"`
	Target    float64   `toml:"target"`
	Instances Selection `toml:"instances"`
	BestKnown BestKnown `toml:"best_known"`
	Methods   []Method  `toml:"methods"`

	path string
}

// A Method is a command with its flags. Its seeds, time and threads default to
// the plan's.
type Method struct {
	Label   string   `toml:"label"`
	Command string   `toml:"command"`
	Flags   []string `toml:"flags"`
	Seeds   []uint64 `toml:"seeds"`
	Time    string   `toml:"time"`
	Threads *int     `toml:"threads"`

	rule   timeRule
	traits Traits
}

// Traits are what a method's own flags say about its runs.
type Traits struct {
	// Seeded is true if it takes a seed.
	Seeded bool
	// Read is how it reads an instance.
	Read format.ReadOptions
	// Objectives are those that it names, to minimise or to cap.
	Objectives []problem.Objective
}

// Usage is what the command line knows about front and solve.
type Usage interface {
	// Traits reads the plan's own flags. It fails on one that a plan may not hold.
	Traits(command string, flags []string) (Traits, error)
	// Check fails if the command would refuse these flags, on an instance that
	// suits their traits.
	Check(command string, flags []string, traits Traits) error
}

// ReadPlan reads a plan and checks all of it but the files that it names.
func ReadPlan(path string, usage Usage) (*Plan, error) {
	text, err := table.ReadText(path)
	if err != nil {
		return nil, err
	}
	p := &Plan{
		Title: textio.Stem(path), Seeds: []uint64{1}, Threads: new(1), Group: []string{"jobs"}, Target: 1, path: path,
	}
	err = p.decode(text)
	if err == nil {
		err = p.validate(usage)
	}
	return p, textio.Describe(path, err)
}

func (p *Plan) decode(text string) error {
	var head struct {
		Version int `toml:"version"`
	}
	if toml.Unmarshal([]byte(text), &head) == nil && head.Version > planVersion {
		return fmt.Errorf("it has version %d, and this greenfront reads up to %d; use a newer one",
			head.Version, planVersion)
	}
	err := toml.NewDecoder(strings.NewReader(text)).DisallowUnknownFields().Decode(p)
	if unknown, ok := errors.AsType[*toml.StrictMissingError](err); ok {
		line, _ := unknown.Errors[0].Position()
		return fmt.Errorf("line %d: %s", line, explainKey(unknown.Errors[0].Key()))
	}
	if wrong, ok := errors.AsType[*toml.DecodeError](err); ok {
		line, column := wrong.Position()
		return fmt.Errorf("line %d, column %d: %s", line, column, explainValue(wrong))
	}
	return err
}

func (p *Plan) validate(usage Usage) error {
	switch {
	case p.Version < 1:
		return fmt.Errorf("it must begin with version = %d", planVersion)
	case len(p.Methods) == 0:
		return errors.New("it has no [[methods]]")
	case !(p.Target > -100) || math.IsInf(p.Target, 0):
		return errors.New("target must be a percentage above -100")
	case (p.BestKnown.File == "") != (p.BestKnown.Column == ""):
		return errors.New("[best_known] needs both file and column")
	case !slices.Contains([]string{"jobs", "machines", "jobs machines", "machines jobs"}, strings.Join(p.Group, " ")):
		return fmt.Errorf(`group is %q, but must list "jobs", "machines" or both`, p.Group)
	}
	if _, err := parseTimeRule(p.Time); err != nil {
		return err
	}
	for i := range p.Methods {
		m := &p.Methods[i]
		sameLabel := func(other Method) bool { return strings.EqualFold(other.Label, m.Label) }
		if slices.ContainsFunc(p.Methods[:i], sameLabel) {
			return fmt.Errorf("two methods have the label %q", m.Label)
		}
		if err := m.prepare(p, usage); err != nil {
			return fmt.Errorf("method %d (%q): %w", i+1, m.Label, err)
		}
	}
	return p.Instances.validate()
}

func (m *Method) prepare(p *Plan, usage Usage) (err error) {
	ownSeeds := m.Seeds != nil
	if !ownSeeds {
		m.Seeds = p.Seeds
	}
	m.Time, m.Threads = cmp.Or(m.Time, p.Time), cmp.Or(m.Threads, p.Threads)
	switch distinct := slices.Compact(slices.Sorted(slices.Values(m.Seeds))); {
	case strings.TrimSpace(m.Label) == "":
		return errors.New("it needs a label")
	case m.Command != "front" && m.Command != "solve":
		return fmt.Errorf(`command is %q, but must be "front" or "solve"`, m.Command)
	case len(m.Seeds) == 0 || len(distinct) < len(m.Seeds):
		return errors.New("seeds must list at least one number, and none twice")
	}
	m.rule, err = parseTimeRule(m.Time)
	if err != nil {
		return err
	}
	m.traits, err = usage.Traits(m.Command, m.Flags)
	if err != nil {
		return err
	}
	if !m.traits.Seeded && !ownSeeds {
		m.Seeds = m.Seeds[:1]
	} else if !m.traits.Seeded {
		return errors.New("it has seeds, but makes no random choice")
	}
	return usage.Check(m.Command, m.flags(1, 1, m.Seeds[0]), m.traits)
}

// flags returns all the flags that shape one run.
func (m *Method) flags(jobs, machines int, seed uint64) []string {
	flags := append(slices.Clone(m.Flags), fmt.Sprint("--threads=", *m.Threads))
	if m.traits.Seeded {
		flags = append(flags, fmt.Sprint("--seed=", seed))
	}
	if limit := m.rule.limit(jobs, machines); limit > 0 {
		flags = append(flags, fmt.Sprint("--time-limit=", limit))
	}
	return flags
}

// resolve places a path of the plan under data, or else beside the plan.
func (p *Plan) resolve(path, data string) (folder, rest string) {
	if filepath.IsAbs(path) {
		return "", filepath.FromSlash(path)
	}
	return cmp.Or(data, filepath.Dir(p.path)), filepath.FromSlash(path)
}
