package compatibility

import (
	"fmt"
	"maps"
	"os"
	"slices"
	"strings"
	"testing"
)

// promises maps a subject, such as a name or a flag, to what is true of it. A
// file holds them as lines of "subject: fact".
type promises map[string][]string

func (p promises) add(subject, format string, args ...any) {
	if fact := fmt.Sprintf(format, args...); !slices.Contains(p[subject], fact) {
		p[subject] = append(p[subject], fact)
	}
}

func (p promises) subjects() []string { return slices.Sorted(maps.Keys(p)) }

func (p promises) String() string {
	var b strings.Builder
	for _, subject := range p.subjects() {
		for _, fact := range p[subject] {
			fmt.Fprintf(&b, "%s: %s\n", subject, fact)
		}
	}
	return b.String()
}

// brokenBy returns a message for each promise that today's code does not make.
func (p promises) brokenBy(today promises) (broken []string) {
	for _, subject := range p.subjects() {
		now, found := today[subject]
		if !found {
			broken = append(broken, subject+" is gone")
			continue
		}
		for _, fact := range p[subject] {
			if !slices.Contains(now, fact) {
				broken = append(broken, fmt.Sprintf("%s has lost %q; today it has %q", subject, fact, now))
			}
		}
	}
	return broken
}

func readPromises(t *testing.T, path string) promises {
	t.Helper()
	text, err := os.ReadFile(path)
	must(t, err)
	p := promises{}
	for _, line := range strings.Split(strings.TrimSpace(string(text)), "\n") {
		subject, fact, found := strings.Cut(strings.TrimSpace(line), ": ")
		if !found {
			t.Fatalf(`%s: %q is not "subject: fact"`, path, line)
		}
		p.add(subject, "%s", fact)
	}
	return p
}

// whenRecording writes the file if a release is being recorded.
func whenRecording(t *testing.T, path, text string) {
	t.Helper()
	if *record != "" {
		must(t, os.WriteFile(path, []byte(text), 0o644))
	}
}

func checkKept(t *testing.T, released, today promises) {
	t.Helper()
	for _, message := range released.brokenBy(today) {
		t.Error(message)
	}
}
