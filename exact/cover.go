package exact

import (
	"math"
	"math/bits"
)

// A shelf is the columns that a machine may still take. Narrowing it moves the
// others to the end of the same array, where a parent's shelf still sees them.
type shelf struct {
	columns     []column
	least, most float64
	any, all    jobSet // the jobs in some column, and in every column
	best        jobSet
	touched     bool // a branch has put a job here
}

// narrow keeps the columns that hold must, avoid ban and cost at most limit.
func (s *shelf) narrow(must, ban jobSet, limit float64) {
	columns, kept := s.columns, 0
	s.least, s.most, s.any, s.all = math.Inf(1), math.Inf(-1), 0, math.MaxUint64
	for at, c := range columns {
		if c.set&(must|ban) != must || c.cost > limit {
			continue
		}
		columns[at], columns[kept] = columns[kept], c
		kept++
		if c.cost < s.least {
			s.least, s.best = c.cost, c.set
		}
		if c.cost > s.most {
			s.most = c.cost
		}
		s.any, s.all = s.any|c.set, s.all&c.set
	}
	s.columns = columns[:kept]
}

// A coverer enumerates the partitions of the jobs into one column for each
// machine that cost at most the target, by branching on a job's machine.
type coverer struct {
	*window
	base   float64 // the sum of the prices, less the margin
	target float64
}

// newCoverer reports false if some machine has no column.
func (w *window) newCoverer(lists [][]column, prices []float64, target float64) (*coverer, bool) {
	m := len(lists)
	if w.shelves == nil {
		w.shelves = make([]shelf, m*(len(prices)+2))
	}
	c := &coverer{window: w, base: sum(prices) - 2*w.margin(prices), target: target}
	for i, list := range lists {
		c.shelves[i] = shelf{columns: list}
		if c.shelves[i].narrow(0, 0, math.Inf(1)); len(list) == 0 {
			return c, false
		}
	}
	return c, true
}

func (w *window) cover(lists [][]column, prices []float64, target float64) error {
	c, ok := w.newCoverer(lists, prices, target)
	if !ok {
		return nil
	}
	if err := c.branch(c.shelves, -1, 0); err != nil {
		return err
	}
	return w.flush()
}

// branch puts the job on the machine, unless that is -1, and goes on. The first
// row of shelves is its own to change.
func (c *coverer) branch(shelves []shelf, machine int, job jobSet) error {
	if err := c.poll(); err != nil {
		return err
	}
	m := len(c.tables)
	row, below := shelves[:m], shelves[m:]
	open, cost, ok := c.propagate(row, machine, job)
	if !ok {
		return nil
	}
	if open == 0 {
		return c.offer(row, cost)
	}
	// Branch on the largest job that the machines' best columns do not cover once.
	var once, twice jobSet
	for i := range row {
		once, twice = once|row[i].best, twice|once&row[i].best
	}
	if conflicts := open & (twice | ^once); conflicts != 0 {
		open = conflicts
	}
	job = 1 << bits.TrailingZeros64(open)
	for _, wanted := range [2]jobSet{job, 0} {
		for i := range row {
			// Identical machines that have no job yet are interchangeable.
			if twin := c.twin[i]; row[i].any&job == 0 || row[i].best&job != wanted || twin >= 0 && !row[twin].touched {
				continue
			}
			copy(below, row)
			below[i].touched = true
			if err := c.branch(below, i, job); err != nil {
				return err
			}
		}
	}
	return nil
}

// propagate narrows the shelves until no job is forced anew. It returns the
// jobs that several machines can still take, and the bound on the cost.
func (c *coverer) propagate(row []shelf, machine int, job jobSet) (open jobSet, cost float64, ok bool) {
	limit, everything := min(c.target, c.limit), jobSet(math.MaxUint64)>>(MaxJobs-len(c.jobs))
	for changed := true; changed; {
		var once, taken jobSet
		changed, open, cost = false, 0, c.base
		for i := range row {
			once, open, taken, cost = once|row[i].any, open|once&row[i].any, taken|row[i].all, cost+row[i].least
		}
		if once != everything || cost > limit {
			return 0, 0, false
		}
		claimed := jobSet(0)
		for i := range row {
			s := &row[i]
			must := s.all | s.any&^open
			if i == machine {
				must |= job
			}
			if must&claimed != 0 {
				return 0, 0, false
			}
			claimed |= must
			ban, room := (taken|job)&^must, limit-cost+s.least
			if s.all == must && s.any&ban == 0 && s.most <= room {
				continue
			}
			before := *s
			c.effort += len(s.columns) / 4
			if s.narrow(must, ban, room); len(s.columns) == 0 {
				return 0, 0, false
			}
			cost += s.least - before.least
			changed = changed || s.all != before.all || s.any != before.any
		}
	}
	return open, cost, cost <= limit
}
