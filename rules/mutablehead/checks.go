// Package mutablehead checks the directory of extension 0005. The head's
// inventory and content are checked by package spec, like those of any version.
package mutablehead

import (
	"github.com/ocfl-lint/ocfl-lint/internal/check"
	"github.com/ocfl-lint/ocfl-lint/internal/ext/mutablehead"
	"github.com/ocfl-lint/ocfl-lint/rules"
	"github.com/ocfl-lint/ocfl-lint/rules/internal/shared"
)

// Checks lists the checks of the family MUT.
var Checks = []rules.Check{
	{Rules: []*rules.Rule{mut001}, Run: check.Object(checkDirectory)},
	{Rules: []*rules.Rule{mut001}, Run: check.Inventory(checkUnusedContent)},
	{Rules: []*rules.Rule{mut001, mut002}, Run: check.Object(checkRootIsUnchanged)},
	{Rules: []*rules.Rule{mut003}, Run: check.Object(checkMarkers)},
}

func section(title, anchor string) rules.Citation {
	return shared.CommunityExtensions("OCFL Community Extension 0005, "+title, mutablehead.Name+".html#"+anchor)
}
