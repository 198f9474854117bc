package highs

import (
	"errors"
	"strings"
	"testing"
)

func TestEachPlatformSaysWhatItLacks(t *testing.T) {
	for platform, want := range map[string]string{
		"linux/amd64":   "glibc 2.17 or later (not musl",
		"linux/arm64":   "glibc 2.17 or later (not musl",
		"darwin/amd64":  "macOS 10.13",
		"darwin/arm64":  "macOS 11",
		"windows/amd64": "Visual C++ runtime",
		"windows/arm64": "no HiGHS wheel for windows/arm64; run the windows/amd64 greenfront",
		"freebsd/amd64": "no HiGHS wheel for freebsd/amd64",
	} {
		goos, goarch, _ := strings.Cut(platform, "/")
		w, err := wheelFor(goos, goarch)
		if err == nil {
			err = w.notLoaded(errors.New("a library is missing"))
		}
		if !strings.Contains(err.Error(), want) || !strings.Contains(err.Error(), pathVariable) {
			t.Errorf("%s: %q should say %q, and how else to get HiGHS", platform, err, want)
		}
	}
}
