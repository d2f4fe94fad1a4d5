// Package history compares an object with what git's base or the ledger knows of it.
// This shows faults that no single state of a store can show.
package history

import (
	"github.com/ocfl-lint/ocfl-lint/internal/check"
	"github.com/ocfl-lint/ocfl-lint/rules"
	"github.com/ocfl-lint/ocfl-lint/rules/internal/shared"
)

// Checks lists the checks of the family HIS.
var Checks = []rules.Check{
	{Rules: []*rules.Rule{his001, his002}, Run: check.History(checkContinuity)},
	{Rules: []*rules.Rule{his003}, Run: check.History(checkPresence)},
	{Rules: []*rules.Rule{his004, his005}, Run: check.History(checkVerification)},
}

var (
	immutability = rules.Citation{Text: "OCFL 1.1, section 3.3", URL: "https://ocfl.io/1.1/spec/#version-directories"}
	nightly      = shared.OwnRule("nightly jobs", "nightly.md")
)
