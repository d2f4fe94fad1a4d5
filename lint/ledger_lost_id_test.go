package lint_test

import (
	"os"
	"path/filepath"
	"testing"

	"github.com/ocfl-lint/ocfl-lint/internal/ocfltest"
	"github.com/ocfl-lint/ocfl-lint/lint"
)

func TestRestoreEndsTheLossOfAnObjectWhoseIDOnlyAnotherCopyGave(t *testing.T) {
	change := ocfltest.Change{"a.txt": "alpha\n"}
	object := ocfltest.NewObject("urn:example:1", change).Tree()
	storeWith := func(first ocfltest.Tree) string {
		tree := ocfltest.Tree{"0=ocfl_1.1": "ocfl_1.1\n"}
		tree.Add("first", first)
		tree.Add("second", ocfltest.NewObject("urn:example:2", change).Tree())
		return tree.TempDir(t)
	}
	damaged, sound := storeWith(ocfltest.Tree{"0=ocfl_object_1.1": "ocfl_object_1.1\n"}), storeWith(object)
	file := filepath.Join(t.TempDir(), "ledger.db")
	check := func(store string) result { return run(t, lint.Options{Paths: []string{store}, Ledger: file}) }

	check(damaged)
	check(sound)
	succeeds(t, os.RemoveAll(filepath.Join(damaged, "first")))
	if lost := check(damaged); !lost.Failed {
		t.Errorf("the loss passes:\n%s", lost)
	}
	object.Write(t, filepath.Join(damaged, "first"))
	check(damaged).expect(t, "")
}
