package spec

import (
	"slices"
	"strings"

	"github.com/ocfl-lint/ocfl-lint/internal/check"
	"github.com/ocfl-lint/ocfl-lint/internal/ocfl"
	"github.com/ocfl-lint/ocfl-lint/rules"
	"github.com/ocfl-lint/ocfl-lint/rules/internal/shared"
)

var (
	e015 = &rules.Rule{
		Code: "E015", Severity: rules.Error, Citation: versionDirectories,
		Title: "A file is directly in a version directory",
		Explanation: "A version directory contains only an inventory, its sidecar and the content directory. Clients " +
			"look for content nowhere else.",
		Remedy: "Remove a stray file. Content belongs in the content directory, with the manifest's paths to " +
			"match.",
	}
	e023 = &rules.Rule{
		Code: "E023", Severity: rules.Error, Citation: contentDirectory,
		Title: "A content file is not in the manifest",
		Explanation: "Every file in a content directory must be listed in the manifest of the root inventory. It " +
			"must also be listed in the inventory of its own version, and of all later versions. An unlisted file " +
			"has no digest, and no client will ever return it.",
		Remedy: "Remove a stray file. If it belongs to the object, add it in a new version, or restore the " +
			"inventory that listed it.",
	}
	e024 = &rules.Rule{
		Code: "E024", Severity: rules.Error, Citation: contentDirectory,
		Title:       "An empty directory is in a content directory",
		Explanation: "An inventory records only files, so an empty directory would be lost in a copy or an export.",
		Remedy: "Remove it. To preserve a directory, put a file such as .keep in it and add that in a new " +
			"version.",
	}
	w002 = &rules.Rule{
		Code: "W002", Severity: rules.Warning, Citation: versionDirectories,
		Title: "A version has a directory other than its content directory",
		Explanation: "Clients ignore such a directory, so nothing in it is part of the object or is protected by a " +
			"digest.",
		Remedy: "Add what matters to a new version, and remove the directory.",
	}
	w003 = &rules.Rule{
		Code: "W003", Severity: rules.Warning, Citation: contentDirectory,
		Title: "A version has a content directory with no files",
		Explanation: "A version that stores no new files needs no content directory, and an empty one is lost in " +
			"object storage and in git.",
		Remedy: "Remove the empty directory.",
	}
	w010 = &rules.Rule{
		Code: "W010", Severity: rules.Warning, Citation: versionInventory,
		Title:       "A version directory has no inventory",
		Explanation: "A lost or damaged root inventory can be restored from the copies in the version directories.",
		Remedy:      "Make the software that writes objects put the inventory and its sidecar in each new version.",
	}
)

func checkVersionDirs(o *ocfl.Object, r *check.Reporter) {
	for dir := range o.AllVersionDirs() {
		if dir.Inventory.Missing() && !dir.Unread && !dir.Mutable {
			r.Report(w010, dir.Inventory.Place(), check.Key{dir.Path, ocfl.InventoryName},
				"%s has no %s", dir.Path, ocfl.InventoryName)
		}
		for node := range dir.Entries() {
			switch {
			case node.IsFile() && !isInventoryOrSidecar(node, &dir.SidecarCheck):
				shared.Stray(r.Report(e015, node.Place(), check.Key{node.Name(), dir.Path},
					"the file %q is directly in %s, where only an inventory and its sidecar may be", node.Name(),
					dir.Path), node)
			case node.IsFile() && dir.Inventory.Missing() && !dir.Mutable:
				r.Report(e015, node.Place(), check.Key{node.Name(), dir.Path},
					"the sidecar %q is in %s without its inventory", node.Name(), dir.Path).
					Hint("the inventory was lost; restore it from a replica")
			case node.IsDir() && o.ContentName != "" && node.Name() != o.ContentName:
				shared.Stray(r.Report(w002, node.Place(), check.Key{dir.Path, node.Name(), o.ContentName},
					"%s has the directory %q, but only %q is for content", dir.Path, node.Name(), o.ContentName), node)
			}
		}
	}
}

