// Package compatibility tests that what was written against a release keeps
// working. It exports nothing.
//
// Each release has a folder in testdata:
//
//	api.txt       its exported names
//	commands.txt  its commands and flags
//	fields.txt    the JSON keys, and the CSV and workbook columns, of its outputs
//	samples       files that it wrote
//	open.txtar    a script that opens those files and checks their values
//	program       a program that uses every public package, and what it prints
//
// A line of a list is a promise, which today's code must still make. New names,
// flags and fields need no change here.
//
// docs/development.md says how to record a release.
package compatibility
