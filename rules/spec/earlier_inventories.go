package spec

import (
	"slices"

	"github.com/ocfl-lint/ocfl-lint/internal/check"
	"github.com/ocfl-lint/ocfl-lint/internal/jsondoc"
	"github.com/ocfl-lint/ocfl-lint/internal/ocfl"
	"github.com/ocfl-lint/ocfl-lint/rules"
)

var (
	e019 = &rules.Rule{
		Code: "E019", Severity: rules.Error, Citation: contentDirectory,
		Title: "contentDirectory was not set in the first version",
		Explanation: "If an object has a contentDirectory, it must be set in the first version, so that all versions " +
			"have the same structure.",
		Remedy: "Rewrite the object with the same content directory in all versions.",
	}
	e020 = &rules.Rule{
		Code: "E020", Severity: rules.Error, Citation: contentDirectory,
		Title: "contentDirectory changes between versions",
		Explanation: "Clients take the name from the root inventory and apply it to every version, so they would " +
			"ignore content that is under another name.",
		Remedy: "Rewrite the object with the same content directory in all versions.",
	}
	e103 = &rules.Rule{
		Code: "E103", Severity: rules.Error, Citation: priorConformance, Versions: only11,
		Title:       "A version uses an older OCFL specification than the version before it",
		Explanation: "A new version may upgrade an object to a newer OCFL specification, but may never downgrade it.",
		Remedy:      "Rewrite that version's inventory with the later type, and upgrade the client that wrote it.",
	}
	e110 = &rules.Rule{
		Code: "E110", Severity: rules.Error, Citation: inventoryStructure, Versions: only11,
		Title: "An object's id changes between versions",
		Explanation: "All the inventories of an object have one id. A difference may mean that a version of another " +
			"object was copied in.",
		Remedy: "Restore the right version directory. To change an id, make a new object.",
	}
)

func checkSameObject(inv *ocfl.Inventory, r *check.Reporter) {
	base := inv.Base
	if base == nil || !inv.Usable() {
		return
	}
	if id, current := inv.ObjectID(), base.ObjectID(); id != "" && current != "" && id != current {
		r.Report(bySpec(inv.Spec, e037, e110), inv.At(inv.ID.Offset), check.Key{id, current},
			"the id is %q here, but %q in the root inventory", id, current)
	}
	name, current := inv.ContentName(), base.ContentName()
	place := inv.At(max(inv.ContentDirectory.Offset, inv.Top.Offset))
	switch {
	case name == "" || current == "":
	case name != current:
		r.Report(e019, place, check.Key{name, current},
			"the content directory is %q here, so %q in the root inventory was not set in the first version", name,
			current)
		r.Report(e020, place, check.Key{name, current},
			"the content directory changes from %q here to %q in the root inventory", name, current)
	case inv.Dir.Version == "" || inv.Dir.Version.Number() != "1" || inv.ContentDirectory.Kind != jsondoc.Absent:
	case base.ContentDirectory.Kind != jsondoc.Absent:
		r.Report(e019, place, check.Key{},
			"the first version does not set contentDirectory, but the root inventory does")
	default:
		reportLaterContentName(inv.Object, place, r)
	}
}

// reportLaterContentName is only for the default name. Any other is reported at the inventory that has it.
func reportLaterContentName(o *ocfl.Object, place ocfl.Place, r *check.Reporter) {
	if at := slices.IndexFunc(o.Versions, func(dir *ocfl.VersionDir) bool { return dir.NamesContent }); at >= 0 {
		r.Report(e019, place, check.Key{o.Versions[at].Version},
			"the first version does not set contentDirectory, but %s does", o.Versions[at].Version)
	}
}

func checkConformanceOrder(o *ocfl.Object, r *check.Reporter) {
	var before *ocfl.VersionDir
	for dir := range o.AllVersionDirs() {
		if dir.Spec == "" {
			continue
		}
		if dir.Spec > o.Spec && !dir.SameAsRoot && !dir.Mutable && o.Inventory.TypeSpec() == o.Spec {
			r.Report(e038, dir.TypePlace, check.Key{dir.Path, dir.Spec, o.Spec},
				"%s follows OCFL %s, but the object declares only %s", dir.Path, dir.Spec, o.Spec)
		} else if before != nil && dir.Spec < before.Spec {
			r.Report(e103, dir.TypePlace, check.Key{dir.Path, dir.Spec, before.Path, before.Spec},
				"%s follows OCFL %s, although %s before it follows %s", dir.Path, dir.Spec, before.Path, before.Spec)
		}
		before = dir
	}
}
