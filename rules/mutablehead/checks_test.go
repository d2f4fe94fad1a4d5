package mutablehead_test

import (
	"cmp"
	"strings"
	"testing"

	"github.com/ocfl-lint/ocfl-lint/internal/ocfltest"
	"github.com/ocfl-lint/ocfl-lint/rules/internal/ruletest"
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

// addVersionToRoot adds a version as a client would that does not know the extension.
func addVersionToRoot(algorithm string) ocfltest.Edit {
	return func(tree ocfltest.Tree) {
		tree.Remove("inventory.json.sha512", "v1")
		tree.Add("", ocfltest.Object{ID: "urn:example:live", Algorithm: algorithm,
			Versions: []ocfltest.Change{committedChange, {"d.txt": "delta\n"}}}.Tree())
	}
}

func editHead(edit func(*ocfltest.Inventory)) ocfltest.Edit {
	return func(tree ocfltest.Tree) { tree.EditInventory(mutableInventory, edit) }
}

var dropFileFromState = editHead(func(inv *ocfltest.Inventory) {
	delete(inv.Versions["v2"].State, ocfltest.Digest("sha512", "beta\n"))
})

func TestMutableHeadDirectory(t *testing.T) {
	ruletest.Run(t, withMutableHead(ocfltest.Object{}), []ruletest.Case{
		{Name: "with a config", Edit: ruletest.ExtensionConfig(mutableDir, "")},
		{Name: "a stray", Want: []string{"MUT001 ...Finder"}, Edit: ocfltest.Put(mutableDir+"/.DS_Store", "x")},
		{Name: "no head", Want: []string{"MUT001 ...no inventory"}, Edit: ocfltest.Remove(mutableDir + "/head")},
		{Name: "no inventory", Want: []string{"MUT001 ...no inventory"}, Edit: ocfltest.Remove(mutableInventory)},
		{
			Name: "nothing", Want: []string{"MUT001 ...no inventory"},
			Edit: ocfltest.All(ocfltest.Remove(mutableDir), ocfltest.Put(mutableDir+"/", "")),
		},
		{Name: "no revisions", Want: []string{`MUT001 ..."revisions"`}, Edit: ocfltest.Remove(mutableMarkers)},
		{
			Name: "no copy of the sidecar", Want: []string{"MUT001 ...has no root-inventory.json.sha512"},
			Edit: ocfltest.Remove(mutableRootCopy),
		},
		{Name: "an empty copy", Want: []string{"MUT001 ...is empty"}, Edit: ocfltest.Put(mutableRootCopy, "")},
		{
			Name: "a copy named for another algorithm", Want: []string{"MUT001 ...named for sha256"},
			Edit: ocfltest.Move(mutableRootCopy, mutableDir+"/root-inventory.json.sha256"),
		},
		{
			Name: "content outside a revision", Want: []string{`MUT001 ..."new"`},
			Edit: ocfltest.All(ocfltest.Move(mutableContent+"/r3", mutableContent+"/new"),
				ocfltest.Replace(mutableInventory, "content/r3", "content/new")),
		},
		{
			Name: "a version too far", Want: []string{"MUT001 ...must be v2"},
			Edit: editHead(func(inv *ocfltest.Inventory) {
				inv.Head, inv.Versions["v3"] = "v3", inv.Versions["v2"]
			}),
		},
	})
}

func TestMutableHeadGetsTheCodesOfAVersion(t *testing.T) {
	ruletest.Run(t, withMutableHead(ocfltest.Object{Fixity: []string{"md5"}}), []ruletest.Case{
		{
			Name: "altered content", Want: []string{"E092", "E093"},
			Edit: ocfltest.Put(mutableContent+"/r1/b.txt", "Beta\n"),
		},
		{Name: "lost content", Want: []string{"E092", "E093"}, Edit: ocfltest.Remove(mutableContent + "/r3")},
		{Name: "an unlisted file", Want: []string{"E023"}, Edit: ocfltest.Put(mutableContent+"/r1/x.txt", "x")},
		{
			Name: "an unlisted file outside a revision", Want: []string{"E023"},
			Edit: ocfltest.Put(mutableContent+"/x.txt", "x"),
		},
		{
			Name: "a file beside the inventory", Want: []string{"E015"},
			Edit: ocfltest.Put(mutableDir+"/head/x.txt", "x"),
		},
		{Name: "a damaged inventory", Want: []string{"E033", "E060"}, Edit: ocfltest.Put(mutableInventory, "{")},
		{Name: "no sidecar", Want: []string{"E058"}, Edit: ocfltest.Remove(mutableInventory + ".sha512")},
		{
			Name: "another id", Want: []string{"E110"},
			Edit: ocfltest.Replace(mutableInventory, "urn:example:live", "urn:example:other"),
		},
		{
			Name: "a rewritten past", Want: []string{"E066"},
			Edit: editHead(func(inv *ocfltest.Inventory) {
				inv.Versions["v1"].State = inv.Versions["v2"].State
			}),
		},
		{Name: "a file that it no longer uses", Want: []string{"E107"}, Edit: dropFileFromState},
	})
}

func TestMutableHeadOfOtherObjects(t *testing.T) {
	ruletest.Run(t, withMutableHead(ocfltest.Object{Spec: "1.0"}), []ruletest.Case{
		{Name: "OCFL 1.0"},
		{Name: "a file that it no longer uses", Want: []string{"MUT001 ...no longer uses"}, Edit: dropFileFromState},
	})
	ruletest.Run(t, withMutableHead(ocfltest.Object{Algorithm: "sha256", ContentDirectory: "data", Padding: 3}),
		[]ruletest.Case{
			{Name: "with no defaults", Want: []string{"W001", "W004"}},
		})
}

func TestMutableHeadInConflict(t *testing.T) {
	ruletest.Run(t, withMutableHead(ocfltest.Object{}), []ruletest.Case{
		{Name: "a new version", Want: []string{"MUT002 ...has added v2"}, Edit: addVersionToRoot("sha512")},
		{
			Name: "a new version in another algorithm", Want: []string{"MUT002", "W004"},
			Edit: addVersionToRoot("sha256"),
		},
		{
			Name: "a root inventory written again", Want: []string{"MUT002"},
			Edit: func(tree ocfltest.Tree) { tree.ReplaceInInventories("", "  ", "\t") },
		},
		{
			Name: "a damaged root inventory is no conflict", Want: []string{"E060", "E064"},
			Edit: func(tree ocfltest.Tree) { tree["inventory.json"] += " " },
		},
		{
			Name: "a damaged root sidecar is no conflict", Want: []string{"E060"},
			Edit: ocfltest.Put("inventory.json.sha512", strings.Repeat("0", 128)+" inventory.json"),
		},
		{
			Name: "a copy in capitals is no conflict",
			Edit: func(tree ocfltest.Tree) {
				tree[mutableRootCopy] = strings.ToUpper(tree[mutableRootCopy][:128]) + "\tinventory.json\r\n"
			},
		},
	})
}

func TestRevisionMarkers(t *testing.T) {
	r1, r2, r3 := mutableMarkers+"/r1", mutableMarkers+"/r2", mutableMarkers+"/r3"
	ruletest.Run(t, withMutableHead(ocfltest.Object{}), []ruletest.Case{
		{Name: "only the newest, as ocfl-java leaves it", Edit: ocfltest.Remove(r1, r2)},
		{Name: "a last revision that added no file", Edit: ocfltest.Put(mutableMarkers+"/r4", "r4")},
		{Name: "the first is lost", Want: []string{"MUT003 ...r1 is missing"}, Edit: ocfltest.Remove(r1)},
		{Name: "a gap", Want: []string{"MUT003 ...r2 is missing"}, Edit: ocfltest.Remove(r2)},
		{Name: "the newest is lost", Want: []string{"MUT003 ...r3 is missing"}, Edit: ocfltest.Remove(r3)},
		{Name: "only an older one", Want: []string{"MUT003 ...r3 is missing"}, Edit: ocfltest.Remove(r1, r3)},
		{
			Name: "none", Want: []string{"MUT003 ...r1 to r3 are missing"},
			Edit: ocfltest.All(ocfltest.Remove(r1, r2, r3), ocfltest.Put(mutableMarkers+"/", "")),
		},
		{
			Name: "a huge gap", Want: []string{"MUT003 ...r4 to r9223372036854775806"},
			Edit: ocfltest.Put(mutableMarkers+"/r9223372036854775807", "r9223372036854775807"),
		},
		{Name: "a final newline", Want: []string{"MUT003 ...newline was added"}, Edit: ocfltest.Put(r2, "r2\n")},
		{Name: "another's number", Want: []string{`MUT003 ...holds "r1"`}, Edit: ocfltest.Put(r2, "r1")},
		{Name: "renamed", Want: []string{`MUT003 ..."second"`}, Edit: ocfltest.Move(r2, mutableMarkers+"/second")},
		{
			Name: "padded", Want: []string{`MUT003 ..."r02"`},
			Edit: ocfltest.All(ocfltest.Remove(r2), ocfltest.Put(mutableMarkers+"/r02", "r02")),
		},
		{
			Name: "a directory", Want: []string{"MUT003 ...is a directory"},
			Edit: ocfltest.All(ocfltest.Remove(r2), ocfltest.Put(r2+"/r2", "r2")),
		},
		{
			Name: "a stray", Want: []string{"MUT003 ...Windows Explorer"},
			Edit: ocfltest.Put(mutableMarkers+"/Thumbs.db", "x"),
		},
	})
}
