// Package bag checks, with --bags, that a version is the bag that its packaging format says.
//
// The checks run on one version at a time. A fault's key must not depend on the version, because
// faults with equal keys become one finding. That finding starts with the versions: "in v1 to v3, ...".
package bag

import (
	"github.com/ocfl-lint/ocfl-lint/internal/check"
	"github.com/ocfl-lint/ocfl-lint/internal/check/trait"
	"github.com/ocfl-lint/ocfl-lint/internal/ext/dans"
	"github.com/ocfl-lint/ocfl-lint/internal/ext/versionbag"
	"github.com/ocfl-lint/ocfl-lint/rules"
	"github.com/ocfl-lint/ocfl-lint/rules/internal/shared"
)

// Checks lists the checks of the family BAG.
var Checks = []rules.Check{
	{Rules: []*rules.Rule{bag001}, Run: check.Bag(checkIsBag)},
	{Rules: []*rules.Rule{bag002}, Run: onBag(checkClaimedVersion)},
	{Rules: []*rules.Rule{bag002, bag003, bag007, bag008, bag010}, Run: onBag(checkTagFiles)},
	{Rules: []*rules.Rule{bag003}, Run: onBag(checkHasManifest)},
	{Rules: []*rules.Rule{bag004}, Run: onBag(checkListedFilesExist)},
	{Rules: []*rules.Rule{bag005}, Run: onBag(checkDigests)},
	{Rules: []*rules.Rule{bag006}, Run: onBag(checkPayloadIsListed)},
	{Rules: []*rules.Rule{bag007}, Run: onBag(checkOxum)},
	{Rules: []*rules.Rule{bag009}, Run: onBag(checkAgainstProfiles)},
	{Rules: []*rules.Rule{bag009}, Run: shared.OnExtension(dans.PackagingFormatRegistry, checkProfileFiles)},
	{Rules: []*rules.Rule{bag011}, Run: onBag(checkHeldElsewhere)},
}

// onBag runs a check on the versions that are bags.
func onBag(run check.Bag) check.Bag {
	return func(v *versionbag.Version, r *check.Reporter) {
		if v.Bag != nil {
			run(v, r)
		}
	}
}

// optional marks a rule as one that needs --bags.
func optional(rule *rules.Rule) *rules.Rule { return trait.With(trait.NeedsBags, rule) }

func rfc(section string) rules.Citation {
	return rules.Citation{
		Text: "RFC 8493 (BagIt), section " + section,
		URL:  "https://www.rfc-editor.org/rfc/rfc8493#section-" + section,
	}
}

// addVersion ends each remedy for a fault in a stored bag.
const addVersion = "A stored version must not be changed. Add a version with a corrected bag, " +
	"and put this finding in a baseline."
