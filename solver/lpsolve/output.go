package lpsolve

import (
	"math"
	"strconv"
	"strings"
	"time"

	"github.com/greenfront/greenfront/solver"
	"github.com/greenfront/greenfront/solver/internal/driver"
	"github.com/greenfront/greenfront/solver/internal/program"
)

const (
	digits   = 6 // significant, in a printed value
	infinity = 1e30
)

// output follows what lp_solve prints: each solution is its objective, then a
// line for each variable in order.
type output struct {
	vars     int
	keepPool bool
	began    time.Time

	soFar      solver.Result
	objective  float64 // of soFar.Values
	infeasible bool
	tooDeep    bool // branches were cut off unseen
	infinite   bool // an unbounded variable in no row is "optimal" at infinity

	next          []float64 // the solution being printed, or nil
	nextObjective float64
}

func newOutput(vars int, keepPool bool, began time.Time) *output {
	return &output{vars: vars, keepPool: keepPool, began: began, soFar: driver.Nothing(solver.Failed)}
}

// whole reports whether the output ended between solutions.
func (o *output) whole() bool { return o.next == nil }

func (o *output) read(line string) {
	if v, ok := program.NumberAfter(line, "Relaxed solution"); ok {
		o.soFar.Bound = v - program.RoundingError(v, 12)
	}
	switch v, begins := program.NumberAfter(line, "Value of objective function:"); {
	case begins:
		o.next = make([]float64, 0, o.vars)
		o.nextObjective = v
	case line == "This problem is infeasible":
		o.infeasible = true
	case strings.Contains(line, "B&B limit reached"):
		o.tooDeep = true
	case o.next != nil:
		o.readValue(line)
	}
}

func (o *output) readValue(line string) {
	name, text, _ := strings.Cut(line, " ")
	v, err := strconv.ParseFloat(strings.TrimSpace(text), 64)
	if err != nil || math.IsNaN(v) || name != program.VarName(len(o.next)) {
		return
	}
	o.infinite = o.infinite || math.Abs(v) >= infinity
	o.next = append(o.next, v)
	if len(o.next) < o.vars {
		return
	}
	values := o.next
	o.next = nil
	if o.infinite {
		return
	}
	if o.soFar.Values == nil {
		o.soFar.FirstSolution = time.Since(o.began)
	}
	o.soFar.Values, o.objective = values, o.nextObjective
	if o.keepPool {
		o.soFar.Pool = append(o.soFar.Pool, values)
	}
}
