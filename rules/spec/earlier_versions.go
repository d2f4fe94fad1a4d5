package spec

import (
	"slices"
	"strings"

	"github.com/ocfl-lint/ocfl-lint/internal/check"
	"github.com/ocfl-lint/ocfl-lint/internal/digest"
	"github.com/ocfl-lint/ocfl-lint/internal/grammar"
	"github.com/ocfl-lint/ocfl-lint/internal/jsondoc"
	"github.com/ocfl-lint/ocfl-lint/internal/ocfl"
	"github.com/ocfl-lint/ocfl-lint/rules"
)

var (
	e066 = &rules.Rule{
		Code: "E066", Severity: rules.Error, Citation: versionInventory,
		Title: "An earlier inventory disagrees on the files of a version",
		Explanation: "A version never changes, so every inventory gives it the same logical paths with the same " +
			"content, also across a change of digest algorithm. A difference means that history was rewritten or " +
			"damaged.",
		Remedy: "Find out from a replica which inventory is correct, and restore the other.",
	}
	w011 = &rules.Rule{
		Code: "W011", Severity: rules.Warning, Citation: versionInventory,
		Title: "An earlier inventory disagrees on a version's date, message or user",
		Explanation: "These record when, why and by whom a version was made. They should be the same in every " +
			"inventory that has the version.",
		Remedy: "Find out which is correct. If the later one is a deliberate correction, ignore this warning.",
	}
)

func checkSameVersions(inv *ocfl.Inventory, r *check.Reporter) {
	if inv.Base == nil {
		return
	}
	for i := range inv.Versions {
		version := &inv.Versions[i]
		// After a conflict (MUT002), a mutable head and the root have different versions with the same name.
		if version.Shared && inv.Algorithm == inv.Base.Algorithm || inv.Dir.Mutable && version.Name == inv.Dir.Version {
			continue
		}
		if current := inv.Base.Version(version.Name); current != nil {
			compareMetadata(inv, version, current, r)
			compareStates(inv, version, current, r)
		}
	}
}

func compareMetadata(inv *ocfl.Inventory, version, current *ocfl.Version, r *check.Reporter) {
	if version.Block.Kind != jsondoc.Object || current.Block.Kind != jsondoc.Object {
		return
	}
	same := func(field string, here, root jsondoc.Token) bool {
		if here.Kind == root.Kind && here.Text == root.Text {
			return true
		}
		r.Report(w011, inv.At(max(here.Offset+version.Shift, version.Offset)),
			check.Key{field, version.Name, here.Describe(), root.Describe()},
			"the %s of %s is %s here, but %s in the root inventory",
			field, version.Name, here.Describe(), root.Describe())
		return false
	}
	if !sameTime(version.Created.Text, current.Created.Text) {
		same("created date", version.Created, current.Created)
	}
	same("message", version.Message, current.Message)
	if same("user", version.User, current.User) {
		same("user's name", version.UserName, current.UserName)
		same("user's address", version.UserAddress, current.UserAddress)
	}
}

// sameTime ignores the spelling, because some clients write earlier dates again in their own form.
func sameTime(a, b string) bool {
	first, validA := grammar.ParseTimestamp(a)
	second, validB := grammar.ParseTimestamp(b)
	return validA && validB && first.Equal(second)
}

// compareStates reports only the first difference.
func compareStates(inv *ocfl.Inventory, version, current *ocfl.Version, r *check.Reporter) {
	if !version.State.WellTyped() || !current.State.WellTyped() {
		return
	}
	report := func(offset int, format, path string) {
		r.Report(e066, inv.At(offset+version.Shift), check.ListKey(string(version.Name)), format, version.Name, path)
	}
	for path := range version.State.Sorted() {
		there, found := current.State.Find(path.Text)
		if !found {
			report(path.Offset, "%s has %q here, but not in the root inventory", path.Text)
			return
		}
		// A path repeats if E095 reports it, or if it differs from another only in lone surrogates.
		if !version.State.Repeats(path.Text) && !sameContent(inv, version, path, current, there) {
			report(path.Offset, "in %s, %q has different content here than in the root inventory", path.Text)
			return
		}
	}
	for path := range current.State.Sorted() {
		if _, found := version.State.Find(path.Text); !found {
			report(version.State.Block.Offset, "%s lacks %q here, but has it in the root inventory", path.Text)
			return
		}
	}
}

// sameContent compares content paths if the digests are in different algorithms.
func sameContent(inv *ocfl.Inventory, version *ocfl.Version, here ocfl.Path, current *ocfl.Version,
	there ocfl.Path) bool {
	base := inv.Base
	if inv.Algorithm == base.Algorithm || inv.Algorithm == digest.Unknown || base.Algorithm == digest.Unknown {
		a, b := version.State.DigestOf(here), current.State.DigestOf(there)
		return strings.EqualFold(a, b) || len(a) != len(b) && inv.Algorithm != base.Algorithm
	}
	entry, rootEntry := inv.ManifestEntry(version, here.Entry),
		base.ManifestEntry(current, there.Entry)
	if entry == ocfl.NoEntry || rootEntry == ocfl.NoEntry {
		return true // E050 reports that
	}
	stored, rootStored := inv.Manifest.PathsOf(entry), base.Manifest.PathsOf(rootEntry)
	if len(stored) == 0 || len(rootStored) == 0 || inv.IsMisspelt(stored[0]) || base.IsMisspelt(rootStored[0]) {
		return true // the check of the path reports that
	}
	return slices.ContainsFunc(stored, func(path ocfl.Path) bool {
		listed, found := base.Manifest.Find(path.Text)
		return found && listed.Entry == rootEntry
	})
}
