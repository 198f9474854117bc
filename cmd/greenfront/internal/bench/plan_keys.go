package bench

import (
	"fmt"
	"maps"
	"reflect"
	"regexp"
	"slices"
	"strings"

	"github.com/pelletier/go-toml/v2"

	"github.com/greenfront/greenfront/internal/files/textio"
)

// keysAt returns the keys of the deepest table that path leads to, and how many
// of path's parts lead there.
func keysAt(path []string) (keys map[string]reflect.Type, depth int) {
	for t := reflect.TypeFor[Plan](); ; depth++ {
		keys = map[string]reflect.Type{}
		for field := range t.Fields() {
			if name := field.Tag.Get("toml"); name != "" {
				keys[name] = field.Type
			}
		}
		if depth+1 >= len(path) || keys[path[depth]] == nil {
			return keys, depth
		}
		t = keys[path[depth]]
		if t.Kind() == reflect.Slice {
			t = t.Elem()
		}
		if t.Kind() != reflect.Struct {
			return keys, depth
		}
	}
}

// explainKey says what was probably meant by an unknown key.
func explainKey(path []string) string {
	keys, depth := keysAt(path)
	top, _ := keysAt(nil)
	name := path[depth]
	if depth > 0 && top[name] != nil {
		return fmt.Sprintf("the key %q belongs at the top, above the first [table]", name)
	}
	nearest, _ := textio.Nearest(name, slices.Sorted(maps.Keys(keys)))
	return fmt.Sprintf("unknown key %q; the nearest known one is %q", name, nearest)
}

var wrongType = regexp.MustCompile(`(?:struct field \S+ of type|into|stored in) (\S+)$`)

// explainValue words a wrong type for someone who has not seen the Go types.
func explainValue(err *toml.DecodeError) string {
	text := strings.TrimPrefix(err.Error(), "toml: ")
	wanted := map[string]string{
		"string": "text in quotes", "int": "a whole number", "uint64": "a whole number from 0", "float64": "a number",
		"[]string": `a list such as ["a", "b"]`, "[]int": "a list such as [1, 2]", "[]uint64": "a list such as [1, 2]",
	}
	if m := wrongType.FindStringSubmatch(text); m != nil && wanted[m[1]] != "" {
		return "expected " + wanted[m[1]]
	}
	return textio.Printable(text)
}
