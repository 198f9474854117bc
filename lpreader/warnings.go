package lpreader

import (
	"fmt"
	"strings"

	"github.com/greenfront/greenfront/internal/files/textio"
)

// shownNames is the most names that one warning lists.
const shownNames = 8

// A tally gathers the names that share one doubt, so that a large model gets
// one warning for them.
type tally struct {
	line  int // of the first
	names []string
	count int
}

func (t *tally) add(line int, name string) {
	if t.count == 0 {
		t.line = line
	}
	if t.count < shownNames {
		t.names = append(t.names, quote(name))
	}
	t.count++
}

func (b *builder) warn(text string) { b.warnings = append(b.warnings, textio.Printable(text)) }

// warnOf states a doubt, unless no name raised it.
func (b *builder) warnOf(t tally, doubt string) {
	if t.count == 0 {
		return
	}
	names := strings.Join(t.names, ", ")
	if t.count > shownNames {
		names += fmt.Sprintf(" and %d more", t.count-shownNames)
	}
	b.warn(fmt.Sprintf("line %d: %s: %s", t.line, names, doubt))
}
