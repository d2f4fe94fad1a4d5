package spec

import (
	"slices"
	"strings"

	"github.com/ocfl-lint/ocfl-lint/internal/check"
	"github.com/ocfl-lint/ocfl-lint/internal/digest"
	"github.com/ocfl-lint/ocfl-lint/internal/jsondoc"
	"github.com/ocfl-lint/ocfl-lint/internal/ocfl"
	"github.com/ocfl-lint/ocfl-lint/rules"
)

var (
	e019 = &rules.Rule{
		Code: "E019", Severity: rules.Error, Citation: contentDirectory,
		Title: "contentDirectory was not set in the first version",
		Explanation: "An object that has a contentDirectory has it from its first version on, so that all its versions are " +
			"laid out alike.",
		Remedy: "Rewrite the object with one content directory throughout.",
	}
	e020 = &rules.Rule{
		Code: "E020", Severity: rules.Error, Citation: contentDirectory,
		Title: "contentDirectory changes between versions",
		Explanation: "Clients take the name from the root inventory and apply it to every version, so they would ignore the " +
			"content of the others.",
		Remedy: "Rewrite the object with one content directory throughout.",
	}
	e066 = &rules.Rule{
		Code: "E066", Severity: rules.Error, Citation: versionInventory,
		Title: "An earlier inventory disagrees on what a version holds",
		Explanation: "A version never changes, so every inventory gives it the same logical paths with the same content, also " +
			"across a change of digest algorithm. A difference means that history was rewritten or damaged.",
		Remedy: "Find out from a replica which inventory is true, and restore the other.",
	}
	e103 = &rules.Rule{
		Code: "E103", Severity: rules.Error, Citation: priorConformance, Versions: only11,
		Title:       "A version follows an earlier OCFL than the one before it",
		Explanation: "An object can be upgraded from one version to the next, but never downgraded.",
		Remedy:      "Rewrite that version's inventory with the later type, and upgrade the client that wrote it.",
	}
	e110 = &rules.Rule{
		Code: "E110", Severity: rules.Error, Citation: inventoryStructure, Versions: only11,
		Title: "An object's id changes between versions",
		Explanation: "All the inventories of an object have one id. A difference may mean that a version of another object was " +
			"copied in.",
		Remedy: "Restore the right version directory. To change an id, make a new object.",
	}
	w011 = &rules.Rule{
		Code: "W011", Severity: rules.Warning, Citation: versionInventory,
		Title:       "An earlier inventory disagrees on a version's date, message or user",
		Explanation: "These record how a version came to be, and should be the same in every inventory that has the version.",
		Remedy:      "Find out which is true. If the later one is a deliberate correction, ignore this warning.",
	}
)

func checkSameObject(inv *ocfl.Inventory, r *check.Reporter) {
	base := inv.Base
	if base == nil || !inv.Usable() {
		return
	}
	if id, current := inv.ObjectID(), base.ObjectID(); id != "" && current != "" && id != current {
		r.Report(bySpec(inv.Spec, e037, e110), inv.At(inv.ID.Offset), "the id is %q here, but %q in the root inventory", id, current)
	}
	name, current := inv.ContentName(), base.ContentName()
	place := inv.At(max(inv.ContentDirectory.Offset, inv.Top.Offset))
	switch {
	case name == "" || current == "":
	case name != current:
		r.Report(e019, place, "the content directory is %q here, so the root inventory's %q has not held since the first version", name, current)
		r.Report(e020, place, "the content directory changes from %q here to %q in the root inventory", name, current)
	case inv.Dir.Version != "" && inv.Dir.Version.Number() == "1" && inv.ContentDirectory.Kind == jsondoc.Absent && base.ContentDirectory.Kind != jsondoc.Absent:
		r.Report(e019, place, "the first version does not set contentDirectory, but the root inventory does")
	}
}

