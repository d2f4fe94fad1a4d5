package draft

import (
	"regexp"
	"slices"

	"github.com/dustin/go-humanize/english"

	"github.com/ocfl-lint/ocfl-lint/internal/check"
	"github.com/ocfl-lint/ocfl-lint/internal/jsondoc"
	"github.com/ocfl-lint/ocfl-lint/internal/ocfl"
	"github.com/ocfl-lint/ocfl-lint/rules"
)

var (
	dft006 = &rules.Rule{
		Code: "DFT006", Severity: rules.Error, Citation: section("Version Folders"),
		Title: "An early-draft object's version folders are wrong",
		Explanation: "There is one folder for each version of the inventory, and at least one. They are named v1, v2 " +
			"and so on, with no gap and no leading zero, and none is empty. Later versions store only what changed, " +
			"so they lack content too if a folder is lost.",
		Remedy: "Restore a missing folder from a replica. Rename a misnamed one, and its paths in the manifest.",
	}
	dft007 = &rules.Rule{
		Code: "DFT007", Severity: rules.Error, Citation: section("Version Folder Contents"),
		Title: "An early-draft version folder has no correct copy of the inventory",
		Explanation: "When a version is added, the old inventory is copied into the folder of the version before. So " +
			"every folder except the last has an inventory.jsonld. The copy in v2, for example, has the object's id " +
			"and its first two versions.",
		Remedy: "Restore the copy from a replica.",
	}
)

func checkFolders(o check.DraftObject, r *check.Reporter) {
	folders := versionFolders(o)
	if len(folders) == 0 {
		r.Report(dft006, o.Top.Place(), check.Key{}, "the object has no version folders")
		return
	}
	versions := o.Draft.Inventory.Value().Get("versions")
	if complete := checkNames(folders, r); complete && versions.Is(jsondoc.Array) &&
		len(versions.Items) != len(folders) {
		r.Report(dft006, o.Draft.Inventory.At(versions.Offset), check.ListKey("count"),
			"the inventory has %s, but the object has %s",
			english.Plural(len(versions.Items), "version", ""), english.Plural(len(folders), "version folder", ""))
	}
	// If there are too many folders, the last version still needs no copy.
	last := len(folders) - 1
	if count := len(o.Draft.Versions()); count > 0 {
		last = min(last, count-1)
	}
	ordered := !slices.ContainsFunc(folders, isMisnamed)
	for i, folder := range folders {
		switch copied, hidden := folder.Find(ocfl.DraftInventoryName); {
		case hasNoFiles(folder):
			r.Report(dft006, folder.Place(), check.Key{folder.Name()},
				"the version folder %s has no files", folder.Name())
		case ordered && i < last && !hidden && (copied == nil || copied.IsDir()):
			r.Report(dft007, folder.PlaceOfMissing(ocfl.DraftInventoryName),
				check.Key{folder.Name(), ocfl.DraftInventoryName}, "%s is not the last version, but has no copy of %s",
				folder.Name(), ocfl.DraftInventoryName)
		}
	}
}

var resemblesVersion = regexp.MustCompile(`(?i)^(v|ver|version)[-_ .]?\d|^\d+$`)

// versionFolders returns what is, or seems meant as, a version folder: first the
// misnamed ones, and then the others by number. The draft forbids no other folder.
func versionFolders(o check.DraftObject) []*ocfl.Node {
	var misnamed, named []*ocfl.Node
	for node := range o.Top.Entries() {
		switch {
		case node.IsFile(), node.Name() == ocfl.LogsName:
		case !isMisnamed(node):
			named = append(named, node)
		case node.IsDir() && (resemblesVersion.MatchString(node.Name()) || node.HasContentFile()):
			misnamed = append(misnamed, node)
		}
	}
	slices.SortStableFunc(named, func(a, b *ocfl.Node) int { return nameOf(a).Compare(nameOf(b)) })
	return append(misnamed, named...)
}

func nameOf(folder *ocfl.Node) ocfl.VersionName { return ocfl.VersionName(folder.Name()) }

func isMisnamed(folder *ocfl.Node) bool {
	return !nameOf(folder).Valid() || nameOf(folder).Number() == ""
}

// checkNames reports whether the folders run from 1 with no gap and no misnamed one.
func checkNames(folders []*ocfl.Node, r *check.Reporter) (complete bool) {
	complete = true
	before := ocfl.VersionName("v0")
	for _, folder := range folders {
		name := nameOf(folder)
		if isMisnamed(folder) {
			r.Report(dft006, folder.Place(), check.Key{name},
				`the version folder %q is not named "v" and a number from 1 up`, name).Blocks(dft007.Code)
			complete = false
			continue
		}
		if name.Padded() {
			r.Report(dft006, folder.Place(), check.Key{name}, "the version folder %s has a leading zero", name).
				Hint("it must be v%s", name.Number())
		}
		// A misnamed folder may be the one that fills a gap.
		if !isMisnamed(folders[0]) && !before.Precedes(name) && before.Compare(name) != 0 {
			r.Report(dft006, folder.Place(), check.Key{before.Next().Number(), name},
				"there is no version folder v%s before %s", before.Next().Number(), name)
			complete = false
		}
		before = name
	}
	return complete
}

func hasNoFiles(folder *ocfl.Node) bool {
	for node := range folder.Descendants() {
		if !node.IsDir() || node.Unread {
			return false
		}
	}
	return folder.IsDir() && !folder.Unread
}
