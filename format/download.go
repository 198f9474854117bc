package format

import (
	"cmp"
	"errors"

	"github.com/greenfront/greenfront/problem"
)

// A Download is a file of prices or of carbon intensities.
type Download struct {
	Path string
	// Column is any part of a heading that fits no other.
	Column string
}

// A downloadError names its own file.
type downloadError struct{ error }

// Apply returns the instance of the data with the options in place of its own fields.
func (o ReadOptions) Apply(d problem.Data) (in *problem.Instance, notes []string, err error) {
	d.Step = cmp.Or(o.Step, d.Step)
	d.Horizon = cmp.Or(o.Horizon, d.Horizon)
	d.Begin = cmp.Or(o.Begin, d.Begin)
	d.Timezone = cmp.Or(o.Timezone, d.Timezone)
	if o.Price != (Download{}) || o.Carbon != (Download{}) {
		return nil, nil, downloadError{errors.ErrUnsupported}
	}
	in, err = newInstance(d)
	return in, nil, err
}
