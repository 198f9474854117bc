package exchange

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"path/filepath"
	"strings"

	"github.com/greenfront/greenfront/internal/files/textio"
	"github.com/greenfront/greenfront/problem"
	"github.com/greenfront/greenfront/result"
)

const manifestName = "manifest.json"

// A manifest of version 2 names its objectives, and may weigh and cap any. One of
// version 1 is written wherever it will do: for [thesisPair] without a clock.
const (
	thesisManifest  = 1
	manifestVersion = 2
)

var thesisPair = problem.Pair{problem.Makespan, problem.Energy}

// A Manifest lists the models in a folder of subproblems.
type Manifest struct {
	Version  int `json:"version"`
	Instance struct {
		Name   string `json:"name"`
		SHA256 string `json:"sha256"`
	} `json:"instance"`
	Method      string       `json:"method"`
	Formulation string       `json:"formulation"`
	Objectives  []string     `json:"objectives,omitempty"`
	Subproblems []Subproblem `json:"subproblems"`
}

// A Subproblem describes one model, in minutes, kWh, the price's unit and kg.
type Subproblem struct {
	Name        string         `json:"name"`
	Model       string         `json:"model"`
	Objective   Weights        `json:"objective"`
	MaxMakespan *result.Number `json:"max_makespan,omitempty"`
	MaxEnergy   *result.Number `json:"max_energy,omitempty"`

	MaxTardiness *result.Number `json:"max_tardiness,omitempty"`
	MaxCost      *result.Number `json:"max_cost,omitempty"`
	MaxCarbon    *result.Number `json:"max_carbon,omitempty"`

	pair problem.Pair // its manifest's
}

func (s *Subproblem) limit(o problem.Objective) **result.Number {
	return [...]**result.Number{
		problem.Makespan: &s.MaxMakespan, problem.Energy: &s.MaxEnergy,
		problem.Tardiness: &s.MaxTardiness, problem.Cost: &s.MaxCost, problem.Carbon: &s.MaxCarbon,
	}[o]
}

// Weights state an objective: so much for each unit of each.
type Weights struct {
	Makespan  float64 `json:"makespan"`
	Energy    float64 `json:"energy"`
	Tardiness float64 `json:"tardiness,omitempty"`
	Cost      float64 `json:"cost,omitempty"`
	Carbon    float64 `json:"carbon,omitempty"`
	Constant  float64 `json:"constant,omitempty"`
}

func (w *Weights) of(o problem.Objective) *float64 {
	return [...]*float64{
		problem.Makespan: &w.Makespan, problem.Energy: &w.Energy,
		problem.Tardiness: &w.Tardiness, problem.Cost: &w.Cost, problem.Carbon: &w.Carbon,
	}[o]
}

// readPair gives each subproblem the manifest's two objectives.
func (m *Manifest) readPair(in *problem.Instance) error {
	pair := thesisPair
	for a := 0; a < len(pair) && m.Version > thesisManifest; a++ {
		var known bool
		if len(m.Objectives) == len(pair) && m.Objectives[0] != m.Objectives[1] {
			pair[a], known = problem.ParseObjective(m.Objectives[a])
		}
		if !known || !in.Defines(pair[a]) {
			return fmt.Errorf(`"objectives" is %q, but must be two different ones that the instance has`, m.Objectives)
		}
	}
	for at := range m.Subproblems {
		m.Subproblems[at].pair = pair
	}
	return nil
}

func readManifest(in *problem.Instance, dir string) (*Manifest, error) {
	path := filepath.Join(dir, manifestName)
	text, err := readText(path)
	if err != nil {
		return nil, err
	}
	var m Manifest
	err = json.Unmarshal(text, &m)
	switch {
	case m.Version > manifestVersion:
		err = fmt.Errorf("it has version %d, and this release reads up to %d; use a newer greenfront",
			m.Version, manifestVersion)
	case err != nil:
	case m.Version < 1 || len(m.Subproblems) == 0:
		err = errors.New(`a manifest needs the fields "version" and "subproblems"`)
	default:
		err = cmp.Or(sameInstance(in, m.Instance.SHA256), m.readPair(in))
	}
	return &m, textio.Describe(path, err)
}

// solvedBy returns the subproblem that a file is named after, or nil.
func (m *Manifest) solvedBy(file string) *Subproblem {
	for i, sub := range m.Subproblems {
		if strings.HasPrefix(file, sub.Name+".") {
			return &m.Subproblems[i]
		}
	}
	return nil
}

// subproblemBeside returns what path solves, if a manifest beside it says.
func subproblemBeside(in *problem.Instance, path string) *Subproblem {
	m, err := readManifest(in, filepath.Dir(path))
	if err != nil {
		return nil
	}
	return m.solvedBy(filepath.Base(path))
}
