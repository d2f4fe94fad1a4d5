package spec

import (
	"slices"
	"strings"

	"github.com/ocfl-lint/ocfl-lint/internal/check"
	"github.com/ocfl-lint/ocfl-lint/internal/jsondoc"
	"github.com/ocfl-lint/ocfl-lint/internal/ocfl"
	"github.com/ocfl-lint/ocfl-lint/rules"
)

var (
	e008 = &rules.Rule{
		Code: "E008", Severity: rules.Error, Citation: versionDirectories,
		Title: "An object has no versions",
		Explanation: "All content is stored in versions, so an object has at least v1, in its inventory and as a " +
			"directory.",
		Remedy: "Restore the object from a replica. If it was never completed, remove it.",
	}
	e009 = &rules.Rule{
		Code: "E009", Severity: rules.Error, Citation: versionDirectories,
		Title:       "The versions do not start at 1",
		Explanation: "Later versions store only what changed, so without the first ones they cannot be rebuilt.",
		Remedy:      "Restore the first versions from a replica.",
	}
	e010 = &rules.Rule{
		Code: "E010", Severity: rules.Error, Citation: versionDirectories,
		Title: "A version is missing from the sequence",
		Explanation: "Version numbers run from 1 with no gap. Later versions store only what changed, so after a gap " +
			"they may lack content too.",
		Remedy: "Restore the missing versions from a replica.",
	}
	e011 = &rules.Rule{
		Code: "E011", Severity: rules.Error, Citation: versionDirectories,
		Title: "A zero-padded version name does not start with v0",
		Explanation: "Padded names keep at least one leading zero, so that each name shows the width of the padding. " +
			"For example, an object that starts at v01 must end at v09.",
		Remedy: "Rewrite the object with wider padding, or with none.",
	}
	e012 = &rules.Rule{
		Code: "E012", Severity: rules.Error, Citation: versionDirectories,
		Title:       "Version names are padded in different ways",
		Explanation: "An object's version names are all unpadded, or all padded to the same width.",
		Remedy:      "Give all versions the same padding, in the directories and in the inventories.",
	}
	e013 = &rules.Rule{
		Code: "E013", Severity: rules.Error, Citation: versionDirectories,
		Title: "A version does not follow the naming of the first",
		Explanation: "The first version sets the padding for all later ones. Clients compute the name of a version's " +
			"directory from it.",
		Remedy: "Name the version as the first one is named, in its directory and in the inventories.",
	}
	e045 = &rules.Rule{
		Code: "E045", Severity: rules.Error, Citation: versionsSection,
		Title: "The inventory's versions is not a JSON object",
		Explanation: "The versions block maps the name of each version to its description. No version can be rebuilt " +
			"without it.",
		Remedy: "Restore the inventory from a version directory or a replica.",
	}
	e046 = &rules.Rule{
		Code: "E046", Severity: rules.Error, Citation: versionsSection,
		Title: "The inventory's versions and the version directories differ",
		Explanation: "Each version in the inventory has a directory of exactly that name, and the reverse. A " +
			"directory that the inventory lacks usually means that an update stopped before its last step. In OCFL " +
			"1.0 this code is also used for a malformed version name.",
		Remedy: "Restore a missing directory from a replica. For an unfinished update, either copy the new " +
			"version's inventory and sidecar to the object's root, or remove that version.",
	}
	e104 = &rules.Rule{
		Code: "E104", Severity: rules.Error, Citation: versionDirectories, Versions: only11,
		Title:       "A version's name does not start with v",
		Explanation: "A version is named by a lower-case v and its number.",
		Remedy:      "Rename the version, in its directory and in the inventories.",
	}
	e105 = &rules.Rule{
		Code: "E105", Severity: rules.Error, Citation: versionDirectories, Versions: only11,
		Title:       "A version's number is not a positive integer",
		Explanation: "After the v comes a whole number from 1 up, in decimal digits.",
		Remedy:      "Rename the version, in its directory and in the inventories.",
	}
	w001 = &rules.Rule{
		Code: "W001", Severity: rules.Warning, Citation: versionDirectories,
		Title:       "Version names are zero-padded",
		Explanation: "Padding sets a limit on the number of versions that the object can ever have.",
		Remedy:      "Write new objects with v1, v2 and so on. Existing ones are valid, so do not change them.",
	}
)

// placedName is a valid version name, and its place.
type placedName struct {
	name  ocfl.VersionName
	place ocfl.Place
}

