package compatibility

import (
	"go/importer"
	"go/token"
	"go/types"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

const module = "github.com/greenfront/greenfront"

func TestExportedNames(t *testing.T) {
	t.Parallel()
	packages := publicPackages(t)
	eachRelease(t, func(t *testing.T, dir string) {
		list := filepath.Join(dir, "api.txt")
		whenRecording(t, list, describeAPI(packages, nil).String())
		released := readPromises(t, list)
		checkKept(t, released, describeAPI(packages, released))
	})
}

// publicPackages loads those that a user can import, from the compiler's export data.
func publicPackages(t *testing.T) (public []*types.Package) {
	t.Helper()
	listing, err := goTool("list", "-buildvcs=false", "-export",
		"-f", `{{if and .GoFiles (ne .Name "main")}}{{.ImportPath}} {{.Export}}{{end}}`, "./...")
	must(t, err)
	var paths []string
	exportFiles := map[string]string{}
	for line := range strings.Lines(listing) {
		path, file, _ := strings.Cut(strings.TrimSpace(line), " ")
		exportFiles[path] = file
		if !slices.Contains(strings.Split(path, "/"), "internal") {
			paths = append(paths, path)
		}
	}
	loader := importer.ForCompiler(token.NewFileSet(), "gc", func(path string) (io.ReadCloser, error) {
		return os.Open(exportFiles[path])
	})
	for _, path := range paths {
		pkg, err := loader.Import(path)
		must(t, err)
		public = append(public, pkg)
	}
	return public
}

// An api gathers the promises that some packages make.
type api struct {
	promises
	speller
}

// describeAPI lists what the packages export. Types go by their names in the
// released list, so one that has moved and left an alias reads as it did.
func describeAPI(packages []*types.Package, released promises) promises {
	var exported []types.Object
	for _, pkg := range packages {
		for _, name := range pkg.Scope().Names() {
			if token.IsExported(name) {
				exported = append(exported, pkg.Scope().Lookup(name))
			}
		}
	}
	a := api{promises{}, newSpeller(exported, released)}
	for _, object := range exported {
		name := qualified(object)
		switch object := object.(type) {
		case *types.Const:
			a.add(name, "const %s = %s", a.spell(object.Type()), object.Val().ExactString())
		case *types.Var:
			a.add(name, "var %s", a.spell(object.Type()))
		case *types.Func:
			a.add(name, "%s", a.spell(object.Type()))
		case *types.TypeName:
			a.addType(name, types.Unalias(object.Type()))
		}
	}
	return a.promises
}

func (a api) addType(name string, t types.Type) {
	named, isNamed := t.(*types.Named)
	if !isNamed || a.spell(t) != name {
		a.add(name, "alias of %s", a.spell(t))
		return
	}
	declaration := "type" + a.typeParameters(named.TypeParams())
	if fields, isStruct := t.Underlying().(*types.Struct); isStruct {
		a.add(name, "%s struct", declaration)
		a.addFields(name, "field", fields)
	} else {
		// This spells all of an interface, which may therefore gain no method.
		a.add(name, "%s %s", declaration, a.spell(t.Underlying()))
	}
	if types.Comparable(t) {
		a.add(name, "comparable")
	}
	a.addMethods(name, "method of the value", t)
	a.addMethods(name, "method of the pointer", types.NewPointer(t))
}

// addFields keeps promoted fields apart, since a struct literal cannot set them.
func (a api) addFields(owner, kind string, s *types.Struct) {
	for i := range s.NumFields() {
		field := s.Field(i)
		if field.Exported() {
			subject := owner + "." + field.Name()
			a.add(subject, "%s %s", kind, a.spell(field.Type()))
			if tag := s.Tag(i); tag != "" {
				a.add(subject, "tag %s", tag)
			}
		}
		if inner, isStruct := field.Type().Underlying().(*types.Struct); isStruct && field.Embedded() {
			a.addFields(owner, "promoted field", inner)
		}
	}
}

func (a api) addMethods(owner, kind string, receiver types.Type) {
	for selection := range types.NewMethodSet(receiver).Methods() {
		if method := selection.Obj(); method.Exported() {
			subject := owner + "." + method.Name()
			a.add(subject, "%s", a.spell(method.Type()))
			a.add(subject, "%s", kind)
		}
	}
}
