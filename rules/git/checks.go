// Package git holds the rules on what git does to a store.
package git

import (
	"github.com/ocfl-lint/ocfl-lint/internal/check"
	"github.com/ocfl-lint/ocfl-lint/rules"
)

// Checks are the checks of the family GIT.
var Checks = []rules.Check{
	{Rules: []*rules.Rule{converted}, Run: check.Git(checkConversion)},
	{Rules: []*rules.Rule{ignored}, Run: check.Git(checkIgnored)},
	{Rules: []*rules.Rule{skipped}, Run: check.Tree(checkSkipped)},
}
