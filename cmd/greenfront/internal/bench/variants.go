package bench

import (
	"fmt"
	"math"
	"path/filepath"
	"slices"

	"github.com/greenfront/greenfront/format"
	"github.com/greenfront/greenfront/problem"
)

// A variant is an instance as a method's flags make it. A price file or a step
// gives it other numbers.
type variant struct {
	sha256  string
	defined []problem.Objective
}

// placeFiles finds the files that the methods' flags name, as it does the plan's others.
func (p *Plan) placeFiles(data string) error {
	for i := range p.Methods {
		m := &p.Methods[i]
		for _, download := range []*format.Download{&m.traits.Read.Price, &m.traits.Read.Carbon} {
			if download.Path == "" {
				continue
			}
			folder, rest := p.resolve(download.Path, data)
			path, err := filepath.Abs(filepath.Join(folder, rest))
			if err != nil {
				return err
			}
			download.Path = path
		}
	}
	return nil
}

// fileFlags come after the method's own and override them. They are no part of a
// run's hash, so a folder of results stays valid when the files move.
func (m *Method) fileFlags() (flags []string) {
	if path := m.traits.Read.Price.Path; path != "" {
		flags = append(flags, "--price="+path)
	}
	if path := m.traits.Read.Carbon.Path; path != "" {
		flags = append(flags, "--carbon="+path)
	}
	return flags
}

// A reader returns one instance with some options.
type reader func(format.ReadOptions) (*problem.Instance, []string, error)

// newInstance reads an instance once for each way in which the methods do.
func (p *Plan) newInstance(name string, read reader) (*instance, error) {
	in := &instance{name: name, variants: map[format.ReadOptions]variant{}, bestKnown: math.NaN()}
	for _, m := range p.Methods {
		if _, done := in.variants[m.traits.Read]; done {
			continue
		}
		data, _, err := read(m.traits.Read)
		if err != nil {
			if m.traits.Read != (format.ReadOptions{}) {
				err = fmt.Errorf("with the flags of %q: %w", m.Label, err)
			}
			return nil, err
		}
		undefined := func(o problem.Objective) bool { return !data.Defines(o) }
		in.variants[m.traits.Read] = variant{data.Fingerprint(), slices.DeleteFunc(problem.Objectives(), undefined)}
		in.jobs, in.machines = data.Jobs(), data.Machines()
		in.hasSetups = len(data.Data().Setup) > 0
	}
	return in, nil
}

// checkObjectives fails if the instance lacks what the method minimises or caps.
func (in *instance) checkObjectives(m *Method) error {
	defined := in.variants[m.traits.Read].defined
	for _, o := range m.traits.Objectives {
		if !slices.Contains(defined, o) {
			return fmt.Errorf("it defines no %v, which %q needs", o, m.Label)
		}
	}
	if m.Command == "front" && len(defined) < 2 {
		return fmt.Errorf("it gives no power, so %q can find no front", m.Label)
	}
	return nil
}

// sha256 is the fingerprint that the run's result must have.
func (r *Run) sha256() string { return r.instance.variants[r.method.traits.Read].sha256 }
