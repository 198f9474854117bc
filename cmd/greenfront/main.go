// Greenfront schedules jobs on unrelated parallel machines, trading makespan
// against energy. Run "greenfront help" for its commands.
package main

import (
	"os"

	"github.com/greenfront/greenfront/internal/cli"
)

func main() { os.Exit(cli.Main()) }
