package exchange

import (
	"encoding/json"
	"errors"
	"fmt"
	"path/filepath"
	"strings"

	"github.com/greenfront/greenfront/internal/files/textio"
	"github.com/greenfront/greenfront/problem"
	"github.com/greenfront/greenfront/result"
)

const (
	manifestName    = "manifest.json"
	manifestVersion = 1
)

// A Manifest lists the models in a folder of subproblems.
type Manifest struct {
	Version  int `json:"version"`
	Instance struct {
		Name   string `json:"name"`
		SHA256 string `json:"sha256"`
	} `json:"instance"`
	Method      string       `json:"method"`
	Formulation string       `json:"formulation"`
	Subproblems []Subproblem `json:"subproblems"`
}

// A Subproblem describes one model, in minutes and kWh.
type Subproblem struct {
	Name        string         `json:"name"`
	Model       string         `json:"model"`
	Objective   Weights        `json:"objective"`
	MaxMakespan *result.Number `json:"max_makespan,omitempty"`
	MaxEnergy   *result.Number `json:"max_energy,omitempty"`
}

// Weights state an objective: so much for each minute and for each kWh.
type Weights struct {
	Makespan float64 `json:"makespan"`
	Energy   float64 `json:"energy"`
	Constant float64 `json:"constant,omitempty"`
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
		err = sameInstance(in, m.Instance.SHA256)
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
