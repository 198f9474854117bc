package compatibility

import (
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
)

func TestCommandsAndFlags(t *testing.T) {
	t.Parallel()
	today := promises{}
	addCommand(t, today, nil)
	eachRelease(t, func(t *testing.T, dir string) {
		list := filepath.Join(dir, "commands.txt")
		whenRecording(t, list, today.String())
		checkKept(t, readPromises(t, list), today)
	})
}

// The parts of a command's help. Reading that, and not the command's internals,
// works alike for every release.
var (
	commandList  = regexp.MustCompile(`(?s)\nAvailable Commands:\n(.*?)\n\n`)
	flagsHeading = regexp.MustCompile(`\n(Common flags|Flags):\n`)
	wrappedLine  = regexp.MustCompile(`\n {8,}`)
	flagLine     = regexp.MustCompile(`(?m)^ +(?:(-\w), )?(--[\w-]+)(.*?)  +(.*)$`)
	defaultNote  = regexp.MustCompile(`\(default "?([^")]*)"?\)`)
	choiceList   = regexp.MustCompile(`: ([\w.-]+(?:\|[\w.-]+)+)`)
	methodList   = regexp.MustCompile(` \[([\w, -]+)\]`)
)

// addCommand adds the command that the words name, and all beneath it.
func addCommand(t *testing.T, p promises, words []string) {
	t.Helper()
	help, err := output(".", command(t), slices.Concat(words, []string{"--help"})...)
	must(t, err)
	name := strings.TrimSpace("greenfront " + strings.Join(words, " "))
	p.add(name, "command")

	flags := ""
	if at := flagsHeading.FindStringIndex(help); at != nil {
		flags = wrappedLine.ReplaceAllString(help[at[1]:], " ")
	}
	var methods []string
	for _, match := range flagLine.FindAllStringSubmatch(flags, -1) {
		if match[2] == "--method" && methodList.MatchString(flags) {
			methods = items(choiceList, match[4], "|")
		}
	}
	for _, match := range flagLine.FindAllStringSubmatch(flags, -1) {
		f := flagHelp{shorthand: match[1], value: match[3], usage: match[4]}
		f.addTo(p, name+" "+match[2], methods)
	}
	for _, line := range items(commandList, help, "\n") {
		addCommand(t, p, slices.Concat(words, strings.Fields(line)[:1]))
	}
}

// A flagHelp is a flag's line in the help.
type flagHelp struct{ shorthand, value, usage string }

// addTo adds the flag of a command with these methods. One that lists no
// methods is for all.
func (f flagHelp) addTo(p promises, subject string, methods []string) {
	switch _, implied, optional := strings.Cut(f.value, "[="); {
	case f.value == "" || implied == "true|false]":
		p.add(subject, "switch")
	case optional:
		p.add(subject, "takes a value, or else %s", strings.TrimSuffix(implied, "]"))
	default:
		p.add(subject, "takes a value")
	}
	if f.shorthand != "" {
		p.add(subject, "shorthand %s", f.shorthand)
	}
	if match := defaultNote.FindStringSubmatch(f.usage); match != nil {
		p.add(subject, "default %s", match[1])
	} else {
		p.add(subject, "default unset")
	}
	for _, choice := range items(choiceList, f.usage, "|") {
		p.add(subject, "choice %s", choice)
	}
	if own := items(methodList, f.usage, ", "); own != nil {
		methods = own
	}
	for _, method := range methods {
		p.add(subject, "for method %s", method)
	}
}

// items splits the list that the pattern captures in the text, if any.
func items(pattern *regexp.Regexp, text, separator string) []string {
	match := pattern.FindStringSubmatch(text)
	if match == nil {
		return nil
	}
	return strings.Split(match[1], separator)
}
