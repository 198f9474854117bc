//go:build !windows

package highs

import "github.com/ebitengine/purego"

// openLibrary loads a shared library for good, and returns its symbol lookup.
func openLibrary(path string) (func(string) (uintptr, error), error) {
	library, err := purego.Dlopen(path, purego.RTLD_NOW|purego.RTLD_LOCAL)
	return func(name string) (uintptr, error) { return purego.Dlsym(library, name) }, err
}
