package highs

import (
	"path/filepath"

	"golang.org/x/sys/windows"
)

// A library is a loaded DLL.
type library windows.Handle

// openLibrary seeks the DLLs that path needs beside it first.
func openLibrary(path string) (library, error) {
	path, err := filepath.Abs(path)
	if err != nil {
		return 0, err
	}
	l, err := windows.LoadLibraryEx(path, 0, windows.LOAD_WITH_ALTERED_SEARCH_PATH)
	return library(l), err
}

func (l library) symbol(name string) (uintptr, error) {
	return windows.GetProcAddress(windows.Handle(l), name)
}

func (l library) close() error { return windows.FreeLibrary(windows.Handle(l)) }
