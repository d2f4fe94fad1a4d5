package portability_test

import (
	"testing"

	"github.com/ocfl-lint/ocfl-lint/internal/ocfltest"
	"github.com/ocfl-lint/ocfl-lint/rules/internal/ruletest"
)

func TestPathsThatSomeFileSystemsConfuse(t *testing.T) {
	object := func(versions ...ocfltest.Change) ocfltest.Edit {
		return func(tree ocfltest.Tree) { tree.Add("", ocfltest.NewObject("urn:example:1", versions...).Tree()) }
	}
	ruletest.Run(t, nil, []ruletest.Case{
		{Name: "different names", Edit: object(ocfltest.Change{"A": "1", "b": "2", "c/a": "3"})},
		{
			Name: "letter case", Edit: object(ocfltest.Change{"A": "1", "a": "2"}),
			Want: []string{`POR001 inventory.json:..."v1/content/A" and "v1/content/a" differ only in letter case`},
		},
		{
			Name: "Unicode form", Edit: object(ocfltest.Change{"\u00e9": "1", "e\u0301": "2"}),
			Want: []string{"POR001 ...Unicode normalization"},
		},
		{
			Name: "directories", Edit: object(ocfltest.Change{"D/a": "1", "D/b": "2", "d/c": "3"}),
			Want: []string{`POR001 ..."v1/content/D" and "v1/content/d"`},
		},
		{
			Name: "once for all versions", Want: []string{`POR001 ...logical paths "A" and "a"`},
			Edit: object(ocfltest.Change{"A": "1"}, ocfltest.Change{"a": "2"}, ocfltest.Change{"b": "3"}),
		},
		{
			Name: "a rename between versions",
			Edit: object(ocfltest.Change{"A": "1"}, ocfltest.Change{"A": ocfltest.Removed, "a": "2"}),
		},
	})
}
