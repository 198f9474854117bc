// Package format reads and writes instances, schedules and results.
package format
