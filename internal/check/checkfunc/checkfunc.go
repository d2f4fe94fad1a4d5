// Package checkfunc holds the type of rules.Check.Run. It is separate from package check, which
// imports package rules, to avoid an import cycle.
package checkfunc

// Func is a check's function: a check.On of some subject.
type Func interface{ IsCheck(Marker) }

// Marker keeps other modules from implementing Func, since they cannot name it.
type Marker struct{}
