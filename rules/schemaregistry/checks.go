// Package schemaregistry checks the directory of extension 0008.
package schemaregistry

import (
	"github.com/ocfl-lint/ocfl-lint/internal/ext/schemaregistry"
	"github.com/ocfl-lint/ocfl-lint/rules"
	"github.com/ocfl-lint/ocfl-lint/rules/internal/shared"
)

// Checks lists the checks of the family SCH.
var Checks = []rules.Check{
	{Rules: []*rules.Rule{sch001}, Run: shared.OnExtension(schemaregistry.Name, checkFiles)},
	{Rules: []*rules.Rule{sch002}, Run: shared.OnExtension(schemaregistry.Name, checkSidecar)},
	{Rules: []*rules.Rule{sch003}, Run: shared.OnExtension(schemaregistry.Name, checkKeys)},
	{Rules: []*rules.Rule{sch004}, Run: shared.OnExtension(schemaregistry.Name, checkSchemata)},
}

func section(title, anchor string) rules.Citation {
	return shared.CommunityExtensions("OCFL Community Extension 0008, "+title, schemaregistry.Name+".html#"+anchor)
}
