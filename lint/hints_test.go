package lint_test

import (
	"strings"
	"testing"

	"github.com/ocfl-lint/ocfl-lint/internal/ocfltest"
)

// Users act on hints, so a wrong hint can destroy data that was still intact.
func TestHintsAreSafeToFollow(t *testing.T) {
	truncating := editing(func(tree ocfltest.Tree) { tree[inventoryOfA] = tree[inventoryOfA][:200] })
	forging := editing(func(tree ocfltest.Tree) {
		tree.Replace("store/a/v1/inventory.json", ocfltest.Digest("sha512", "one\n"),
			ocfltest.Digest("sha512", "forged"))
		tree[contentOfA] = "forged"
	})
	withWrongDigest := func(names ...string) arrangement {
		return editing(func(tree ocfltest.Tree) {
			for _, name := range names {
				tree[name] = strings.ReplaceAll(tree[name], ocfltest.Digest("sha512", "one\n"),
					strings.Repeat("1", 128))
			}
		})
	}
	for says, s := range map[string]scenario{
		"v3/inventory.json matches its sidecar: restore": {
			"stale root inventory", "E060 E064", copying("store/a/v2/inventory.json", inventoryOfA),
		},
		"so a later version may be lost": {
			"cut short, and the head lost", "E033 E060 E064", andThen(deleting("store/a/v3"), truncating),
		},
		"not the root's, so a later version may be lost": {
			"missing, and the head lost", "E063", andThen(deleting("store/a/v3"), deleting(inventoryOfA)),
		},
		"the inventory has the version v3": {
			"head lost, and the root's sidecar damaged", "E046 E060",
			andThen(deleting("store/a/v3"), writing(sidecarOfA, strings.Repeat("0", 128)+" inventory.json")),
		},
		"restore the root inventory and its sidecar": {
			"damaged, beside an unfinished version", "E046 E060 E064 W010",
			andThen(writing("store/a/v4/content/x", ""), withWrongDigest(inventoryOfA)),
		},
		"this value is wrong": {
			"two inventories damaged alike", "E060 E060 E066 E066 E092",
			withWrongDigest(inventoryOfA, "store/a/v3/inventory.json"),
		},
		"the copy in v3 matches its sidecar: restore": {"missing", "E063", deleting(inventoryOfA)},
		contentOfA + ": error E092": {
			"file and an earlier inventory forged", "E066 E092", forging,
		},
		"keep it, and restore the missing v1/content/dir": {
			"only file of a directory lost", "E024 E092", deleting("store/a/v1/content/dir/two.txt"),
		},
		"no declaration file 0=ocfl_object_1.0": {"root files of a 1.0 object lost", "E003 E063", andThen(
			inInventories("ocfl.io/1.1", "ocfl.io/1.0"), removing(declarationOfA, inventoryOfA, sidecarOfA))},
		`"tuplesize" in the layout's config should be "tupleSize"`: {"misspelt parameter", "E083", andThen(
			deleting("store/b"),
			writing("store/ocfl_layout.json",
				`{"extension": "0004-hashed-n-tuple-storage-layout", "description": "d"}`),
			writing("store/extensions/0004-hashed-n-tuple-storage-layout/config.json",
				`{"extensionName": "0004-hashed-n-tuple-storage-layout", "tuplesize": 2}`))},
	} {
		t.Run(s.name, func(t *testing.T) { s.run(t).expectText(t, says) })
	}
}
