package rules

import check "github.com/ocfl-lint/ocfl-lint/internal/check/checkfunc"

// Check is one independent function over a subject, with the rules that it
// reports under. Only ocfl-lint itself can write one.
type Check struct {
	Rules []*Rule
	// Run is nil where the rules are only catalogued.
	Run check.Func
}
