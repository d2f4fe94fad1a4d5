// Package packagingformat checks the DANS extension packaging-format-registry,
// in which a storage root documents the formats that its content is packaged in.
package packagingformat

import (
	"github.com/ocfl-lint/ocfl-lint/internal/check"
	"github.com/ocfl-lint/ocfl-lint/internal/ext/dans"
	"github.com/ocfl-lint/ocfl-lint/rules"
	"github.com/ocfl-lint/ocfl-lint/rules/internal/shared"
)

// Checks lists the checks of the family PFR.
var Checks = []rules.Check{
	{Rules: []*rules.Rule{pfr001}, Run: onRegistry(checkFilesExist)},
	{Rules: []*rules.Rule{pfr002}, Run: onRegistry(checkConfig)},
	{Rules: []*rules.Rule{pfr003}, Run: onRegistry(checkInventory)},
	{Rules: []*rules.Rule{pfr004, pfr005, pfr006}, Run: onRegistry(checkSidecar)},
	{Rules: []*rules.Rule{pfr007, pfr010}, Run: onRegistry(checkKeys)},
	{Rules: []*rules.Rule{pfr008, pfr009}, Run: onRegistry(checkDirectories)},
}

func onRegistry(run check.Extension) check.Extension {
	return shared.OnExtension(dans.PackagingFormatRegistry, run)
}

var (
	overview         = shared.DANSRule(dans.PackagingFormatRegistry, "Overview")
	parameters       = shared.DANSRule(dans.PackagingFormatRegistry, "Parameters")
	inventorySection = shared.DANSRule(dans.PackagingFormatRegistry, "The packaging_format_inventory.json file")
	validation       = shared.DANSRule(dans.PackagingFormatRegistry, "Validation")
)

// needManifest lists the codes that cannot be checked if the manifest cannot be read.
var needManifest = []string{"PFR007", "PFR008", "PFR009", "PFR010", "OVP013", "BAG009"}
