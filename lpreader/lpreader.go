// Package lpreader reads mixed-integer linear programs from LP and MPS files,
// and solutions from the files of Gurobi, CPLEX, HiGHS and CBC. Any file may
// be gzipped, have a byte-order mark, be UTF-16, and have any line ends.
//
// A model has one or more objectives, in the file's order. Priorities and
// tolerances are ignored, and of a weight only the sign counts: a negative one
// reverses the sense. A bound of 1e20 or more is no bound. Repeated terms are
// added up. Quadratic, SOS, indicator and semi-continuous parts are refused by
// name, and so is a file that lacks its last line, End or ENDATA.
//
// Programs differ on what a file means. Where its header shows which one wrote
// it, it means what that one meant. A [Reader] reports the doubts that remain.
package lpreader

import (
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/greenfront/greenfront/internal/files/lptext"
	"github.com/greenfront/greenfront/internal/files/textio"
	"github.com/greenfront/greenfront/milp"
)

// A Reader reads models as [Read] and [ReadFile] do, and reports what is legal
// but may not be meant. The zero Reader reports nothing.
type Reader struct {
	// Warn receives each warning about a model that was read, such as that of a
	// name which appears only under Bounds, Binaries or Generals.
	Warn func(warning string)
}

// ReadFile reads the model at path, as [Read] does. A model without a name
// takes the file's. The error names the file, the line and the cause.
func ReadFile(path string) (*milp.Model, error) { return Reader{}.ReadFile(path) }

// ReadFile is the function [ReadFile], with warnings. They do not name the file.
func (r Reader) ReadFile(path string) (*milp.Model, error) {
	text, err := readFile(path)
	if err != nil {
		return nil, err
	}
	m, err := r.parse(text)
	if err != nil {
		return nil, textio.Describe(path, err)
	}
	if m.Name == "" {
		m.Name = textio.Stem(path)
	}
	return m, nil
}

// Read reads a model in the CPLEX LP format or in MPS, free or fixed, which it
// tells apart by content. The model is valid; see [milp.Model.Validate].
//
// In MPS, each N row is an objective, whose right side is minus its constant;
// an integer that no bound mentions is 0 or 1; and a negative upper bound
// without a lower one makes the lower one infinite.
func Read(r io.Reader) (*milp.Model, error) { return Reader{}.Read(r) }

// Read is the function [Read], with warnings.
func (r Reader) Read(src io.Reader) (*milp.Model, error) {
	text, err := readAll(src)
	if err != nil {
		return nil, err
	}
	return r.parse(text)
}

func readFile(path string) (string, error) {
	f, err := textio.Open(path)
	if err != nil {
		return "", err
	}
	defer f.Close()
	var text strings.Builder
	_, err = io.Copy(&text, f)
	return text.String(), textio.Describe(path, err)
}

func readAll(r io.Reader) (string, error) {
	decoded, err := textio.NewReader(r)
	if err != nil {
		return "", err
	}
	var text strings.Builder
	_, err = io.Copy(&text, decoded)
	return text.String(), err
}

func (r Reader) parse(text string) (*milp.Model, error) {
	b, err := parseEither(plainSpaces(text))
	if err != nil {
		return nil, err
	}
	m, err := b.finish()
	if err == nil && r.Warn != nil {
		for _, warning := range b.warnings {
			r.Warn(warning)
		}
	}
	return m, err
}

func parseEither(text string) (*builder, error) {
	for line := range strings.Lines(text) {
		words := strings.Fields(line)
		if len(words) == 0 {
			continue
		}
		if isMPSHeading(words[0]) || words[0][0] == '*' {
			return parseMPS(text)
		}
		return parseLP(text)
	}
	return nil, errors.New("the file is empty")
}

// plainSpaces replaces what word processors make of spaces and signs, which
// would otherwise become part of a name, and drops DOS's end-of-file mark.
func plainSpaces(text string) string {
	pairs := [][2]string{
		{"\u00a0", " "}, {"\u202f", " "},
		{"\u2212", "-"}, {" – ", " - "}, {"≤", "<="}, {"≥", ">="},
	}
	for _, pair := range pairs {
		text = strings.ReplaceAll(text, pair[0], pair[1])
	}
	return strings.TrimSuffix(text, "\x1a")
}

// A lineError says where a file is wrong.
type lineError struct {
	line int
	error
}

func (e *lineError) Error() string {
	return fmt.Sprintf("line %d: %s", e.line, textio.Printable(e.error.Error()))
}

func errorAt(line int, format string, args ...any) error {
	return &lineError{line, fmt.Errorf(format, args...)}
}

func unsupported(what string) error {
	return fmt.Errorf("%s are not supported; the model must be a plain mixed-integer linear program", what)
}

// quote shows a piece of the file in a message.
func quote(s string) string {
	if len(s) > 60 {
		s = strings.ToValidUTF8(s[:60], "") + "…"
	}
	return `"` + s + `"`
}

func isInfinite(v float64) bool { return v >= lptext.Infinity || v <= -lptext.Infinity }
