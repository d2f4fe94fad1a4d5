// Package propertyregistry checks the DANS extension property-registry, in which
// a storage root declares the properties that object versions may have.
package propertyregistry

import (
	"github.com/ocfl-lint/ocfl-lint/internal/check"
	"github.com/ocfl-lint/ocfl-lint/internal/ext/dans"
	"github.com/ocfl-lint/ocfl-lint/rules"
	"github.com/ocfl-lint/ocfl-lint/rules/internal/shared"
)

// Checks lists the checks of the family PRR.
var Checks = []rules.Check{
	{Rules: []*rules.Rule{prr001}, Run: onRegistry(checkConfigExists)},
	{Rules: []*rules.Rule{prr002, prr003, prr004}, Run: onRegistry(checkShape)},
	{Rules: []*rules.Rule{prr005}, Run: onRegistry(checkContradictions)},
}

func onRegistry(run check.Extension) check.Extension {
	return shared.OnExtension(dans.PropertyRegistry, run)
}

var (
	parameters = shared.DANSRule(dans.PropertyRegistry, "Parameters")
	validation = shared.DANSRule(dans.PropertyRegistry, "Validation")
)
