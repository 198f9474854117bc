package lpwriter

import (
	"hash/maphash"
	"slices"
	"strconv"
	"strings"

	"github.com/greenfront/greenfront/internal/files/lptext"
	"github.com/greenfront/greenfront/milp"
)

const maxName = 96

// Names returns the name that files give each of m.Vars, by which a solver's
// solution maps back. A name stays as it is if it is the first of its spelling,
// has at most 96 ASCII letters, digits and underscores, and cannot be taken for
// a number or a keyword. A solution may also list "objective_constant", which
// is none of m.Vars.
func Names(m *milp.Model) []string {
	names := make([]string, len(m.Vars), len(m.Vars)+1)
	for j, v := range m.Vars {
		names[j] = v.Name
	}
	makeSafe(names, "x", lptext.One)
	return names
}

// makeSafe replaces the names that are unsafe, repeated or reserved. An empty
// one becomes prefix and its place, from 1.
func makeSafe(names []string, prefix string, reserved ...string) {
	if allSafe(names, reserved) {
		return
	}
	taken := make(map[string]struct{}, len(names)+len(reserved))
	claim := func(name string) bool {
		before := len(taken)
		taken[name] = struct{}{}
		return len(taken) > before
	}
	for _, name := range reserved {
		claim(name)
	}
	var rest []int
	for i, name := range names {
		if !isSafe(name) || !claim(name) {
			rest = append(rest, i)
		}
	}
	for _, i := range rest {
		base := safeForm(names[i])
		if base == "" {
			base = prefix + strconv.Itoa(i+1)
		}
		names[i] = base
		for n := i + 1; !isSafe(names[i]) || !claim(names[i]); n++ {
			suffix := "_" + strconv.Itoa(n)
			names[i] = base[:min(len(base), maxName-len(suffix))] + suffix
		}
	}
}

// allSafe reports whether no name needs a change, in a fifth of the memory of a
// map. Equal hashes only send the caller the long way.
func allSafe(names, reserved []string) bool {
	seed, hashes := maphash.MakeSeed(), make([]uint64, len(names))
	for i, name := range names {
		if !isSafe(name) || slices.Contains(reserved, name) {
			return false
		}
		hashes[i] = maphash.String(seed, name)
	}
	slices.Sort(hashes)
	return len(slices.Compact(hashes)) == len(names)
}

func isDigit(c byte) bool { return '0' <= c && c <= '9' }

func isNameByte(c byte) bool { return 'a' <= c|0x20 && c|0x20 <= 'z' || isDigit(c) || c == '_' }

func isSafe(name string) bool {
	for i := range len(name) {
		if !isNameByte(name[i]) {
			return false
		}
	}
	return name != "" && len(name) <= maxName && !looksNumeric(name) && !isKeyword(name)
}

func safeForm(name string) string {
	name = strings.Map(func(r rune) rune {
		if r < 0x80 && isNameByte(byte(r)) {
			return r
		}
		return '_'
	}, name)
	if name != "" && (looksNumeric(name) || isKeyword(name)) {
		name = "_" + name
	}
	return name[:min(len(name), maxName)]
}

// looksNumeric reports whether a reader may take the start of name for a
// number or an exponent. Those that call strtod see one in "inflow".
func looksNumeric(name string) bool {
	start := name[:min(len(name), 3)]
	return isDigit(name[0]) || name[0]|0x20 == 'e' && (len(name) == 1 || isDigit(name[1])) ||
		strings.EqualFold(start, "inf") || strings.EqualFold(start, "nan")
}

func isKeyword(name string) bool {
	if isDigit(name[len(name)-1]) && len(name) > len("sos1") {
		return false
	}
	switch strings.ToLower(name) {
	case "min", "minimize", "minimise", "minimum", "max", "maximize", "maximise", "maximum",
		"subject", "such", "st", "to", "that", "bound", "bounds", "free", "end",
		"bin", "binary", "binaries", "gen", "general", "generals", "int", "integer", "integers",
		"semi", "semis", "sos", "sos1", "sos2", "s1", "s2", "lazy", "user", "pwl", "pwlobj", "scenario",
		"priority", "weight", "abstol", "reltol",
		"name", "objsense", "objname", "rows", "columns", "rhs", "ranges", "rng", "bnd", "endata", "marker",
		"sets", "qsection", "qmatrix", "quadobj", "qcmatrix", "csection", "indicators", "gencons",
		"delayedrows", "modelcuts", "usercuts", "lazycons", "pwlnam", "pwlcon":
		return true
	}
	return false
}
