package highs

import (
	"fmt"
	"runtime"
)

const wheelVersion = "1.15.1"

// otherWays ends an error for which installing again is no remedy.
const otherWays = "use CBC, get HiGHS from conda or Homebrew, or set " + pathVariable + " to its library"

// A wheel is one build of highsbox.
type wheel struct {
	platform string // pip's tag
	needs    string // what its library does not bring along
}

// wheelFor returns the wheel that a program for goos and goarch can load.
func wheelFor(goos, goarch string) (wheel, error) {
	const linux = "glibc 2.17 or later (not musl, as on Alpine), libstdc++ and zlib"
	switch goos + "/" + goarch {
	case "linux/amd64":
		return wheel{"manylinux2014_x86_64", linux}, nil
	case "linux/arm64":
		return wheel{"manylinux2014_aarch64", linux}, nil
	case "darwin/amd64":
		return wheel{"macosx_10_13_x86_64", "macOS 10.13 or later"}, nil
	case "darwin/arm64":
		return wheel{"macosx_11_0_arm64", "macOS 11 or later"}, nil
	case "windows/amd64":
		return wheel{"win_amd64", "the Visual C++ runtime (run: winget install Microsoft.VCRedist.2015+.x64)"}, nil
	case "windows/arm64":
		return wheel{}, fmt.Errorf("there is no HiGHS wheel for windows/arm64; "+
			"run the windows/amd64 greenfront, which Windows 11 emulates, or %s", otherWays)
	}
	return wheel{}, fmt.Errorf("there is no HiGHS wheel for %s/%s; %s", goos, goarch, otherWays)
}

// notLoaded explains why the library of w did not load.
func (w wheel) notLoaded(err error) error {
	return fmt.Errorf("the HiGHS wheel does not work here and was not kept: %w; it needs %s; otherwise %s",
		err, w.needs, otherWays)
}

// howToGet is the advice for a machine with no HiGHS that works.
func howToGet() string {
	if _, err := wheelFor(runtime.GOOS, runtime.GOARCH); err != nil {
		return err.Error()
	}
	return "run: greenfront solvers install highs"
}
