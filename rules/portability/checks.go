// Package portability finds what is valid OCFL but does not survive a copy to
// some common file systems.
package portability

import (
	"github.com/ocfl-lint/ocfl-lint/internal/check"
	"github.com/ocfl-lint/ocfl-lint/rules"
)

// Checks lists the checks of the family POR.
var Checks = []rules.Check{
	{Rules: []*rules.Rule{por001}, Run: check.Inventory(checkSimilarPaths)},
}
