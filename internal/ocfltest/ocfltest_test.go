package ocfltest_test

import (
	"maps"
	"slices"
	"strings"
	"testing"

	"github.com/ocfl-lint/ocfl-lint/internal/ocfltest"
)

func TestObjectStoresEachContentOnce(t *testing.T) {
	tree := ocfltest.NewObject("urn:example:a",
		ocfltest.Change{"a": "one", "b": "one"},
		ocfltest.Change{"a": ocfltest.Removed, "c": "two"},
	).Tree()
	want := []string{
		"0=ocfl_object_1.1", "inventory.json", "inventory.json.sha512",
		"v1/content/a", "v1/inventory.json", "v1/inventory.json.sha512",
		"v2/content/c", "v2/inventory.json", "v2/inventory.json.sha512",
	}
	if got := tree.Paths(); !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
	if got := ocfltest.Read(t, tree.TempDir(t)); !maps.Equal(got, tree) {
		t.Errorf("read back %q", got.Paths())
	}
}

func TestEditsKeepSidecarsTrue(t *testing.T) {
	const id = "object-01"
	// The worked example of extension 0004.
	const dir = "3c0/ff4/240/3c0ff4240c1e116dba14c7627f2319b58aa3d77606d0d90dfc6161608ac987d4"
	tree := ocfltest.Root(ocfltest.NewObject(id, ocfltest.Change{"a": "one"}, ocfltest.Change{"a": "two"}))
	tree.EditInventories(dir, func(inv *ocfltest.Inventory) { inv.ID = "edited" })
	tree.ReplaceInInventories(dir, "edited", "replaced")
	for _, name := range []string{dir + "/inventory.json", dir + "/v1/inventory.json", dir + "/v2/inventory.json"} {
		if !strings.Contains(tree[name], `"id": "replaced"`) {
			t.Errorf("%s was not edited", name)
		}
		if !strings.HasPrefix(tree[name+".sha512"], ocfltest.Digest("sha512", tree[name])) {
			t.Errorf("the sidecar of %s is stale", name)
		}
	}
}
