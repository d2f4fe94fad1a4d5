// Package versionproperties checks the DANS extension object-version-properties,
// in which an object records properties for each of its versions.
package versionproperties

import (
	"github.com/ocfl-lint/ocfl-lint/internal/check"
	"github.com/ocfl-lint/ocfl-lint/internal/ext/dans"
	"github.com/ocfl-lint/ocfl-lint/rules"
	"github.com/ocfl-lint/ocfl-lint/rules/internal/shared"
)

// Checks lists the checks of the family OVP.
var Checks = []rules.Check{
	{Rules: []*rules.Rule{ovp001, ovp002}, Run: onProperties(checkFile)},
	{Rules: []*rules.Rule{ovp003}, Run: onProperties(checkEachVersionHasEntry)},
	{Rules: []*rules.Rule{ovp004, ovp005}, Run: onProperties(checkEntries)},
	{Rules: []*rules.Rule{ovp006, ovp007, ovp008}, Run: onProperties(checkSidecar)},
	{Rules: []*rules.Rule{ovp009}, Run: onProperties(checkCarriedForward)},
	{Rules: []*rules.Rule{ovp010, ovp011, ovp012}, Run: onProperties(checkAgainstRegistry)},
	{Rules: []*rules.Rule{ovp013}, Run: onProperties(checkPackagingFormat)},
	{Rules: []*rules.Rule{ovp014}, Run: check.Object(checkHasProperties)},
	{Rules: []*rules.Rule{ovp015}, Run: onProperties(checkPropertySchemas)},
	{Rules: []*rules.Rule{ovp016}, Run: check.LargeObjects(checkLargeObjects)},
	{Rules: []*rules.Rule{ovp017}, Run: onProperties(checkRegistriesExist)},
}

func onProperties(run check.Extension) check.Extension {
	return shared.OnExtension(dans.VersionProperties, run)
}

var (
	overview    = shared.DANSRule(dans.VersionProperties, "Overview")
	fileSection = shared.DANSRule(dans.VersionProperties, "The object_version_properties.json file")
	registry    = shared.DANSRule(dans.PropertyRegistry, "Parameters")
)

// needEntries lists the codes that cannot be checked if the entries cannot be read.
var needEntries = []string{
	"OVP003", "OVP004", "OVP005", "OVP009", "OVP010", "OVP011", "OVP012", "OVP013", "OVP015", "OVP016",
	"BAG001", "BAG009",
}