func checkVersionNames(inv *ocfl.Inventory, r *check.Reporter) {
	switch block := inv.VersionsBlock; {
	case block.Kind == jsondoc.Absent:
		return
	case block.Kind != jsondoc.Object:
		r.Report(e045, inv.At(block.Offset), check.Key{block.Kind}, `"versions" is %s, not a JSON object`, block.Kind).
			Blocks(allOfAnObject...)
	case len(inv.Versions) == 0:
		r.Report(e008, inv.At(block.Offset), check.Key{}, "the inventory has no versions")
	}
	names := make([]placedName, 0, len(inv.Versions))
	for _, version := range inv.Versions {
		name, place := version.Name, inv.At(version.Offset)
		if name.Valid() {
			names = append(names, placedName{name, place})
		}
		if !strings.HasPrefix(string(name), "v") {
			r.Report(bySpec(inv.Spec, e046, e104), place, check.Key{name},
				`the version name %q does not start with "v"`, name)
		} else if !name.Valid() || name.Number() == "" && inv.Spec != ocfl.Spec10 {
			r.Report(bySpec(inv.Spec, e046, e105), place, check.Key{name},
				`the version name %q is not "v" and a positive whole number`, name)
		}
	}
	checkSequence(names, "versions", r)
	checkPadding(names, r)
}

func checkVersionDirNames(o *ocfl.Object, r *check.Reporter) {
	inv := o.Current
	hasVersions := inv.VersionsBlock.Kind == jsondoc.Object
	if len(o.Versions) == 0 && (!hasVersions || len(inv.Versions) > 0) && !hasOtherVersionEntry(o) {
		fault := r.Report(e008, o.Top.Place(), check.Key{}, "the object has no version directories")
		if o.Top.Child(o.ContentName).IsDir() {
			fault.Hint("this looks like one version directory, taken out of its object")
		}
	}
	if hasVersions && !compareVersions(o, r) {
		return // the inventory's check reports these names
	}
	names := make([]placedName, 0, len(o.Versions))
	for node := range o.Top.Entries() {
		if name := ocfl.VersionName(node.Name()); name.Valid() && !node.IsFile() {
			names = append(names, placedName{name, node.Place()})
		}
	}
	slices.SortStableFunc(names, func(a, b placedName) int { return a.name.Compare(b.name) })
	checkSequence(names, "version directories", r)
	if !hasVersions {
		checkPadding(names, r)
	}
}

// hasOtherVersionEntry reports whether a link or a misnamed directory is in the place of a version.
func hasOtherVersionEntry(o *ocfl.Object) bool {
	for node := range o.Top.Entries() {
		if name := ocfl.VersionName(node.Name()); !node.IsFile() && (name.Valid() || o.Current.Version(name) != nil) {
			return true
		}
	}
	return false
}

// compareVersions reports whether the inventory and the directories differ.
func compareVersions(o *ocfl.Object, r *check.Reporter) (differ bool) {
	inv := o.Current
	for _, version := range inv.Versions {
		if node := o.Top.Child(string(version.Name)); version.Name.Valid() && (node == nil || node.IsFile()) {
			differ = true
			r.Report(e046, o.Top.PlaceOfMissing(string(version.Name)), check.Key{version.Name},
				"the inventory has the version %s, but there is no such directory", version.Name)
		}
	}
	for _, dir := range o.Versions {
		if inv.Version(dir.Version) != nil {
			continue
		}
		differ = true
		fault := r.Report(e046, dir.Place(), check.Key{dir.Version},
			"the directory %s is not a version in the root inventory", dir.Version).Blocks(contentRules...).
			Blocks(e064.Code)
		if latest := inv.Latest(); latest != "" && latest.Precedes(dir.Version) {
			fault.Hint("an update may have stopped before it replaced the root inventory, or an old root inventory " +
				"was restored")
		}
	}
	return differ
}

// checkSequence takes names in the order of their numbers.
func checkSequence(names []placedName, what string, r *check.Reporter) {
	for i, this := range names {
		if i == 0 {
			if this.name.Number() != "1" {
				r.Report(e009, this.place, check.ListKey(string(this.name)),
					"the %s start at %s, not at 1", what, this.name)
			}
		} else if before := names[i-1].name; before.Compare(this.name) != 0 && !before.Precedes(this.name) {
			r.Report(e010, this.place, check.ListKey(string(this.name)),
				"the %s jump from %s to %s", what, before, this.name)
		}
	}
}

func checkPadding(names []placedName, r *check.Reporter) {
	if len(names) == 0 {
		return
	}
	first := names[0].name
	if first.Padded() {
		r.Report(w001, names[0].place, check.Key{first}, "the version names are zero-padded, like %s", first)
	}
	for _, this := range names[1:] {
		switch name := this.name; {
		case first.Padded() && len(name) == len(first) && !name.Padded():
			r.Report(e011, this.place, check.Key{name},
				"%s has no leading zero, which every padded name must keep", name)
		case first.Padded() && len(name) != len(first), !first.Padded() && name.Padded():
			r.Report(e012, this.place, check.Key{first, name}, "%s and %s have different padding", first, name)
		default:
			continue
		}
		r.Report(e013, this.place, check.Key{this.name, first},
			"%s is not named in the same way as the first version, %s", this.name, first)
	}
}
