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

// cpuSeconds returns the processor time of this process so far, likewise.
func cpuSeconds() float64 {
	const ticksPerSecond = 100
	stat, _ := os.ReadFile("/proc/self/stat")
	_, rest, _ := strings.Cut(string(stat), ") ")
	var user, system float64
	if fields := strings.Fields(rest); len(fields) > 12 {
		_, _ = fmt.Sscan(fields[11]+" "+fields[12], &user, &system)
	}
	return (user + system) / ticksPerSecond
}
