package lpreader_test

import "testing"

const (
	mpsRead = "min c: 0 1*x; r[-Inf,3]: 2*x; x[0,+Inf]"
	byCPLEX = "* ENCODING=ISO-8859-1\n"
	byGLPK  = "* Non-zeros:  1\n"
)

var mpsModels = []modelCase{
	// Stars and dollars start comments, or names.
	{mpsHead + "  * r is at most 4\n  *note\nRHS\n*RHS r 4\n *RHS* r 3 $ tight\nENDATA", mpsRead},
	{"ROWS\n N c $ money\n L $r $room\nCOLUMNS\n $x c 1 $r 2 $ both\n" +
		"RHS\n $r 3 $ no set\nBOUNDS\n UP B $x 4 $ top\nENDATA",
		"min c: 0 1*$x; $r[-Inf,3]: 2*$x; $x[0,4]"},
	// Headings as names, at the margin.
	{"ROWS\nN c\nL RHS\nCOLUMNS\nNAME c 1\nSOS RHS 2\nRHS\nRHS RHS 3\nENDATA",
		"min c: 0 1*NAME; RHS[-Inf,3]: 2*SOS; NAME[0,+Inf] SOS[0,+Inf]"},
	// Long names with spaces, as CPLEX writes them.
	{"ROWS\n N  total cost 2    1    0    0\nLAZYCONS 2\n G  row number 1\nCOLUMNS\n    big truck 1  total cost   4\n" +
		"    big truck 1  row number 1   2\nBOUNDS\n UP bnd    big truck 1   5\nENDATA",
		"min total cost: 0 4*big truck 1; row number 1[0,+Inf]: 2*big truck 1; big truck 1[0,5]"},
	{mpsHead + "RHS\n R r 3\nBOUNDS\n UP B x -2\n LO B x -5\nENDATA", "min c: 0 1*x; r[-Inf,3]: 2*x; x[-5,-2]"},
	// Constants, as GLPK and Pyomo state them.
	{byGLPK + mpsHead + "RHS\n R c 7\nENDATA", "min c: 7 1*x; r[-Inf,0]: 2*x; x[0,+Inf]"},
	{"ROWS\n N c\n E one\nCOLUMNS\n x c 1\n ONE_VAR_CONSTANT c 7 one 1\nRHS\n R one 1\nENDATA",
		"min c: 7 1*x; x[0,+Inf]"},
}

func TestAmbiguousMPSFilesAreRefused(t *testing.T) {
	expectFaults(t, map[string]string{
		mpsHead + "RHS\n *RHS* q 1\nENDATA":          `line 8: there is no row named "q"`,
		mpsHead + "RHS\n R r 1\n R r 2\nENDATA":      `line 9: RHS has a second value for the row "r"`,
		mpsHead + "RANGES\n R r 1 r 2\nENDATA":       "line 8: RANGES has a second value",
		mpsHead + "BOUNDZ\n UP B x 1\nENDATA":        `line 7: "BOUNDZ" is no section`,
		byCPLEX + mpsHead + " x r 1\nENDATA":         `line 8: CPLEX wrote two columns as "x"`,
		byCPLEX + mpsHead + " y r 1\n x r 1\nENDATA": `line 9: CPLEX wrote two columns as "x"`,
		mpsHead + "CSECTION k 0.0 QUAD\n x\nENDATA":  "section CSECTION: cones",
	})
}

func TestMPSWarnings(t *testing.T) {
	const integer = mpsHead + " M 'MARKER' 'INTORG'\n y r 1\n"
	const two = "ROWS\n N a\n N b\nENDATA"
	expectWarnings(t, map[string]string{
		integer + "ENDATA":                     `line 8: "y": an integer with no bound was read as 0 or 1`,
		integer + "BOUNDS\n PL B y\nENDATA":    "",
		mpsHead + "BOUNDS\n UP B x -1\nENDATA": `"x": the upper bound is negative`,
		mpsHead + " x r 1\nENDATA":             `line 7: "x": a column has two entries in one row`,
		mpsHead + " y c 1 $r 2\nENDATA":        `line 7: "$r": no row has this name`,
		mpsHead + " *x r 1\nENDATA":            `line 7: "*x": read as a column`,
		byCPLEX + two:                          "CPLEX has negated only the first",
		byCPLEX + "OBJSENSE MIN\n" + two:       "",
		byCPLEX + mpsHead + "ENDATA":           "",
		byGLPK + mpsHead + "ENDATA":            "GLPK wrote this MPS file and leaves out the sense",
	})
}
