package scalar_test

import (
	"strings"
	"testing"

	"github.com/greenfront/greenfront/internal/testkit"
	"github.com/greenfront/greenfront/scalar"
)

func TestSavedStateIsCheckedAgain(t *testing.T) {
	m, _ := testkit.Knapsack(1, 2, 0, 1)
	for want, state := range map[string]string{
		"solution 1: variable itema": `{"solutions": [{"item": [2, 0]}]}`,
		"proof 1 contradicts":        `{"solutions": [{"item": [0, 0]}], "empty": [[0, 0]]}`,
	} {
		session := scalar.NewSession(testkit.Must(scalar.FromMILP(m)), nil, scalar.Settings{})
		if err := session.UnmarshalJSON([]byte(state)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}
