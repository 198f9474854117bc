package compatibility

import (
	"go/ast"
	"go/parser"
	"go/token"
	"go/types"
	"strings"
	"testing"
)

const releasedSource = `package shop
const Limit = 3
var Default Order
type Order struct{ Count int "json:\"count\"" }
func (Order) Total() int
type Clerk interface{ Take(Order) error }
func Place(o Order, notes ...string) *Order
`

func TestOnlyBreakingChangesAreReported(t *testing.T) {
	released := describeAPI(compiled(t, releasedSource), nil)
	for _, c := range []struct{ name, from, to, want string }{
		{"new function", "const", "func Cancel(); const", ""},
		{"new field", "Count int", "Due int; Count int", ""},
		{"renamed parameter", "o Order", "order Order", ""},
		{"moved type", "type Order", "type Order = Basket; type Basket", ""},
		{"type made internal", "type Order", "type Order = order; type order", ""},

		{"removed function", "func Place", "func place", "shop.Place is gone"},
		{"removed field", "Count", "count", "shop.Order.Count is gone"},
		{"removed method", "Total", "total", "shop.Order.Total is gone"},
		{"other constant", "= 3", "= 4", `shop.Limit has lost "const untyped int = 3"`},
		{"other variable", "Default Order", "Default *Order", `shop.Default has lost "var shop.Order"`},
		{"other field type", "Count int", "Count int64", `shop.Order.Count has lost "field int"`},
		{"other tag", `\"count`, `\"number`, `shop.Order.Count has lost "tag`},
		{"other parameter", "...string", "[]string", "shop.Place has lost"},
		{"copy of a type", "*Order", "*Copy; type Copy Order", "shop.Place has lost"},
		{"pointer receiver", "func (Order)", "func (*Order)", `shop.Order.Total has lost "method of the value"`},
		{"wider interface", "Take(", "Leave(); Take(", "shop.Clerk has lost"},
		{"slice field", "Count int", "Items []int; Count int", `shop.Order has lost "comparable"`},
		{"promoted field", "struct{", "struct{ line }; type line struct{", `shop.Order.Count has lost "field int"`},
	} {
		t.Run(c.name, func(t *testing.T) {
			if !strings.Contains(releasedSource, c.from) {
				t.Fatalf("the source has no %q", c.from)
			}
			today := describeAPI(compiled(t, strings.Replace(releasedSource, c.from, c.to, 1)), released)
			got := strings.Join(released.brokenBy(today), "\n")
			if !strings.HasPrefix(got, c.want) || c.want == "" && got != "" {
				t.Errorf("got %q, want %q", got, c.want)
			}
		})
	}
}

func compiled(t *testing.T, text string) []*types.Package {
	t.Helper()
	positions := token.NewFileSet()
	file, err := parser.ParseFile(positions, "shop.go", text, 0)
	must(t, err)
	config := types.Config{IgnoreFuncBodies: true}
	pkg, err := config.Check(module+"/shop", positions, []*ast.File{file}, nil)
	must(t, err)
	return []*types.Package{pkg}
}
