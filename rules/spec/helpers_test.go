package spec_test

import "github.com/ocfl-lint/ocfl-lint/internal/ocfltest"

// twoVersions has a.txt in both versions, with different content.
var twoVersions = ocfltest.NewObject("urn:example:1",
	ocfltest.Change{"a.txt": "first\n", "sub/b.txt": "kept\n"},
	ocfltest.Change{"a.txt": "second\n"},
)

// replace changes text in all the inventories, and updates their sidecars.
func replace(from, to string) ocfltest.Edit {
	return func(tree ocfltest.Tree) { tree.ReplaceInInventories("", from, to) }
}