func checkSameVersions(inv *ocfl.Inventory, r *check.Reporter) {
	if inv.Base == nil {
		return
	}
	for i := range inv.Versions {
		version := &inv.Versions[i]
		// A mutable head that is in conflict has a version of its own under a name that the root has too.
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
		r.Report(w011, inv.At(max(here.Offset+version.Shift, version.Offset)), "the %s of %s is %s here, but %s in the root inventory",
			field, version.Name, here.Describe(), root.Describe())
		return false
	}
	if !sameMoment(version.Created.Text, current.Created.Text) {
		same("created date", version.Created, current.Created)
	}
	same("message", version.Message, current.Message)
	if same("user", version.User, current.User) {
		same("user's name", version.UserName, current.UserName)
		same("user's address", version.UserAddress, current.UserAddress)
	}
}

// sameMoment allows for clients that write a date again in their own way.
func sameMoment(a, b string) bool {
	first, validA := ocfl.ParseTimestamp(a)
	second, validB := ocfl.ParseTimestamp(b)
	return validA && validB && first.Equal(second)
}

// compareStates reports the first difference, since one is enough to refute the inventory.
func compareStates(inv *ocfl.Inventory, version, current *ocfl.Version, r *check.Reporter) {
	if !version.State.Whole() || !current.State.Whole() {
		return
	}
	report := func(offset int, format, path string) {
		r.Report(e066, inv.At(offset+version.Shift), format, version.Name, path).Identify(string(version.Name))
	}
	for _, path := range version.State.Sorted() {
		there, found := current.State.Find(path.Text)
		if !found {
			report(path.Offset, "%s has %q here, but not in the root inventory", path.Text)
			return
		}
		if first, _ := version.State.Find(path.Text); first == path && !sameContent(inv, version, path, current, there) {
			report(path.Offset, "in %s, %q has other content here than in the root inventory", path.Text)
			return
		}
	}
	for _, path := range current.State.Sorted() {
		if _, found := version.State.Find(path.Text); !found {
			report(version.State.Block.Offset, "%s lacks %q here, but has it in the root inventory", path.Text)
			return
		}
	}
}

// sameContent goes by the stored files where the digests are in different algorithms.
func sameContent(inv *ocfl.Inventory, version *ocfl.Version, here ocfl.Path, current *ocfl.Version, there ocfl.Path) bool {
	base := inv.Base
	if inv.Algorithm == base.Algorithm || inv.Algorithm == digest.Unknown || base.Algorithm == digest.Unknown {
		a, b := version.State.DigestOf(here), current.State.DigestOf(there)
		return strings.EqualFold(a, b) || len(a) != len(b) && inv.Algorithm != base.Algorithm
	}
	entry, rootEntry := inv.ManifestEntry(version, &version.State.Entries[here.Entry]), base.ManifestEntry(current, &current.State.Entries[there.Entry])
	if entry == ocfl.NoEntry || rootEntry == ocfl.NoEntry {
		return true // E050 speaks of that
	}
	return slices.ContainsFunc(inv.Manifest.PathsOf(entry), func(stored ocfl.Path) bool {
		listed, found := base.Manifest.Find(stored.Text)
		return found && listed.Entry == rootEntry
	})
}

func checkConformanceOrder(o *ocfl.Object, r *check.Reporter) {
	var before *ocfl.VersionDir
	for dir := range o.AllVersionDirs() {
		if dir.Spec == "" {
			continue
		}
		if dir.Spec > o.Spec && !dir.SameAsRoot && !dir.Mutable && o.Inventory.TypeSpec() == o.Spec {
			r.Report(e038, dir.TypePlace, "%s follows OCFL %s, but the object declares only %s", dir.Path, dir.Spec, o.Spec)
		} else if before != nil && dir.Spec < before.Spec {
			r.Report(e103, dir.TypePlace, "%s follows OCFL %s, although %s before it follows %s", dir.Path, dir.Spec, before.Path, before.Spec)
		}
		before = dir
	}
}
