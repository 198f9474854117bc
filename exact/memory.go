package exact

import (
	"fmt"

	"github.com/greenfront/greenfront/internal/memory"
)

// This file shares out the memory that the process may still allocate. The
// tables may take three quarters, with their scratch space. Of what they leave,
// the cache takes a quarter, and so do the stairs and the columns of all threads.
// The front's schedules come when those are garbage, and take three quarters.
// Each part also has a fixed limit, which binds first where memory is plenty.

const (
	// trustedMemory is the [Settings.Memory] up to which nothing is measured.
	trustedMemory = 32 << 20
	// plenty is room in which only the fixed limits bind.
	plenty = 16 << 30
	// frontMemory bounds a front's schedules, even once they are laid out in time.
	frontMemory = 1 << 30

	stepBytes, columnBytes = 24, 16
	// growth allows for a slice's spare capacity, and for its copy while it grows.
	growth = 2
)

func (e *engine) measureRoom() {
	e.free = memory.Room{Bytes: plenty}
	if e.settings.Memory > trustedMemory {
		e.free = memory.Available(e.settings.Memory)
	}
}

// outOfRoom returns the error for something that only the process's limit forbids.
func (e *engine) outOfRoom(what string) error {
	return tooLarge("%s would not fit, as %v", what, e.free)
}

func (e *engine) tableBytes() int64 { return min(e.settings.Memory, e.free.Bytes*3/4) }

func (e *engine) tablesTooLarge() error {
	if e.tableBytes() < e.settings.Memory {
		return e.outOfRoom("its tables of job sets")
	}
	return tooLarge("its tables of job sets would take more than %d MB", e.settings.Memory>>20)
}

func (e *engine) cachedSteps() int { return int(min(maxCached, e.free.Bytes/4/stepBytes)) }

// fitsThread reports whether every thread may hold growing slices of that size.
func (e *engine) fitsThread(bytes int) bool {
	return growth*int64(bytes)*int64(e.settings.Threads) <= e.free.Bytes/4
}

func (e *engine) checkStair(steps int) error {
	switch {
	case steps > maxStair:
		return tooLarge("its times have so many digits that one machine alone has millions of choices of modes")
	case !e.fitsThread(steps * stepBytes):
		return e.outOfRoom("one machine's choices of modes")
	}
	return nil
}

func (e *engine) checkColumns(columns int) error {
	switch {
	case columns > maxColumns:
		return tooLarge("too many sets of jobs are equally good")
	case !e.fitsThread(columns * columnBytes):
		return e.outOfRoom("the sets of jobs that are equally good")
	}
	return nil
}

func (e *engine) frontBytes() int64 { return min(frontMemory, e.free.Bytes*3/4) }

func (e *engine) maxPoints() int {
	return int(e.frontBytes() / int64(56*e.in.Jobs()+48*e.in.Machines()+200))
}

func (e *engine) tooManyPoints() error {
	if e.frontBytes() < frontMemory {
		return e.outOfRoom(fmt.Sprintf("a front of more than %d points", e.maxPoints()))
	}
	return tooLarge("its front is too fine to keep within the limit of %d points", e.maxPoints())
}
