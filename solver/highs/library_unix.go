//go:build !windows

package highs

import "github.com/ebitengine/purego"

// A library is a loaded shared library.
type library uintptr

func openLibrary(path string) (library, error) {
	l, err := purego.Dlopen(path, purego.RTLD_NOW|purego.RTLD_LOCAL)
	return library(l), err
}

func (l library) symbol(name string) (uintptr, error) { return purego.Dlsym(uintptr(l), name) }

func (l library) close() error { return purego.Dlclose(uintptr(l)) }
