// Package run holds the rules about the run itself: what could not be checked, and why.
package run

import (
	"github.com/ocfl-lint/ocfl-lint/internal/check"
	"github.com/ocfl-lint/ocfl-lint/rules"
	"github.com/ocfl-lint/ocfl-lint/rules/internal/shared"
)

// Checks lists the checks of the family RUN.
var Checks = []rules.Check{
	{Rules: []*rules.Rule{run001, run002, run003, run004, run012}, Run: check.Tree(checkFailures)},
	{Rules: []*rules.Rule{run011, run013}, Run: check.Search(checkSearch)},
	{Rules: []*rules.Rule{run006}, Run: check.Inventory(checkFixityAlgorithms)},
	{Rules: []*rules.Rule{run008, run009}, Run: check.History(checkLedger)},
	// Only the engine knows what policy did.
	{Rules: []*rules.Rule{run005, run007}},
	// Only a merge sees all shards.
	{Rules: []*rules.Rule{run010}},
}

var (
	exitStatuses = shared.OwnRule("exit statuses", "cli.md#exit-statuses")
	limits       = shared.OwnRule("limits", "limits.md")
	policy       = shared.OwnRule("the config file", "config.md")
)
