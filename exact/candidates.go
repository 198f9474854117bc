package exact

import "math"

// columnsPerEffort is how many columns a scan passes in one unit of effort.
const columnsPerEffort = 4

// candidates are the columns that a machine may still take at a node of the
// enumeration, with a summary of them.
//
// A node's columns are a prefix of its parent's, in the same array. Filtering only
// reorders that prefix, so the parent keeps its columns, and nothing has to be undone.
type candidates struct {
	columns      []column
	least, most  float64 // reduced costs
	union        jobSet  // the jobs in some column
	intersection jobSet  // the jobs in every column
	cheapest     jobSet  // the column of least reduced cost
	branchedOn   bool    // a branch has put a job on this machine
}

// setColumns replaces the columns.
func (c *candidates) setColumns(columns []column) {
	c.columns = columns
	c.filter(0, 0, math.Inf(1))
}

// filter keeps the columns that hold every required job and no forbidden one, and
// whose reduced cost is at most the limit.
func (c *candidates) filter(required, forbidden jobSet, limit float64) {
	c.least = math.Inf(1)
	c.most = math.Inf(-1)
	c.union = 0
	c.intersection = allJobs(MaxJobs)
	columns := c.columns
	kept := 0
	for at, col := range columns {
		if col.set&(required|forbidden) != required || col.reducedCost > limit {
			continue
		}
		columns[at], columns[kept] = columns[kept], col
		kept++
		if col.reducedCost < c.least {
			c.least = col.reducedCost
			c.cheapest = col.set
		}
		if col.reducedCost > c.most {
			c.most = col.reducedCost
		}
		c.union |= col.set
		c.intersection &= col.set
	}
	c.columns = columns[:kept]
}

// satisfy reports, from the summary alone, whether filter would keep every column.
// The required jobs must include the intersection.
func (c *candidates) satisfy(required, forbidden jobSet, limit float64) bool {
	return c.intersection == required && c.union&forbidden == 0 && c.most <= limit
}
