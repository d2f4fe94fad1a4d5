package main

import (
	"strings"
	"testing"

	"github.com/ocfl-lint/ocfl-lint/internal/ocfltest"
)

func TestAStoreNamedLikeACommandIsStillChecked(t *testing.T) {
	tree := ocfltest.Tree{"properties/notes.txt": "No OCFL here\n"}
	tree.Add("init", ocfltest.Root())
	tree.Add("fix/deep/letters", ocfltest.NewObject("urn:x:1", ocfltest.Change{"a.txt": "alpha\n"}).Tree())
	t.Chdir(tree.TempDir(t))
	for call, isCheck := range map[string]bool{
		"init":                   true,
		"fix --no-fixity":        true,
		"--format json fix":      true,
		"properties":             false,
		"fix init":               false,
		"init --dry-run":         false,
		"init --help":            false,
		"--ledger init elsewise": false,
	} {
		if got := preferStoreToCommand(strings.Fields(call)); (got[0] == "check") != isCheck {
			t.Errorf("%q becomes %q", call, got)
		}
	}
}