func checkContentDirs(o *ocfl.Object, r *check.Reporter) {
	var renamedFrom map[*ocfl.Node]string
	lost := lostPaths(&o.Content)
	for dir := range o.AllVersionDirs() {
		content := o.ContentDir(dir)
		if content.IsEmptyDir() {
			hintLoss(r.Report(w003, content.Place(), check.Key{dir.Path},
				"%s has an empty content directory", dir.Path), lost)
		}
		listedByRoot := rootManifestCovers(o, dir)
		for node := range content.Descendants() {
			if node.IsEmptyDir() {
				hintLoss(r.Report(e024, node.Place(), check.Key{node.Path},
					"%s is an empty directory, which is not allowed in content", node.Path), lost)
			} else if listedByRoot && node.IsFile() && !o.Current.Lists(node) {
				if renamedFrom == nil {
					renamedFrom = renames(&o.Content)
				}
				fault := shared.Stray(r.Report(e023, node.Place(), check.Key{node.Path},
					"%s is not in the manifest", node.Path), node)
				if old := renamedFrom[node]; old != "" {
					fault.Hint("it seems to be the missing %s, renamed", old)
				}
			}
		}
	}
}

func lostPaths(content *ocfl.ContentIndex) (lost []string) {
	for _, file := range content.Files {
		if file.Missing() {
			lost = append(lost, file.Path())
		}
	}
	slices.Sort(lost)
	return lost
}

// hintLoss adds a hint if one of the lost files belongs in the empty directory.
func hintLoss(empty *check.Fault, lost []string) {
	prefix := empty.Place.Path + "/"
	if at, _ := slices.BinarySearch(lost, prefix); at < len(lost) && strings.HasPrefix(lost[at], prefix) {
		empty.Hint("keep it, and restore the missing %s", lost[at])
	}
}

// rootManifestCovers reports whether the root manifest must list a directory's files.
func rootManifestCovers(o *ocfl.Object, dir *ocfl.VersionDir) bool {
	inv := o.Current
	return !dir.Mutable && inv.Manifest.WellTyped() && (inv.Version(dir.Version) != nil || len(inv.Versions) == 0)
}

func renames(content *ocfl.ContentIndex) map[*ocfl.Node]string {
	from := map[*ocfl.Node]string{}
	for _, file := range content.Files {
		if file.Problem() != nil && file.Problem().RenamedTo != nil {
			from[file.Problem().RenamedTo] = file.Path()
		}
	}
	return from
}

// checkEarlierManifest skips a file that the root manifest omits too, which is reported there.
func checkEarlierManifest(inv *ocfl.Inventory, r *check.Reporter) {
	if inv.Dir == nil || !inv.Manifest.WellTyped() {
		return
	}
	if latest := inv.Latest(); latest != "" && inv.Dir.Version != "" && latest.Compare(inv.Dir.Version) != 0 &&
		!inv.Dir.Mutable {
		return // it is another version's inventory, which E040 reports
	}
	o := inv.Object
	for dir := range o.AllVersionDirs() {
		if dir != inv.Dir && (dir.Mutable || inv.Dir.Version == "" || dir.Version.Compare(inv.Dir.Version) >= 0) {
			continue
		}
		reportedAtRoot := rootManifestCovers(o, dir)
		for node := range o.ContentDir(dir).Descendants() {
			if !node.IsFile() || inv.Lists(node) || reportedAtRoot && !o.Current.Lists(node) {
				continue
			}
			if o.Current.Lists(node) {
				r.Report(e023, inv.At(inv.Manifest.Block.Offset), check.Key{node.Path},
					"the manifest of this inventory omits %s", node.Path)
			} else {
				shared.Stray(r.Report(e023, node.Place(), check.Key{node.Path}, "%s is not in the manifest", node.Path),
					node)
			}
		}
	}
}
