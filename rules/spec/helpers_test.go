package spec_test

import (
	"strings"
	"testing"

	"github.com/ocfl-lint/ocfl-lint/internal/ocfltest"
	"github.com/ocfl-lint/ocfl-lint/rules/internal/ruletest"
)

// twoVersions has a.txt in both versions, with different content.
var twoVersions = ocfltest.NewObject("urn:example:1",
	ocfltest.Change{"a.txt": "first\n", "sub/b.txt": "kept\n"},
	ocfltest.Change{"a.txt": "second\n"},
)

// replace changes text in all the inventories, and updates their sidecars.
func replace(from, to string) ocfltest.Edit {
	return func(tree ocfltest.Tree) { tree.ReplaceInInventories("", from, to) }
}

// row is a ruletest.Case that fits on one line. Want has its patterns, separated by " | ".
type row struct {
	name string
	edit ocfltest.Edit
	want string
}

func run(t *testing.T, tree ocfltest.Tree, rows []row) {
	t.Helper()
	cases := make([]ruletest.Case, len(rows))
	for i, row := range rows {
		cases[i] = ruletest.Case{Name: row.name, Edit: row.edit}
		if row.want != "" {
			cases[i].Want = strings.Split(row.want, " | ")
		}
	}
	ruletest.Run(t, tree, cases)
}
