package highs

import (
	"path/filepath"

	"golang.org/x/sys/windows"
)

// openLibrary loads a DLL for good, and returns its symbol lookup. The DLLs
// that it needs are sought beside it first.
func openLibrary(path string) (func(string) (uintptr, error), error) {
	path, err := filepath.Abs(path)
	if err != nil {
		return nil, err
	}
	library, err := windows.LoadLibraryEx(path, 0, windows.LOAD_WITH_ALTERED_SEARCH_PATH)
	return func(name string) (uintptr, error) { return windows.GetProcAddress(library, name) }, err
}
