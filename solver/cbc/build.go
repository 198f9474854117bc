package cbc

import (
	"regexp"
	"slices"
	"strings"

	"github.com/greenfront/greenfront/solver/internal/program"
)

// version matches the banner of a release ("Version: 2.10.8") and both of the
// development branch ("Version: Devel (unstable)", "CBC devel (git:4e30be6)").
var version = regexp.MustCompile(`^(?:Version: *|CBC )(\S+(?: \(git:\w+\))?)`)

// newerOptions turn off what came after CBC 2.10 and gives wrong answers.
var newerOptions = [][]string{
	// Clique strengthening crashes on a model with no rows.
	{"-clqstrengthen", "off"},
	// The primal method, which CBC may choose, weighs infeasibility at 1e10, and so
	// calls feasible models with larger costs infeasible.
	{"-lpMethod", "dual"},
}

// buildOptions returns those of newerOptions that p takes. CBC exits at an option
// that it lacks, and a development build's version does not tell which it has.
func buildOptions(p *program.Program) ([]string, error) {
	if strings.HasPrefix(p.Version, "2.") {
		return nil, nil
	}
	var taken []string
	for _, option := range newerOptions {
		lines, _, err := p.Ask(slices.Concat(option, []string{"-quit"})...)
		if err != nil {
			return nil, err
		}
		if !slices.ContainsFunc(lines, isRefusal) {
			taken = append(taken, option...)
		}
	}
	return taken, nil
}
