// Package lptext holds what the writer and the reader of LP and MPS files
// agree on.
package lptext

// Solvers disagree about some parts of a model, so the writer spells those
// with plainer parts, and the reader folds them back by these marks.
const (
	// One names a variable fixed at 1, whose coefficients are the objectives' constants.
	One = "objective_constant"
	// UpperSuffix ends the name of a row that holds the upper side of another.
	UpperSuffix = "_upper_side"
	// Filler names the row 0 ≥ 0 of a model that has no other.
	Filler = "always_true"
	// Negated is the comment of an MPS file that minimises the negative of an objective.
	Negated = "The model maximises; this file minimises the negated objective."
)

// Infinity is the least bound that solvers take for no bound.
const Infinity = 1e20
