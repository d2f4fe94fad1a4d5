package detect_test

import (
	"strings"
	"testing"

	"github.com/ocfl-lint/ocfl-lint/internal/ocfl"
	"github.com/ocfl-lint/ocfl-lint/internal/ocfl/detect"
	"github.com/ocfl-lint/ocfl-lint/internal/ocfltest"
	"github.com/ocfl-lint/ocfl-lint/internal/store/disk"
)

var object = ocfltest.NewObject("urn:example:1", ocfltest.Change{"a.txt": "a"})

func open(t *testing.T, tree ocfltest.Tree) ocfl.Source {
	t.Helper()
	dir, err := disk.Open(tree.TempDir(t))
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { dir.Close() })
	source, err := ocfl.OpenSource(dir, "")
	if err != nil {
		t.Fatal(err)
	}
	return source
}

func TestRoleOf(t *testing.T) {
	rootFiles := ocfltest.Remove("0=ocfl_object_1.1", "inventory.json", "inventory.json.sha512")
	for name, c := range map[string]struct {
		tree ocfltest.Tree
		want detect.Role
	}{
		"an object":                       {object.Tree(), detect.Object},
		"an object with only its version": {object.Tree().With(rootFiles), detect.Object},
		"an early draft":                  {ocfltest.EarlyDraft(object.ID), detect.Object},
		"a root":                          {ocfltest.Root(object), detect.Root},
		"a root without its declaration":  {ocfltest.Root(object).With(ocfltest.Remove("0=ocfl_1.1")), detect.Root},
		"another tool's inventory":        {ocfltest.Tree{"inventory.json": `{"hosts": []}`}, detect.Plain},
		"versions of something else":      {ocfltest.Tree{"v1/api.go": "", "v2/api.go": ""}, detect.Plain},
	} {
		if got, err := detect.RoleOf(open(t, c.tree)); got != c.want || err != nil {
			t.Errorf("%s: got the role %d and %v, want %d", name, got, err, c.want)
		}
	}
}

func TestIsInventory(t *testing.T) {
	inventory := object.Tree()["inventory.json"]
	for text, want := range map[string]bool{
		inventory:                                true,
		"\uFEFF\n" + inventory:                   true,
		strings.ReplaceAll(inventory, "/", `\/`): true,
		`{"example": ` + inventory + `}`:         false,
		"[" + inventory + "]":                    false,
		`{"type": "module"}`:                     false,
		"":                                       false,
	} {
		got, err := detect.IsInventory(open(t, ocfltest.Tree{"file": text}).Dir, "file")
		if got != want || err != nil {
			t.Errorf("%.30q: got %t and %v", text, got, err)
		}
	}
}
