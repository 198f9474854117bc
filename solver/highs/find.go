package highs

import (
	"fmt"
	"os"
	"path/filepath"
	"runtime"
)

const pathVariable = "GREENFRONT_HIGHS_LIB"

// cacheDir is where [Install] puts the wheel's files.
func cacheDir() (string, error) {
	dir, err := os.UserCacheDir()
	if err != nil {
		return "", fmt.Errorf("there is no cache folder: %w", err)
	}
	return filepath.Join(dir, "greenfront", "highs-"+wheelVersion+"-"+runtime.GOARCH), nil
}

// wheelPrefix is the installation prefix of HiGHS in a folder that pip filled.
func wheelPrefix(dir string) string { return filepath.Join(dir, "highsbox", "highs_dist") }

// candidates lists the HiGHS libraries on this machine, the preferred first.
func candidates() []string {
	var prefixes []string
	if dir, err := cacheDir(); err == nil {
		prefixes = append(prefixes, wheelPrefix(dir))
	}
	if runtime.GOOS == "windows" {
		for _, dir := range filepath.SplitList(os.Getenv("PATH")) {
			prefixes = append(prefixes, filepath.Dir(dir))
		}
	} else {
		prefixes = append(prefixes, "/usr/local", "/usr")
		prefixes = append(prefixes, os.Getenv("HOMEBREW_PREFIX"), "/opt/homebrew", "/home/linuxbrew/.linuxbrew")
	}
	conda := os.Getenv("CONDA_PREFIX")
	prefixes = append(prefixes, conda, filepath.Join(conda, "Library"))

	var found []string
	for _, prefix := range prefixes {
		if filepath.IsAbs(prefix) { // Never load code from the working folder.
			found = append(found, librariesUnder(prefix)...)
		}
	}
	return found
}

func librariesUnder(prefix string) []string {
	var names []string
	switch runtime.GOOS {
	case "windows":
		names = []string{"bin/highs.dll", "bin/libhighs.dll", "lib/highs.dll"}
	case "darwin":
		names = []string{"lib/libhighs.dylib", "lib/libhighs.1.dylib"}
	default:
		multiarch := map[string]string{"amd64": "x86_64", "arm64": "aarch64"}[runtime.GOARCH] + "-linux-gnu"
		for _, dir := range []string{"lib", "lib64", "lib/" + multiarch} {
			names = append(names, dir+"/libhighs.so", dir+"/libhighs.so.1")
		}
	}
	var found []string
	for _, name := range names {
		path := filepath.Join(prefix, filepath.FromSlash(name))
		if _, err := os.Stat(path); err == nil {
			found = append(found, path)
		}
	}
	return found
}
