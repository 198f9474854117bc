package benchmarks

import (
	"fmt"
	"os"
	"strings"
)

// peakMegabytes returns the most memory that this process has held, or 0 where
// the system does not say.
func peakMegabytes() (megabytes int) {
	status, _ := os.ReadFile("/proc/self/status")
	_, line, _ := strings.Cut(string(status), "VmHWM:")
	var kilobytes int
	_, _ = fmt.Sscan(line, &kilobytes)
	return kilobytes / 1024
}
