// Package extension checks the conventions that all community extensions share,
// in their directories and in their definitions.
package extension

import (
	"github.com/ocfl-lint/ocfl-lint/internal/check"
	"github.com/ocfl-lint/ocfl-lint/rules"
	"github.com/ocfl-lint/ocfl-lint/rules/internal/shared"
)

// Checks lists the checks of the family EXT.
var Checks = []rules.Check{
	{Rules: []*rules.Rule{ext001, ext003}, Run: check.Root(checkRootConfigs)},
	{Rules: []*rules.Rule{ext001, ext003}, Run: check.Extension(checkConfigOutsideRoot)},
	{Rules: []*rules.Rule{ext002}, Run: check.Extension(checkExtensionName)},
	{Rules: []*rules.Rule{ext004}, Run: check.Extension(checkPlacement)},
	{Rules: []*rules.Rule{ext003, ext005}, Run: check.Extension(checkInitial)},

	{Rules: []*rules.Rule{ext006}, Run: check.Definition(checkHeader)},
	{Rules: []*rules.Rule{ext007}, Run: check.Definition(checkDefinedName)},
	{Rules: []*rules.Rule{ext008}, Run: check.Definition(checkDefinedParameters)},
}

func conventions(section, anchor string) rules.Citation {
	return rules.Citation{
		Text: "OCFL Community Extensions, " + section,
		URL:  "https://github.com/OCFL/extensions#" + anchor,
	}
}

var initialExtension = shared.CommunityExtensions("OCFL Community Extension initial", "initial.html")
