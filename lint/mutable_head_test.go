package lint_test

import (
	"cmp"
	"strings"
	"testing"

	"github.com/ocfl-lint/ocfl-lint/internal/ocfltest"
)

const (
	mutableDir       = "extensions/0005-mutable-head"
	mutableInventory = mutableDir + "/head/inventory.json"
	mutableContent   = mutableDir + "/head/content"
	mutableMarkers   = mutableDir + "/revisions"
	mutableRootCopy  = mutableDir + "/root-inventory.json.sha512"
)

var (
	committedChange = ocfltest.Change{"a.txt": "alpha\n"}
	mutableChange   = ocfltest.Change{"r1/b.txt": "beta\n", "r3/c.txt": "gamma\n"}
)

// withMutableHead returns an object of one version, and a head that has had three revisions.
func withMutableHead(o ocfltest.Object) ocfltest.Tree {
	o.ID, o.Versions = "urn:example:live", []ocfltest.Change{committedChange}
	tree := o.Tree()
	o.Versions = append(o.Versions, mutableChange)
	head, sidecar := "v"+strings.Repeat("0", max(o.Padding-1, 0))+"2", "inventory.json."+cmp.Or(o.Algorithm, "sha512")
	tree.Add(mutableDir+"/head", o.Tree().Sub(head))
	tree.Replace(mutableInventory, `"`+head+"/", `"`+mutableDir+"/head/")
	tree[mutableDir+"/root-"+sidecar] = tree[sidecar]
	tree.Add(mutableMarkers, ocfltest.Tree{"r1": "r1", "r2": "r2", "r3": "r3"})
	return tree
}

// overtakingTheHead adds a version as a client would that does not know the extension.
func overtakingTheHead(algorithm string) treeEdit {
	return func(tree ocfltest.Tree) {
		tree.Remove("inventory.json.sha512", "v1")
		tree.Add("", ocfltest.Object{ID: "urn:example:live", Algorithm: algorithm, Versions: []ocfltest.Change{committedChange, {"d.txt": "delta\n"}}}.Tree())
	}
}

func editingTheHead(edit func(*ocfltest.Inventory)) treeEdit {
	return func(tree ocfltest.Tree) { tree.EditInventory(mutableInventory, edit) }
}

var forgettingAFile = editingTheHead(func(inv *ocfltest.Inventory) {
	delete(inv.Versions["v2"].State, ocfltest.Digest("sha512", "beta\n"))
})

func TestMutableHeadDirectory(t *testing.T) {
	runEdits(t, withMutableHead(ocfltest.Object{}), "", []editCase{
		{"with a config", "", "", withConfig(mutableDir, "")},
		{"a stray", "MUT001", "Finder", putting(mutableDir+"/.DS_Store", "x")},
		{"no head", "MUT001", "no inventory", withoutFiles(mutableDir + "/head")},
		{"no inventory", "MUT001", "no inventory", withoutFiles(mutableInventory)},
		{"nothing", "MUT001", "no inventory", inTurn(withoutFiles(mutableDir), putting(mutableDir+"/", ""))},
		{"no revisions", "MUT001", `"revisions"`, withoutFiles(mutableMarkers)},
		{"no copy of the sidecar", "MUT001", "has no root-inventory.json.sha512", withoutFiles(mutableRootCopy)},
		{"an empty copy", "MUT001", "is empty", putting(mutableRootCopy, "")},
		{"a copy named for another algorithm", "MUT001", "named for sha256", moving(mutableRootCopy, mutableDir+"/root-inventory.json.sha256")},
		{"content outside a revision", "MUT001", `"new"`, inTurn(moving(mutableContent+"/r3", mutableContent+"/new"), replacing(mutableInventory, "content/r3", "content/new"))},
		{"a version too far", "MUT001", "must be v2", editingTheHead(func(inv *ocfltest.Inventory) {
			inv.Head, inv.Versions["v3"] = "v3", inv.Versions["v2"]
		})},
	})
}

