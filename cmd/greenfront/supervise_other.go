//go:build !linux

package main

// supervise is for the resource limits of Linux.
func supervise() (code int, supervised bool) { return 0, false }
