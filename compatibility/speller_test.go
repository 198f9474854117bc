package compatibility

import (
	"fmt"
	"go/types"
	"slices"
	"strings"
)

// A speller writes types so that two read the same only if they are identical.
// Unlike [types.TypeString], it sees through aliases, and leaves out the names of
// parameters. It maps each defined type to the one public name that it goes by.
type speller map[*types.TypeName]string

// newSpeller names a type as the release did, or else by its declaration, or
// else, if that is internal, by its first alias.
func newSpeller(exported []types.Object, released promises) speller {
	declaresType := func(fact string) bool { return strings.HasPrefix(fact, "type") }
	s := speller{}
	for _, preferred := range []func(*types.TypeName) bool{
		func(name *types.TypeName) bool { return slices.ContainsFunc(released[qualified(name)], declaresType) },
		func(name *types.TypeName) bool { return !name.IsAlias() },
		func(*types.TypeName) bool { return true },
	} {
		for _, object := range exported {
			name, isType := object.(*types.TypeName)
			if !isType || !preferred(name) {
				continue
			}
			named, isNamed := types.Unalias(name.Type()).(*types.Named)
			if isNamed && named.TypeArgs().Len() == 0 && s[named.Obj()] == "" {
				s[named.Obj()] = qualified(name)
			}
		}
	}
	return s
}

// qualified returns a name with its package's path, as in solver/highs.Open.
func qualified(object types.Object) string {
	switch pkg := object.Pkg(); {
	case pkg == nil:
		return object.Name()
	case pkg.Path() == module:
		return pkg.Name() + "." + object.Name()
	default:
		return strings.TrimPrefix(pkg.Path(), module+"/") + "." + object.Name()
	}
}

func (s speller) spell(t types.Type) string {
	switch t := types.Unalias(t).(type) {
	case *types.Basic:
		return types.Typ[t.Kind()].Name() // byte is uint8
	case *types.Named:
		return s.named(t)
	case *types.TypeParam:
		return fmt.Sprint("T", t.Index()+1)
	case *types.Pointer:
		return "*" + s.spell(t.Elem())
	case *types.Slice:
		return "[]" + s.spell(t.Elem())
	case *types.Array:
		return fmt.Sprintf("[%d]%s", t.Len(), s.spell(t.Elem()))
	case *types.Map:
		return fmt.Sprintf("map[%s]%s", s.spell(t.Key()), s.spell(t.Elem()))
	case *types.Signature:
		return "func" + s.signature(t)
	case *types.Interface:
		return s.interfaceType(t)
	default:
		// Channels, unions and struct literals. A moved type inside one reads as a change.
		return t.String()
	}
}

func (s speller) named(t *types.Named) string {
	name, public := s[t.Obj()]
	if !public {
		name = qualified(t.Obj())
	}
	var arguments []string
	for argument := range t.TypeArgs().Types() {
		arguments = append(arguments, s.spell(argument))
	}
	return name + bracketed(arguments)
}

func (s speller) typeParameters(list *types.TypeParamList) string {
	var parameters []string
	for p := range list.TypeParams() {
		parameters = append(parameters, s.spell(p)+" "+s.spell(p.Constraint()))
	}
	return bracketed(parameters)
}

func bracketed(items []string) string {
	if len(items) == 0 {
		return ""
	}
	return "[" + strings.Join(items, ", ") + "]"
}

func (s speller) signature(f *types.Signature) string {
	parameters := s.tuple(f.Params())
	if last := len(parameters) - 1; f.Variadic() {
		parameters[last] = "..." + strings.TrimPrefix(parameters[last], "[]")
	}
	text := s.typeParameters(f.TypeParams()) + "(" + strings.Join(parameters, ", ") + ")"
	switch results := s.tuple(f.Results()); len(results) {
	case 0:
		return text
	case 1:
		return text + " " + results[0]
	default:
		return text + " (" + strings.Join(results, ", ") + ")"
	}
}

func (s speller) tuple(t *types.Tuple) (spelt []string) {
	for v := range t.Variables() {
		spelt = append(spelt, s.spell(v.Type()))
	}
	return spelt
}

func (s speller) interfaceType(t *types.Interface) string {
	if t.Empty() {
		return "any"
	}
	var elements []string
	for method := range t.Methods() {
		elements = append(elements, method.Name()+s.signature(method.Signature()))
	}
	if !t.IsMethodSet() {
		for constraint := range t.EmbeddedTypes() {
			elements = append(elements, s.spell(constraint))
		}
	}
	return "interface{" + strings.Join(elements, "; ") + "}"
}