func TestMutableHeadGetsTheCodesOfAVersion(t *testing.T) {
	runEdits(t, withMutableHead(ocfltest.Object{Fixity: []string{"md5"}}), "", []editCase{
		{"altered content", "E092 E093", "", putting(mutableContent+"/r1/b.txt", "Beta\n")},
		{"lost content", "E092 E093", "", withoutFiles(mutableContent + "/r3")},
		{"an unlisted file", "E023", "", putting(mutableContent+"/r1/x.txt", "x")},
		{"an unlisted file outside a revision", "E023", "", putting(mutableContent+"/x.txt", "x")},
		{"a file beside the inventory", "E015", "", putting(mutableDir+"/head/x.txt", "x")},
		{"a damaged inventory", "E033 E060", "", putting(mutableInventory, "{")},
		{"no sidecar", "E058", "", withoutFiles(mutableInventory + ".sha512")},
		{"another id", "E110", "", replacing(mutableInventory, "urn:example:live", "urn:example:other")},
		{"a rewritten past", "E066", "", editingTheHead(func(inv *ocfltest.Inventory) {
			inv.Versions["v1"].State = inv.Versions["v2"].State
		})},
		{"a file that it no longer uses", "E107", "", forgettingAFile},
	})
}

func TestMutableHeadOfOtherObjects(t *testing.T) {
	runEdits(t, withMutableHead(ocfltest.Object{Spec: "1.0"}), "", []editCase{
		{"OCFL 1.0", "", "", inTurn()},
		{"a file that it no longer uses", "MUT001", "no longer uses", forgettingAFile},
	})
	runEdits(t, withMutableHead(ocfltest.Object{Algorithm: "sha256", ContentDirectory: "data", Padding: 3}), "", []editCase{
		{"with no defaults", "W001 W004", "", inTurn()},
	})
}

func TestMutableHeadInConflict(t *testing.T) {
	runEdits(t, withMutableHead(ocfltest.Object{}), "", []editCase{
		{"a new version", "MUT002", "a v2 of its own", overtakingTheHead("sha512")},
		{"a new version in another algorithm", "MUT002 W004", "", overtakingTheHead("sha256")},
		{"a root inventory written again", "MUT002", "", func(tree ocfltest.Tree) { tree.ReplaceInInventories("", "  ", "\t") }},
		{"a damaged root inventory is no conflict", "E060 E064", "", func(tree ocfltest.Tree) { tree["inventory.json"] += " " }},
		{"nor is its damaged sidecar", "E060", "", putting("inventory.json.sha512", strings.Repeat("0", 128)+" inventory.json")},
		{"nor a copy in capitals", "", "", func(tree ocfltest.Tree) {
			tree[mutableRootCopy] = strings.ToUpper(tree[mutableRootCopy][:128]) + "\tinventory.json\r\n"
		}},
	})
}

func TestRevisionMarkers(t *testing.T) {
	r1, r2, r3 := mutableMarkers+"/r1", mutableMarkers+"/r2", mutableMarkers+"/r3"
	runEdits(t, withMutableHead(ocfltest.Object{}), "", []editCase{
		{"only the newest, as ocfl-java leaves it", "", "", withoutFiles(r1, r2)},
		{"a last revision that added no file", "", "", putting(mutableMarkers+"/r4", "r4")},
		{"the first is lost", "MUT003", "r1 is missing", withoutFiles(r1)},
		{"a gap", "MUT003", "r2 is missing", withoutFiles(r2)},
		{"the newest is lost", "MUT003", "r3 is missing", withoutFiles(r3)},
		{"only an older one", "MUT003", "r3 is missing", withoutFiles(r1, r3)},
		{"none", "MUT003", "r1 to r3 are missing", inTurn(withoutFiles(r1, r2, r3), putting(mutableMarkers+"/", ""))},
		{"a vast gap", "MUT003", "r4 to r9223372036854775806", putting(mutableMarkers+"/r9223372036854775807", "r9223372036854775807")},
		{"a final newline", "MUT003", "newline was added", putting(r2, "r2\n")},
		{"another's number", "MUT003", `holds "r1"`, putting(r2, "r1")},
		{"renamed", "MUT003", `"second"`, moving(r2, mutableMarkers+"/second")},
		{"padded", "MUT003", `"r02"`, inTurn(withoutFiles(r2), putting(mutableMarkers+"/r02", "r02"))},
		{"a directory", "MUT003", "is a directory", inTurn(withoutFiles(r2), putting(r2+"/r2", "r2"))},
		{"a stray", "MUT003", "Windows Explorer", putting(mutableMarkers+"/Thumbs.db", "x")},
	})
}
