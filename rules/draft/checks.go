// Package draft checks objects in the form of OCFL's early draft, which have an
// inventory.jsonld. These rules take the place of those of package spec.
package draft

import (
	"github.com/ocfl-lint/ocfl-lint/internal/check"
	"github.com/ocfl-lint/ocfl-lint/rules"
	"github.com/ocfl-lint/ocfl-lint/rules/internal/shared"
)

// Checks lists the checks of the family DFT.
var Checks = []rules.Check{
	{Rules: []*rules.Rule{dft001}, Run: check.Draft(checkForm)},
	{Rules: []*rules.Rule{dft002}, Run: check.Draft(checkDeclaration)},
	{Rules: []*rules.Rule{dft011, dft012}, Run: check.Draft(checkBaseName)},
	{Rules: []*rules.Rule{dft003}, Run: check.Draft(checkInventory)},
	{Rules: []*rules.Rule{dft004}, Run: check.Draft(checkVersions)},
	{Rules: []*rules.Rule{dft005, dft008}, Run: check.Draft(checkDigests)},
	{Rules: []*rules.Rule{dft006, dft007}, Run: check.Draft(checkFolders)},
	{Rules: []*rules.Rule{dft004, dft007, dft008}, Run: check.Draft(checkHistory)},
	{Rules: []*rules.Rule{dft009, dft010}, Run: check.Draft(checkContent)},
}

// section cites the draft by a heading. It has no lasting address, so the link is to our own page.
func section(heading string) rules.Citation {
	citation := shared.OwnRule("", "extensions.md#the-early-draft")
	citation.Text = "OCFL early draft, " + heading
	return citation
}
