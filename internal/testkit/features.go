package testkit

import (
	"reflect"

	"github.com/greenfront/greenfront/problem"
)

// WithUnknownFeature returns a copy of the instance that also uses "feature 40",
// as an instance of a later release might. Nothing supports that.
func WithUnknownFeature(in *problem.Instance) *problem.Instance {
	later := *in
	features := reflect.ValueOf(&later).Elem().FieldByName("features")
	*(*problem.Features)(features.Addr().UnsafePointer()) |= 1 << 40
	return &later
}
