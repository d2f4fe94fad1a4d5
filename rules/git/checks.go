// Package git holds the rules on what git does to a store.
package git

import (
	"github.com/ocfl-lint/ocfl-lint/internal/check"
	"github.com/ocfl-lint/ocfl-lint/rules"
)

// Checks lists the checks of the family GIT.
var Checks = []rules.Check{
	{Rules: []*rules.Rule{git001}, Run: check.Git(checkConversion)},
	{Rules: []*rules.Rule{git002}, Run: check.Git(checkIgnored)},
	{Rules: []*rules.Rule{git003}, Run: check.Tree(checkSkipped)},
}
