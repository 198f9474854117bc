package greenfront

import (
	"context"
	"errors"

	"github.com/greenfront/greenfront/problem"
)

// ThesisOptions are the parameters of the thesis's heuristics.
type ThesisOptions struct{}

func (s *scheduling) laALNS(context.Context) error { return errors.ErrUnsupported }
func (s *scheduling) moALNS(context.Context) error { return errors.ErrUnsupported }
func (s *scheduling) moead(context.Context) error  { return errors.ErrUnsupported }

func (s *starter) laALNSStart(context.Context, [2]float64, problem.Goal) []problem.Solution {
	return nil
}
