package mutablehead

import (
	"strings"

	"github.com/ocfl-lint/ocfl-lint/internal/check"
	"github.com/ocfl-lint/ocfl-lint/internal/ext/mutablehead"
	"github.com/ocfl-lint/ocfl-lint/internal/ocfl"
	"github.com/ocfl-lint/ocfl-lint/rules"
	"github.com/ocfl-lint/ocfl-lint/rules/internal/shared"
)

var mut001 = &rules.Rule{
	Code: "MUT001", Severity: rules.Error, Citation: section("Structure", "structure"),
	Title: "A mutable head's directory is not as specified",
	Explanation: "The extension's directory holds three things: a copy of the root inventory's sidecar, the " +
		"directory revisions, and the directory head. The directory head is the object's next version. Its files are " +
		"in content/r1, content/r2 and so on, and files that it no longer uses must be removed. If head has no " +
		"inventory, the extension's directory must not exist.",
	Remedy: "Restore what is missing from a replica. Remove the directory only if you know that its changes were " +
		"committed or are not wanted, because they are stored nowhere else.",
}

func checkDirectory(o *ocfl.Object, r *check.Reporter) {
	head := mutablehead.Of(o)
	if head == nil {
		if old := o.MutableHead; old != nil && old.Dir != nil && old.Dir.Inventory.Missing() && !old.Dir.Unread {
			reportNoInventory(old.Dir.Path, r)
		}
		return
	}
	if !head.Active() {
		reportNoInventory(mutablehead.HeadPath, r)
		return
	}
	if revisions := head.Child(mutablehead.RevisionsName); revisions == nil || revisions.IsFile() {
		fault := r.Report(mut001, head.PlaceOfMissing(mutablehead.RevisionsName), check.Key{mutablehead.RevisionsName},
			"the mutable head has no directory %q", mutablehead.RevisionsName)
		shared.Lookalike(fault, head.Node, mutablehead.RevisionsName).Blocks(mut003.Code)
	}
	for node := range head.Entries() {
		if !node.IsSpecial() && !belongs(node, head) {
			fault := r.Report(mut001, node.Place(), check.Key{node.Name()},
				"%q is not allowed in a mutable head's directory", node.Name())
			shared.Stray(fault, node)
		}
	}
	checkRevisionDirs(contentOf(o), r)
}

func reportNoInventory(headPath string, r *check.Reporter) {
	r.Report(mut001, ocfl.Place{Path: headPath + "/" + ocfl.InventoryName, Missing: true}, check.Key{},
		"the mutable head has no inventory, so its directory must not exist").
		Hint("the inventory was lost, or a client stopped while it made, committed or purged the head").
		Blocks("E023", "E092", "E093", mut002.Code, mut003.Code)
}

// belongs also accepts a config.json, which any extension may have.
func belongs(node *ocfl.Node, head *mutablehead.Head) bool {
	name := node.Name()
	return node == head.RootSidecar.Node || name == mutablehead.HeadName || name == mutablehead.RevisionsName ||
		name == ocfl.ConfigName
}

func contentOf(o *ocfl.Object) *ocfl.Node {
	if o.MutableHead.Dir == nil {
		return nil
	}
	return o.ContentDir(o.MutableHead.Dir)
}

// checkRevisionDirs skips what the manifest does not list, because E023 reports that.
func checkRevisionDirs(content *ocfl.Node, r *check.Reporter) {
	for node := range content.Entries() {
		_, named := revisionNumber(node.Name())
		if !node.IsSpecial() && (!named || node.IsFile()) && node.HasContentFile() {
			r.Report(mut001, node.Place(), check.Key{node.Name()},
				"%q is directly in the mutable head's content, which may hold only the directories r1, r2 and so on",
				node.Name())
		}
	}
}

// checkUnusedContent is for OCFL 1.0, since E107 says the same in 1.1.
func checkUnusedContent(inv *ocfl.Inventory, r *check.Reporter) {
	if inv.Dir == nil || !inv.Dir.Mutable || inv.Spec != ocfl.Spec10 && inv.TypeSpec() != ocfl.Spec10 {
		return
	}
	version := inv.Version(inv.Latest())
	if version == nil || !version.State.Usable() {
		return
	}
	used := map[string]bool{}
	for entry := range version.State.Entries() {
		used[strings.ToLower(entry.Digest)] = true
	}
	for path := range inv.Manifest.Paths() {
		if strings.HasPrefix(path.Text, inv.Dir.Path+"/") && !used[strings.ToLower(inv.Manifest.DigestOf(path))] {
			r.Report(mut001, inv.At(path.Offset), check.Key{path.Text},
				"the manifest lists %s, which the mutable head no longer uses", path.Text)
		}
	}
}
